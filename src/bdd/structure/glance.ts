// A guess, from one cheap pass, whether the search for constraints should go before all other engines. The clauses of
// an XOR all have the same variables, and in other formulas few do.

import type { Formula } from '../../cnf/formula.js';
import { scrambled } from './survey.js';

const SAMPLES = 64;
/** Of the samples, so many must share their variables with another clause. */
const ENOUGH = 56;
const SLOT_BITS = 16;

export function isMostlyXors({ clauseCount, clauseStart, literals }: Formula): boolean {
  const keyOf = (clause: number): number => {
    let sum = 0;
    for (let at = clauseStart[clause], end = clauseStart[clause + 1]; at < end; at++)
      sum = (sum + Math.imul(literals[at], literals[at])) | 0;
    return sum;
  };
  if (clauseCount < SAMPLES) return false;
  const samples = Array.from({ length: SAMPLES }, (_, index) => keyOf((scrambled(index + 1) >>> 0) % clauseCount));
  const counts = new Map(samples.map((key) => [key, 0]));
  const isSampled = new Uint8Array(1 << SLOT_BITS);
  for (const key of samples) isSampled[key & (isSampled.length - 1)] = 1;
  for (let clause = 0; clause < clauseCount; clause++) {
    const key = keyOf(clause);
    const count = isSampled[key & (isSampled.length - 1)] ? counts.get(key) : undefined;
    if (count !== undefined) counts.set(key, count + 1);
  }
  return samples.filter((key) => (counts.get(key) ?? 0) > 1).length >= ENOUGH;
}
