// Builds the BDD of a linear constraint directly. What remains of the constraint below a level depends only on the
// partial sum above it. A congruence therefore needs one node per level for each residue. For an inequality, a whole
// interval of bounds gives the same function, and one node serves them all (Abío et al.). Large coefficients thus cost
// nodes only where they make a difference.

import type { Task } from '../../base/task.js';
import type { BddManager } from '../manager.js';
import { FALSE, type Node, TRUE } from '../node-store.js';
import type { Level } from '../order.js';
import { TICKS_PER_STEP } from '../ticks.js';
import { INEQUALITY, type Linear, rangeOf } from './linear.js';

interface Term {
  readonly level: Level;
  readonly coefficient: number;
}

/** For every b from `low` to `high`, `node` is the BDD of "the terms from this depth on add up to at least b". */
interface Interval {
  readonly low: number;
  readonly high: number;
  readonly node: Node;
}

function* congruence({ store, budget }: BddManager, terms: readonly Term[], { constant, modulus }: Linear): Task<Node> {
  let byResidue = Array.from({ length: modulus }, (_, residue) => (residue === 0 ? TRUE : FALSE));
  for (const { level, coefficient } of terms.toReversed()) {
    const below = byResidue;
    byResidue = below.map((low, residue) => store.make(level, low, below[(residue + modulus - coefficient) % modulus]));
    if (budget.spend(TICKS_PER_STEP * modulus)) yield;
  }
  return byResidue[constant];
}

/** The index of the first of the sorted `intervals` whose `high` is at least `bound`. The last one has no upper end. */
function search(intervals: readonly Interval[], bound: number): number {
  let [low, high] = [0, intervals.length - 1];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (intervals[middle].high < bound) low = middle + 1;
    else high = middle;
  }
  return low;
}

function* inequality({ store, budget }: BddManager, terms: readonly Term[], linear: Linear): Task<Node> {
  let [least, most] = rangeOf(linear);
  const known = [...terms, { coefficient: 0 }].map(({ coefficient }): Interval[] => {
    const constants = [
      { low: Number.NEGATIVE_INFINITY, high: least, node: TRUE },
      { low: most + 1, high: Number.POSITIVE_INFINITY, node: FALSE },
    ];
    if (coefficient < 0) least -= coefficient;
    else most -= coefficient;
    return constants;
  });
  const find = (depth: number, bound: number): Interval | undefined => {
    const interval = known[depth][search(known[depth], bound)];
    return interval.low <= bound ? interval : undefined;
  };
  // The stack of the recursion: for each depth, the bound whose node is being built.
  const path = find(0, linear.constant) ? [] : [linear.constant];
  while (path.length > 0) {
    const depth = path.length - 1;
    const bound = path[depth];
    const { level, coefficient } = terms[depth];
    const off = find(depth + 1, bound);
    const on = off && find(depth + 1, bound - coefficient);
    if (off === undefined || on === undefined) {
      path.push(off === undefined ? bound : bound - coefficient);
      continue;
    }
    const low = Math.max(off.low, on.low + coefficient);
    const high = Math.min(off.high, on.high + coefficient);
    known[depth].splice(search(known[depth], bound), 0, { low, high, node: store.make(level, off.node, on.node) });
    path.pop();
    if (budget.spend(4 * TICKS_PER_STEP)) yield;
  }
  return (find(0, linear.constant) as Interval).node;
}

export function diagramOf(manager: BddManager, linear: Linear): Task<Node> {
  const terms = linear.variables
    .map((variable, index) => ({ level: manager.order.levelOf[variable], coefficient: linear.coefficients[index] }))
    .sort((a, b) => a.level - b.level);
  return (linear.modulus === INEQUALITY ? inequality : congruence)(manager, terms, linear);
}
