// The little of exact fractions that weights need. Counting itself runs on integers: see `Weights`.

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

/** The quotient by the product of `factors`, in lowest terms. Cancelling one at a time spares a gcd of two huge numbers. */
export function dividedBy(dividend: bigint, factors: readonly bigint[]): Fraction {
  let [numerator, denominator] = [dividend, 1n];
  for (const factor of factors) {
    const common = gcd(numerator, factor);
    numerator /= common;
    denominator *= factor / common;
  }
  return { numerator, denominator };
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
