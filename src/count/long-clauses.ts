// Replaces each very long clause by a balanced tree of short ones. A search that decides the literals of a clause of
// length n one by one meets n components of up to n variables, which takes time and memory in n². In the tree, each new
// variable is defined as the OR of a few children (a Tseitin encoding), so deciding it cuts off its whole subtree, and
// the work falls to about n log n. The definitions go both ways, so the number of models stays the same.

import type { TickBudget } from '../base/budget.js';
import type { Task } from '../base/task.js';
import { cleanClauses } from '../cnf/clause-cleaner.js';
import { Draft } from '../cnf/draft.js';
import type { Formula } from '../cnf/formula.js';
import { toDimacs } from '../cnf/literal.js';
import type { Problem } from './problem.js';

export const LONGEST_SHORT_CLAUSE = 200;
const CHILDREN = 8;

/** The number of literals in the long clauses. */
export function longLiteralCount({ clauseCount, clauseStart }: Formula): number {
  let count = 0;
  for (let clause = 0; clause < clauseCount; clause++) {
    const length = clauseStart[clause + 1] - clauseStart[clause];
    if (length > LONGEST_SHORT_CLAUSE) count += length;
  }
  return count;
}

/** Returns the top of a balanced tree over the DIMACS literals. `define` gives the OR of some children. */
export function treeOver(literals: number[], define: (children: readonly number[]) => number): number[] {
  let level = literals;
  while (level.length > CHILDREN) {
    const children = level;
    level = [];
    for (let at = 0; at < children.length; at += CHILDREN) level.push(define(children.slice(at, at + CHILDREN)));
  }
  return level;
}

/** The new variables follow the old ones. One is shown if the shown variables determine it. */
export function* withoutLongClauses(problem: Problem, budget: TickBudget): Task<Problem> {
  const { formula } = problem;
  if (longLiteralCount(formula) === 0) return problem;
  const draft = new Draft(formula.variableCount);
  const isShown = Array.from(problem.isShown);
  const define = (children: readonly number[]): number => {
    const parent = draft.newVariable();
    isShown.push(+children.every((child) => isShown[Math.abs(child)]));
    for (const child of children) draft.add([-child, parent]);
    draft.add([...children, -parent]);
    return parent;
  };
  for (const [literals] of cleanClauses(formula)) {
    let level = literals.map(toDimacs);
    if (level.length > LONGEST_SHORT_CLAUSE) {
      // Neighbours in the numbering tend to share other clauses, and the shown variables get subtrees of their own.
      level.sort((a, b) => isShown[Math.abs(b)] - isShown[Math.abs(a)] || Math.abs(a) - Math.abs(b));
      level = treeOver(level, define);
    }
    draft.add(level);
    if (budget.spend(100 + 10 * literals.length)) yield;
  }
  return { formula: draft.finish(), isShown: Uint8Array.from(isShown) };
}
