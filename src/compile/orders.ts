// Chooses the order of a BDD's variables. After some variables have been decided, the rest of a formula depends only on
// those of them that share a clause with a later one. Their number bounds the logarithm of the BDD's width there, so
// `auto` takes the heuristic order in which these numbers are smallest (the vertex separation).

import { TickBudget } from '../base/budget.js';
import type { Task } from '../base/task.js';
import type { Order } from '../bdd/order.js';
import { Orderings } from '../bdd/orders/orderings.js';
import { ORDERINGS, type Ordering } from '../bdd/settings.js';
import type { Formula } from '../cnf/formula.js';
import { SLICE } from '../count/portfolio.js';

/** If no more variables reach across any level, the BDD is built sooner than FORCE and bisection could improve it. */
const NARROW = 4;

interface Separation {
  /** The most variables that reach across one level. */
  readonly widest: number;
  /** The sum over all levels of the square of their number. Wide places thus weigh most. */
  readonly cost: number;
}

function separationOf({ variableCount, clauseCount, clauseStart, literals }: Formula, { levelOf }: Order): Separation {
  const reach = new Int32Array(variableCount + 1);
  for (let clause = 0; clause < clauseCount; clause++) {
    const [from, to] = [clauseStart[clause], clauseStart[clause + 1]];
    let deepest = 0;
    for (let at = from; at < to; at++) deepest = Math.max(deepest, levelOf[Math.abs(literals[at])]);
    for (let at = from; at < to; at++) {
      const level = levelOf[Math.abs(literals[at])];
      reach[level] = Math.max(reach[level], deepest);
    }
  }
  const ending = new Int32Array(variableCount + 1);
  let [open, widest, cost] = [0, 0, 0];
  for (let level = 1; level <= variableCount; level++) {
    ending[Math.max(reach[level], level)]++;
    open += 1 - ending[level];
    widest = Math.max(widest, open);
    cost += open * open;
  }
  return { widest, cost };
}

/** The formula's variables, from the top down. */
export function* orderOfClauses(formula: Formula, ordering: Ordering | 'auto'): Task<Int32Array> {
  const budget = new TickBudget();
  const orderings = new Orderings(formula, budget);
  const orders: ({ order: Order } & Separation)[] = [];
  for (const one of ordering === 'auto' ? ORDERINGS : [ordering]) {
    if (one === 'force' && orders[0]?.widest <= NARROW) break;
    const order = yield* budget.inSlices(orderings.order(one), SLICE);
    orders.push({ order, ...separationOf(formula, order) });
    orders.sort((a, b) => a.cost - b.cost);
  }
  return orders[0].order.variableAt.subarray(1);
}
