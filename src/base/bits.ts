// Tests without a branch, for outcomes that a processor cannot predict. No count is negative.

/** 1 for 0, and else 0. */
export function isZero(count: number): number {
  return ((count - 1) | 0) >>> 31;
}
