import { allocateFormula, type Formula } from '../formula.js';
import type { Rng } from './rng.js';

/** The same problem with its variables renamed, their signs flipped at random, and clauses and literals reordered. */
export function shuffled({ variableCount, clauseCount, clauseStart, literals }: Formula, rng: Rng): Formula {
  const renamed = rng.permutation(variableCount).map((index) => (index + 1) * rng.sign());
  const formula = allocateFormula(variableCount, clauseCount, literals.length);
  let used = 0;
  for (const [place, clause] of rng.permutation(clauseCount).entries()) {
    const start = used;
    for (let at = clauseStart[clause]; at < clauseStart[clause + 1]; at++) {
      formula.literals[used++] = Math.sign(literals[at]) * renamed[Math.abs(literals[at]) - 1];
    }
    rng.shuffle(formula.literals.subarray(start, used));
    formula.clauseStart[place + 1] = used;
  }
  return formula;
}
