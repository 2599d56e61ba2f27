// The small circuits on words: constants, comparisons, choices and shifts.

import { SpinsatError } from '../../base/errors.js';
import { CircuitBuilder } from '../../circuit/builder.js';
import { FALSE, not, type Signal, TRUE } from '../../circuit/circuit.js';
import { SMT_LIMITS } from '../limits.js';
import { Adders } from './adders.js';

/** A word, with its least significant bit first. */
export type Bits = readonly Signal[];

export const signOf = (bits: Bits): Signal => bits[bits.length - 1];

export const filled = (width: number, signal: Signal): Signal[] => new Array(width).fill(signal);

export const extended = (bits: Bits, width: number, fill: Signal): Bits =>
  bits.concat(filled(width - bits.length, fill));

export function bitsOfValue(value: bigint, width: number): Bits {
  const digits = value.toString(2);
  return filled(width, FALSE).map((_, at) => (digits[digits.length - 1 - at] === '1' ? TRUE : FALSE));
}

/** The value of a word whose bits are all constant. */
export function valueOfBits(bits: Bits): bigint | undefined {
  return bits.every((bit) => bit <= TRUE) ? BigInt(`0b${bits.toReversed().join('')}`) : undefined;
}

export class Gates extends CircuitBuilder {
  readonly adders = new Adders();
  private storedBits = 0;

  /** Throws unless so many more gates fit. Calling it before a large part is built makes the refusal quick. */
  expect(gates: number): void {
    if (this.nodeCount + this.storedBits + gates > SMT_LIMITS.gates)
      throw new SpinsatError(`bit-blasting would take more gates and bits than the limit of ${SMT_LIMITS.gates}`);
  }

  store(bits: number): void {
    this.storedBits += bits;
    this.expect(0);
  }

  equal(a: Bits, b: Bits): Signal {
    return this.all(a.map((bit, at) => this.iff(bit, b[at])));
  }

  /** Like `equal`, but first asks whether the adders of the words decide it. */
  equalSums(a: Bits, b: Bits): Signal {
    const isEqual = this.adders.areEqual(a, b);
    return isEqual === undefined ? this.equal(a, b) : +isEqual;
  }

  /** The highest bit in which the words differ decides. The XOR gates are those of `equal`. */
  less(a: Bits, b: Bits): Signal {
    return a.reduce((below, bit, at) => {
      if (bit <= TRUE || b[at] <= TRUE) return this.majority(not(bit), b[at], below);
      return this.ite(this.xor(bit, b[at]), b[at], below);
    }, FALSE);
  }

  signedLess(a: Bits, b: Bits): Signal {
    return this.less(a.with(-1, signOf(b)), b.with(-1, signOf(a)));
  }

  /** The carry of a full adder. It shares a gate with the sum, a ^ b ^ c. */
  majority(a: Signal, b: Signal, c: Signal): Signal {
    if (a <= TRUE) return a === TRUE ? this.or(b, c) : this.and(b, c);
    if (b <= TRUE) return this.majority(b, a, c);
    if (c <= TRUE) return this.majority(c, a, b);
    return this.ite(this.xor(a, b), c, Math.min(a, b));
  }

  choose(condition: Signal, high: Bits, low: Bits): Bits {
    return high.map((bit, at) => this.ite(condition, bit, low[at]));
  }

  /** Negation flips every bit above the lowest 1. */
  negatedIf(condition: Signal, bits: Bits): Bits {
    let hasLowerOne = FALSE;
    return bits.map((bit) => {
      const result = this.xor(bit, this.and(condition, hasLowerOne));
      hasLowerOne = this.or(hasLowerOne, bit);
      return result;
    });
  }

  /** A barrel shifter: bit k of the distance moves the word by 2^k places. `direction` is 1 for right and -1 for left. */
  shifted(bits: Bits, distance: Bits, direction: 1 | -1, fill: Signal): Bits {
    const stages = 32 - Math.clz32(bits.length - 1);
    let word = bits;
    for (let stage = 0; stage < stages; stage++) {
      if (distance[stage] === FALSE) continue;
      word = word.map((bit, at, before) => {
        const from = at + direction * 2 ** stage;
        return this.ite(distance[stage], from >= 0 && from < before.length ? before[from] : fill, bit);
      });
    }
    const isTooFar = this.any(distance.slice(stages));
    return word.map((bit) => this.ite(isTooFar, fill, bit));
  }
}
