// A constant that the assertions confine to a small range has few free bits. If -15 <= x <= 15, all but its lowest four
// bits equal its sign. Using that narrow word in the place of x makes every adder and multiplier of x narrow too.

import { TRUE } from '../../circuit/circuit.js';
import { comparisonOf, type Fact } from '../conjuncts.js';
import { lengthOf, onesOf } from '../sorts.js';
import type { Term } from '../terms.js';
import { type Bits, bitsOfValue, extended } from './gates.js';

interface Range {
  low: bigint;
  high: bigint;
}

export class Narrowing {
  /** For each constant, its unsigned and its signed range. */
  private readonly ranges = new Map<Term, Range[]>();

  /** `knownValue` gives the value of a term that has no constants. */
  constructor(facts: readonly Fact[], knownValue: (term: Term) => bigint | undefined) {
    for (const comparison of facts.map(comparisonOf)) {
      if (comparison === undefined) continue;
      const { isSigned, lesser, greater, gap } = comparison;
      const [constant, other] = lesser.op === 'constant' ? [lesser, greater] : [greater, lesser];
      const value = constant.op === 'constant' ? knownValue(other) : undefined;
      if (value === undefined) continue;
      const range = this.rangesOf(constant)[+isSigned];
      const bound = isSigned ? BigInt.asIntN(other.sort.width, value) : value;
      if (constant === lesser && bound - gap < range.high) range.high = bound - gap;
      if (constant === greater && bound + gap > range.low) range.low = bound + gap;
    }
  }

  /** A word that equals the constant's `bits` in every model. */
  narrowed(constant: Term, bits: Bits): Bits {
    let word = bits;
    for (const { low, high } of this.ranges.get(constant) ?? []) {
      if (low > high) continue;
      if (low < 0n && high >= 0n) {
        const length = lengthOf(~low | high);
        if (word[length] > TRUE && word[word.length - 1] > TRUE)
          word = extended(word.slice(0, length), word.length, word[length]);
      } else {
        const free = lengthOf(low ^ high);
        word = word.slice(0, free).concat(bitsOfValue(BigInt.asUintN(word.length, low), word.length).slice(free));
      }
    }
    return word;
  }

  /** The value itself, or the end of the constant's range that it lies beyond. */
  nearest(constant: Term, value: bigint): bigint {
    const [ranges, { width }] = [this.ranges.get(constant), constant.sort];
    if (ranges === undefined) return value;
    const within = ({ low, high }: Range, number: bigint): bigint =>
      number < low ? low : number > high ? high : number;
    const signed = within(ranges[1], BigInt.asIntN(width, value));
    return BigInt.asUintN(width, within(ranges[0], BigInt.asUintN(width, signed)));
  }

  private rangesOf(constant: Term): Range[] {
    const half = onesOf(constant.sort.width - 1);
    const ranges = this.ranges.get(constant) ?? [
      { low: 0n, high: onesOf(constant.sort.width) },
      { low: ~half, high: half },
    ];
    this.ranges.set(constant, ranges);
    return ranges;
  }
}
