import type { Constraint, Formula } from './formula.js';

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

function holds({ literals, bound, output }: Constraint, model: Model): boolean {
  const count = (value: number, some: readonly number[]): number =>
    some.filter((literal) => model[Math.abs(literal)] === (literal > 0 ? value : 1 - value)).length;
  const [least, most] = [count(1, literals), literals.length - count(0, literals)];
  if (bound === undefined) return least === most && least % 2 === 1;
  if (least >= bound) return output === undefined || count(1, [output]) === 1;
  return most < bound && output !== undefined && count(0, [output]) === 1;
}

/** Why `model` is none, if so. XOR and cardinality lines are judged as they were written, not by their clauses. */
export function modelFault(formula: Formula, model: Model): string | undefined {
  const { written } = formula;
  const clause = firstFalseClause({ ...formula, clauseCount: (written ?? formula).clauseCount }, model);
  if (clause !== 0) return `clause ${clause} has no true literal`;
  const index = written?.constraints.findIndex((constraint) => !holds(constraint, model)) ?? -1;
  return index < 0 ? undefined : `number ${index + 1} of the XOR and cardinality lines is not true`;
}
