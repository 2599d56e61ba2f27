import type { Formula } from './formula.js';

/** `model[v]` is 1 where variable `v` is true and 0 where it is false. Entry 0 is unused. */
export type Model = Uint8Array;

/** The number (from 1) of the first clause in which no literal is true, or 0. Any other value counts as unassigned. */
export function firstFalseClause({ clauseCount, clauseStart, literals }: Formula, model: Model): number {
  for (let clause = 0; clause < clauseCount; clause++) {
    const end = clauseStart[clause + 1];
    let at = clauseStart[clause];
    while (at < end && model[Math.abs(literals[at])] !== (literals[at] > 0 ? 1 : 0)) at++;
    if (at === end) return clause + 1;
  }
  return 0;
}
