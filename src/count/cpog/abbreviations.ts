// Shortens the long clauses before a certified search, as twins.ts and long-clauses.ts do before a plain count. Without
// this, the proof for a clause of n literals would have n lemmas of up to n literals.
//
// The OR of some literals needs no new kind of step: it is the negation of the product of their negations. The search
// takes that product's node for a variable. For a set of twins, the node stands in the graph in place of them. The
// nodes of the tree over a clause cannot, as their variables are in the graph too, so they only guide the search.

import type { TickBudget } from '../../base/budget.js';
import type { Task } from '../../base/task.js';
import { cleanClauses } from '../../cnf/clause-cleaner.js';
import { Draft } from '../../cnf/draft.js';
import { toDimacs } from '../../cnf/literal.js';
import { LONGEST_SHORT_CLAUSE, longLiteralCount, treeOver } from '../long-clauses.js';
import type { Problem } from '../problem.js';
import { twinsOf } from '../twins.js';
import type { Derivation } from './derivation.js';

export interface Abbreviations {
  /** The problem for the search. Its variables after the input's are nodes of the derivation. */
  readonly problem: Problem;
  /** For each DIMACS literal that has twins: the node that says that they are all false. */
  readonly twinNodes: ReadonlyMap<number, number>;
  /** The graph's leaves are the literals up to this variable. The problem's further variables only guide the search. */
  readonly lastLeaf: number;
}

export function* abbreviate(problem: Problem, derivation: Derivation, budget: TickBudget): Task<Abbreviations> {
  const { formula } = problem;
  const twinNodes = new Map<number, number>();
  if (longLiteralCount(formula) === 0) return { problem, twinNodes, lastLeaf: formula.variableCount };
  const draft = new Draft(formula.variableCount);
  const clauseIds: number[] = [];
  const add = (clause: readonly number[], id: number): void => {
    draft.add(clause);
    clauseIds.push(id);
  };
  const noneOf = (literals: readonly number[]): number => {
    draft.newVariable();
    return derivation.product(literals.map((literal) => -literal));
  };
  const defineOr = (children: readonly number[]): number => {
    const node = noneOf(children);
    const id = derivation.definitionOf(node);
    add([node, ...children], id);
    for (const [at, child] of children.entries()) add([-node, -child], id + 1 + at);
    return -node;
  };
  for (const twins of yield* twinsOf(problem)) {
    const node = noneOf(twins);
    for (const literal of twins) twinNodes.set(literal, node);
  }
  const lastLeaf = derivation.lastNode;
  for (const [literals, id] of cleanClauses(formula)) {
    const original = literals.map(toDimacs);
    const merged = [...new Set(original.map((literal) => -(twinNodes.get(literal) ?? -literal)))];
    const isLong = merged.length > LONGEST_SHORT_CLAUSE;
    const short = isLong
      ? treeOver(
          merged.sort((a, b) => Math.abs(a) - Math.abs(b)),
          defineOr,
        )
      : merged;
    add(short, short.length === original.length ? id : derivation.lemma(short, [...unfolding(derivation, short), id]));
    if (budget.spend(100 + 10 * literals.length)) yield;
  }
  const isShown = new Uint8Array(derivation.lastNode + 1).fill(1, 1);
  return { problem: { formula: draft.finish(), isShown, clauseIds }, twinNodes, lastLeaf };
}

/** The hints by which a false short clause makes all the literals false that it stands for. */
function unfolding(derivation: Derivation, short: readonly number[]): number[] {
  const hints: number[] = [];
  const trueLiterals = short.map((literal) => -literal);
  for (const node of trueLiterals) {
    if (node <= derivation.formula.variableCount) continue;
    const { id, literals } = derivation.stepAt(derivation.placeOfNode(node));
    for (const [at, factor] of literals.entries()) {
      hints.push(id + 1 + at);
      trueLiterals.push(factor);
    }
  }
  return hints;
}
