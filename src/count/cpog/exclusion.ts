// Shows that the two terms of a sum exclude each other, when the variable that divides them is not in the graph. That
// variable is an OR of leaves (see abbreviations.ts). One term has all those leaves false among its factors, and in the
// other term each model has a true one. So the first term's factors make the second false, from its leaves upwards.

import type { TickBudget } from '../../base/budget.js';
import type { Derivation } from './derivation.js';

/** Why a literal or a node is false: a defining clause, and the other literals of that clause that must be false. */
interface Reason {
  readonly hint: number;
  readonly children: Iterable<number>;
}

const TICKS_PER_NODE = 30;

/** The defining clauses that lead to a conflict if the product `allFalse` and the node `someTrue` are both true. */
export function exclusionHints(
  derivation: Derivation,
  lastLeaf: number,
  [allFalse, someTrue]: readonly [number, number],
  budget: TickBudget,
): number[] {
  /** A node that need not be false has no reason. */
  const reasons = new Map<number, Reason | undefined>();
  const { id, literals: factors } = derivation.stepAt(derivation.placeOfNode(allFalse));
  for (const [at, factor] of factors.entries()) reasons.set(-factor, { hint: id + 1 + at, children: [] });
  const isFalse = (literal: number): boolean => reasons.get(literal) !== undefined;
  for (const path = [{ node: someTrue, at: 0 }]; path.length > 0; ) {
    const top = path[path.length - 1];
    const { kind, id, literals } = derivation.stepAt(derivation.placeOfNode(top.node));
    const isKnown = (literal: number): boolean => literal <= lastLeaf || reasons.has(literal);
    // A product ends at its first false factor, and a sum at its first term that is not false.
    while (top.at < literals.length && isKnown(literals[top.at]) && isFalse(literals[top.at]) === (kind === 's'))
      top.at++;
    const child = literals[top.at];
    budget.spend(TICKS_PER_NODE);
    if (child !== undefined && !isKnown(child)) path.push({ node: child, at: 0 });
    else {
      const reason = kind === 's' ? { hint: id, children: literals } : { hint: id + 1 + top.at, children: [child] };
      reasons.set(top.node, (child === undefined) === (kind === 's') ? reason : undefined);
      path.pop();
    }
  }
  // The map has each node after its children.
  const needed = new Set([someTrue]);
  for (const literal of needed) for (const child of (reasons.get(literal) as Reason).children) needed.add(child);
  return [...reasons].flatMap(([literal, reason]) => (reason && needed.has(literal) ? reason.hint : []));
}
