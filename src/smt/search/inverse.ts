// One step on the way down from a false assertion to a constant. Given the value that a term should have, it picks an
// argument, and the value for it that would bring this about if the other arguments stayed as they are. Where there is no
// such value, or the exact one is costly, a guess will do: the search evaluates each move before it believes it.

import type { Rng } from '../../cnf/generate/rng.js';
import { comparisonOf } from '../conjuncts.js';
import { lengthOf, onesOf } from '../sorts.js';
import type { Term } from '../terms.js';

export type Plain = boolean | bigint;

/** An application, with the present values of its arguments and the value that it should have. */
export interface Wish<Wanted = Plain> {
  readonly term: Term;
  readonly values: readonly Plain[];
  readonly wanted: Wanted;
}

/** Whether a change of this argument can help. If some argument must change, then the others need not. */
export function isUseful({ term: { op, args }, values, wanted }: Wish, at: number): boolean {
  if (op === 'and' || op === 'or') return values[at] !== wanted;
  if (op === 'ite') return at === 0 || at === (values[0] ? 1 : 2);
  if (typeof wanted === 'boolean') return true;
  if (op === 'concat') {
    const { width } = args[1].sort;
    return values[at] !== (at === 0 ? wanted >> BigInt(width) : BigInt.asUintN(width, wanted));
  }
  if (op !== 'bvand' && op !== 'bvor') return true;
  const isInTheWay = (value: Plain): boolean => ((value as bigint) & wanted) !== (op === 'bvand' ? wanted : value);
  return isInTheWay(values[at]) || !isInTheWay(values[1 - at]);
}

/** Short values are as likely as long ones, because scripts about programs are full of small numbers. */
function randomWord(rng: Rng, width: number): bigint {
  const length = rng.below(2) === 0 ? width : rng.below(width + 1);
  let digits = '0x0';
  for (let bits = 0; bits < length; bits += 32) digits += (rng.word() >>> 0).toString(16).padStart(8, '0');
  return BigInt.asUintN(length, BigInt(digits));
}

const randomBit = (rng: Rng, width: number): bigint => 1n << BigInt(rng.below(width));

/** The inverse of an odd number, by Newton's method, which doubles the right bits in each round. */
function reciprocal(odd: bigint, width: number): bigint {
  let inverse = 1n;
  for (let bits = 1; bits < width; bits *= 2) inverse = BigInt.asUintN(2 * bits, inverse * (2n - odd * inverse));
  return inverse;
}

/** The quotient of the signed numbers, rounded either way, or else the factor that fits modulo 2^width. */
function cofactor(rng: Rng, product: bigint, factor: bigint, width: number, isExact: boolean): bigint {
  if (factor === 0n) return rng.below(2) === 0 ? 1n : randomWord(rng, width);
  const [dividend, divisor] = [BigInt.asIntN(width, product), BigInt.asIntN(width, factor)];
  if (dividend % divisor === 0n) return dividend / divisor;
  if (!isExact) return dividend / divisor + (rng.below(2) === 0 ? 0n : dividend < 0n === divisor < 0n ? 1n : -1n);
  const power = factor & -factor;
  return (product / power) * reciprocal(factor / power, width);
}

/** Mostly the nearest value that makes the comparison as it is wanted, and sometimes one further on. */
function pastBound(rng: Rng, { term, values, wanted }: Wish, at: number): bigint | undefined {
  const comparison = comparisonOf({ term, holds: wanted as boolean });
  if (comparison === undefined) return undefined;
  const distance = comparison.gap + (rng.below(4) === 0 ? randomWord(rng, term.args[0].sort.width) >> 1n : 0n);
  return (values[1 - at] as bigint) + (term.args[at] === comparison.lesser ? -distance : distance);
}

function shiftArgument(rng: Rng, { term, values, wanted }: Wish<bigint>, at: number): bigint {
  const [word, distance] = values as bigint[];
  const { width } = term.sort;
  if (at === 1) return BigInt(rng.below(2) === 0 ? Math.abs(lengthOf(word) - lengthOf(wanted)) : rng.below(width + 1));
  if (distance >= width) return wanted;
  const kept = onesOf(Number(distance));
  if (term.op !== 'bvshl') return (wanted << distance) | (word & kept);
  return (wanted >> distance) | (word & (kept << (BigInt(width) - distance)));
}

function wordArgument(rng: Rng, wish: Wish<bigint>, at: number, isExact: boolean): bigint {
  const { term, values, wanted } = wish;
  const [own, other] = [values[at], values[1 - at]] as bigint[];
  const [{ width }, index] = [term.args[at].sort, BigInt(term.index)];
  const bits = /^bv(nand|nor|xnor)$/.test(term.op) ? ~wanted : wanted;
  switch (term.op) {
    case 'concat':
      return at === 0 ? wanted >> BigInt(term.args[1].sort.width) : wanted;
    case 'extract':
      return (own & ~(onesOf(term.sort.width) << index)) | (wanted << index);
    case 'rotate_left':
      return (wanted >> index) | (wanted << (BigInt(width) - index));
    case 'rotate_right':
      return (wanted << index) | (wanted >> (BigInt(width) - index));
    case 'bvnot':
      return ~wanted;
    case 'bvand':
    case 'bvnand':
      return bits | (own & ~other);
    case 'bvor':
    case 'bvnor':
      return bits & (own | ~other);
    case 'bvxor':
    case 'bvxnor':
      return bits ^ other;
    case 'bvneg':
      return -wanted;
    case 'bvadd':
      return wanted - other;
    case 'bvsub':
      return at === 0 ? wanted + other : other - wanted;
    case 'bvmul':
      return cofactor(rng, wanted, other, width, isExact);
    case 'bvudiv':
    case 'bvsdiv':
      return at === 0 ? wanted * other : wanted === 0n ? other + 1n : other / wanted;
    case 'bvurem':
    case 'bvsrem':
    case 'bvsmod':
      return at === 0 ? wanted + other * BigInt(rng.below(2)) : other > wanted ? other - wanted : wanted + 1n;
    case 'bvshl':
    case 'bvlshr':
    case 'bvashr':
      return shiftArgument(rng, wish, at);
    default:
      return wanted;
  }
}

function anyArgument(rng: Rng, wish: Wish, at: number, isExact: boolean): Plain {
  const { term, values, wanted } = wish;
  const [{ op }, own, { width }] = [term, values[at], term.args[at].sort];
  if (op === 'ite' && at > 0) return wanted;
  if (typeof own === 'boolean') return !own;
  if (op === '=' || op === 'bvcomp') return wanted ? values[1 - at] : own ^ randomBit(rng, rng.below(2) ? width : 1);
  if (typeof wanted === 'bigint') return wordArgument(rng, wish as Wish<bigint>, at, isExact);
  return pastBound(rng, wish, at) ?? randomWord(rng, width);
}

/** The value for one argument. Unless `isExact`, a term that comes near its wanted value is good enough. */
export function argumentFor(rng: Rng, wish: Wish, at: number, isExact: boolean): Plain {
  const { width } = wish.term.args[at].sort;
  const value = anyArgument(rng, wish, at, isExact);
  if (typeof value === 'boolean') return value;
  const word = BigInt.asUintN(width, value);
  return word === wish.values[at] ? randomWord(rng, width) : word;
}
