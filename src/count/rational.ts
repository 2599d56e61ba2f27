// The little of exact fractions that weights need. Counting itself runs on integers: see `Weights`.

import { groupBy } from '../base/groups.js';

export interface Fraction {
  readonly numerator: bigint;
  /** Above 0. */
  readonly denominator: bigint;
}

const HIGHEST_EXPONENT = 10_000;

export function gcd(first: bigint, second: bigint): bigint {
  let [a, b] = [first < 0n ? -first : first, second];
  while (b !== 0n) [a, b] = [b, a % b];
  return a;
}

function inLowestTerms(numerator: bigint, denominator: bigint): Fraction {
  const common = gcd(numerator, denominator);
  return { numerator: numerator / common, denominator: denominator / common };
}

/** `3`, `-0.25`, `1.5e-3` or `2/7`. */
export function parseFraction(text: string): Fraction | undefined {
  const ratio = /^([+-]?\d+)\/(0*[1-9]\d*)$/.exec(text);
  if (ratio) return inLowestTerms(BigInt(ratio[1]), BigInt(ratio[2]));
  const [, sign, whole, decimals = '', exponent = '0'] =
    /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:e([+-]?\d+))?$/i.exec(text) ?? [];
  if (whole === undefined || Math.abs(Number(exponent)) > HIGHEST_EXPONENT) return undefined;
  const [digits, shift] = [BigInt(sign + whole + decimals), Number(exponent) - decimals.length];
  return inLowestTerms(digits * 10n ** BigInt(Math.max(shift, 0)), 10n ** BigInt(Math.max(-shift, 0)));
}

/** In a balanced tree, as one factor after another would take the length squared. */
export function productOf(factors: readonly bigint[], start = 0, end = factors.length): bigint {
  if (end - start <= 1) return start < end ? factors[start] : 1n;
  const middle = (start + end) >> 1;
  return productOf(factors, start, middle) * productOf(factors, middle, end);
}

/** The quotient by the product of `factors`, in lowest terms. Cancelling equal factors together spares a huge gcd. */
export function dividedBy(dividend: bigint, factors: readonly bigint[]): Fraction {
  let numerator = dividend;
  const rests: bigint[] = [];
  for (const [factor, { length }] of groupBy(factors, (one) => one)) {
    for (let left = length; left > 0; ) {
      const common = gcd(numerator, factor);
      let times = common === 1n ? left : 1;
      while (2 * times <= left && numerator % common ** BigInt(2 * times) === 0n) times *= 2;
      numerator /= common ** BigInt(times);
      rests.push((factor / common) ** BigInt(times));
      left -= times;
    }
  }
  return { numerator, denominator: productOf(rests) };
}

/** Of a number that is not negative. It is at most 3 too high. */
function bitLength(value: bigint): number {
  return 4 * value.toString(16).length;
}

/** Of the absolute value, however large. */
export function log10(value: bigint): number {
  const size = value < 0n ? -value : value;
  const shift = Math.max(0, bitLength(size) - 1000);
  return Math.log10(Number(size >> BigInt(shift))) + shift * Math.log10(2);
}
