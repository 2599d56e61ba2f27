// Recovers the groups of literals of which exactly one is true, which are common in feature models. As clauses, a group
// of n literals takes about n² conjunctions, whereas its BDD can be built directly with 2n nodes (Dubslaff, Husung and
// Käfer).

import type { TickBudget } from '../../base/budget.js';
import type { Task } from '../../base/task.js';
import { type Literal, negated } from '../../cnf/literal.js';

/** At least one of the literals is true, and in a group no more than one. */
export interface Conjunct {
  readonly literals: readonly Literal[];
  readonly isGroup: boolean;
}

export function* recoverGroups(clauses: readonly (readonly Literal[])[], budget: TickBudget): Task<Conjunct[]> {
  /**
   * For each binary clause, by its two literals: whether it is still needed, which it is not once a group covers it.
   */
  const binaries = new Map<Literal, Map<Literal, boolean>>();
  const mark = (a: Literal, b: Literal, isNeeded: boolean): void => {
    binaries.set(Math.min(a, b), (binaries.get(Math.min(a, b)) ?? new Map()).set(Math.max(a, b), isNeeded));
  };
  const stateOf = (a: Literal, b: Literal): boolean | undefined => binaries.get(Math.min(a, b))?.get(Math.max(a, b));
  for (const clause of clauses) {
    if (clause.length === 2) mark(clause[0], clause[1], true);
    if (budget.spend(40)) yield;
  }

  const conjuncts: Conjunct[] = [];
  for (const literals of clauses.filter(({ length }) => length !== 2)) {
    const opposites = literals.map(negated);
    const isGroup =
      literals.length > 2 &&
      opposites.every((a, i) => opposites.every((b, j) => j >= i || stateOf(a, b) !== undefined));
    if (isGroup) for (const [i, a] of opposites.entries()) for (const b of opposites.slice(0, i)) mark(a, b, false);
    conjuncts.push({ literals, isGroup });
    if (budget.spend(40 + (isGroup ? 20 * literals.length ** 2 : 0))) yield;
  }
  const pairs = clauses.filter((clause) => clause.length === 2 && stateOf(clause[0], clause[1]));
  return [...conjuncts, ...pairs.map((literals) => ({ literals, isGroup: false }))];
}
