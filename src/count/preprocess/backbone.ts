// Finds the backbone: the literals that are true in every model. Each is a candidate until some model makes it false, and
// a SAT call for such a model either proves it or rules out several at once.

import type { TickBudget } from '../../base/budget.js';
import type { Task } from '../../base/task.js';
import { type Literal, negated, trueLiteral, variableOf } from '../../cnf/literal.js';
import type { Clause } from './gates.js';
import { Queries } from './queries.js';

/** Returns the unit clauses that it finds within about so many ticks, or the empty clause if there is no model. */
export function* backboneOf(
  clauses: readonly Clause[],
  variableCount: number,
  budget: TickBudget,
  ticks: number,
): Task<Clause[]> {
  const queries = new Queries(variableCount, budget, ticks);
  for (const clause of clauses) if (queries.add(clause)) yield;
  const first = yield* queries.solve([]);
  if (first === undefined) return [];
  if ('failed' in first) return [[]];
  const variables = new Set(clauses.flatMap((clause) => (clause.length > 1 ? clause.map(variableOf) : [])));
  let candidates: Literal[] = Array.from(variables, (variable) => trueLiteral(variable, first.model[variable]));
  const units: Clause[] = [];
  while (candidates.length > 0 && !queries.isExhausted) {
    const literal = candidates.pop() as Literal;
    const answer = yield* queries.solve([negated(literal)]);
    if (answer === undefined) continue;
    if ('model' in answer)
      candidates = candidates.filter((one) => one === trueLiteral(variableOf(one), answer.model[variableOf(one)]));
    else {
      units.push([literal]);
      queries.add([literal]);
    }
  }
  queries.release();
  return units;
}
