// Proves the sum of linear constraints (Bryant, Biere and Heule). They are added two at a time, and each partial sum
// gets a trusted BDD, which the BDDs of its two operands imply. The cost depends on the order of the additions, so that
// is planned first, by arithmetic alone: the sum with the smallest estimated BDD is added to the partner for which the
// partner and the result are smallest. The partial sums then grow evenly, and variables cancel early.

import type { TickBudget } from '../../base/budget.js';
import { MinHeap } from '../../base/heap.js';
import type { Task } from '../../base/task.js';
import type { Variable } from '../../cnf/literal.js';
import type { BddManager } from '../manager.js';
import { FALSE } from '../node-store.js';
import type { TrustedBdd } from '../prover.js';
import { diagramOf } from './diagram.js';
import { add, INEQUALITY, type Linear, rangeOf } from './linear.js';

/** A constraint that the formula implies, with a function that builds its trusted BDD from the input clauses. */
export interface Premise {
  readonly linear: Linear;
  readonly trust: (manager: BddManager) => Task<TrustedBdd>;
  /** The auxiliary variables that `trust` quantifies. They should be at the top of the order, in this sequence. */
  readonly auxiliaries?: readonly Variable[];
  /** The constraint's variables, if the BDDs of `trust` are smallest with them in this sequence. */
  readonly sequence?: readonly Variable[];
}

export type Sum = Premise | { readonly linear: Linear; readonly operands: readonly [Sum, Sum] };

/**
 * Of the sums that share variables with a given one, only this many are tried as its partner: those with the fewest
 * variables that it lacks.
 */
const MAX_NEIGHBOURS = 6;

/**
 * The distances of the constant from the lowest and the highest possible sum. The smaller one limits the BDD's width.
 */
function margins(linear: Linear): [number, number] {
  const [least, most] = rangeOf(linear);
  return [linear.constant - least, most - linear.constant + 1];
}

function estimatedNodes(linear: Linear): number {
  const width = linear.modulus === INEQUALITY ? Math.min(...margins(linear)) : linear.modulus;
  return linear.variables.length * Math.max(width, 1);
}

/**
 * 1 for an inequality like "at most a few", and 0 for one like "at least a few" or a congruence. The sum of two of the
 * same kind has a narrow BDD even if no variable cancels.
 */
function kindOf(linear: Linear): number {
  const [fromLow, fromHigh] = margins(linear);
  return +(linear.modulus === INEQUALITY && fromLow > fromHigh);
}

class SumPlanner {
  /** The sums that have not yet been added to another. */
  readonly open = new Set<Sum>();
  /** A queue for each `kindOf`. Sums that are no longer open stay in it until they reach the front. */
  private readonly queues = [new MinHeap<Sum>(), new MinHeap<Sum>()];
  private readonly sumsByVariable = new Map<Variable, Set<Sum>>();

  constructor(private readonly budget: TickBudget) {}

  enter(sum: Sum): void {
    this.open.add(sum);
    this.queues[kindOf(sum.linear)].push(estimatedNodes(sum.linear), sum);
    for (const variable of sum.linear.variables)
      this.sumsByVariable.set(variable, (this.sumsByVariable.get(variable) ?? new Set()).add(sum));
    this.budget.spend(40 * sum.linear.variables.length);
  }

  /** Adds two open sums together. Precondition: there are at least two. */
  merge(): void {
    const smallestOpen = this.smallestOpen();
    const first = smallestOpen.reduce((a, b) => (estimatedNodes(b.linear) < estimatedNodes(a.linear) ? b : a));
    this.leave(first);
    const options = [...this.neighbours(first), ...this.smallestOpen()].map((second) => {
      const linear = add(first.linear, second.linear);
      this.budget.spend(4 * linear.variables.length);
      return { second, linear, cost: estimatedNodes(linear) + estimatedNodes(second.linear) };
    });
    const { second, linear } = options.reduce((a, b) => (b.cost < a.cost ? b : a));
    this.leave(second);
    this.enter({ linear, operands: [first, second] });
  }

  private leave(sum: Sum): void {
    this.open.delete(sum);
    for (const variable of sum.linear.variables) this.sumsByVariable.get(variable)?.delete(sum);
  }

  /** The smallest open sum of each kind. */
  private smallestOpen(): Sum[] {
    return this.queues.flatMap((queue) => {
      while (queue.size > 0 && !this.open.has(queue.lowest)) queue.pop();
      return queue.size > 0 ? [queue.lowest] : [];
    });
  }

  private neighbours({ linear }: Sum): Sum[] {
    const left = new Map<Sum, number>();
    for (const variable of linear.variables) {
      const others = this.sumsByVariable.get(variable) ?? new Set();
      for (const other of others) left.set(other, (left.get(other) ?? other.linear.variables.length) - 1);
      this.budget.spend(10 * others.size);
    }
    return [...left]
      .sort(([, a], [, b]) => a - b)
      .slice(0, MAX_NEIGHBOURS)
      .map(([other]) => other);
  }
}

/** Plans the order of the additions. Precondition: there is at least one premise, and all have the same modulus. */
export function* planSum(premises: readonly Premise[], budget: TickBudget): Task<Sum> {
  const planner = new SumPlanner(budget);
  for (const premise of premises) {
    planner.enter(premise);
    if (budget.ticks <= 0) yield;
  }
  while (planner.open.size > 1) {
    planner.merge();
    if (budget.ticks <= 0) yield;
  }
  return [...planner.open][0];
}

/** All premises and partial sums of `total`, each after its two operands. */
export function inPostOrder(total: Sum): Sum[] {
  const sums: Sum[] = [];
  for (const pending = [total]; pending.length > 0; ) {
    const sum = pending.pop() as Sum;
    sums.push(sum);
    if ('operands' in sum) pending.push(...sum.operands);
  }
  return sums.reverse();
}

/** The trusted BDD of `total`. It stops early if a partial sum is already FALSE. */
export function* proveSum(manager: BddManager, total: Sum): Task<TrustedBdd> {
  const proved: TrustedBdd[] = [];
  for (const sum of inPostOrder(total)) {
    const [f, g] = 'operands' in sum ? proved.splice(-2) : [];
    const bdd = yield* 'operands' in sum ? manager.derive(f, g, diagramOf(manager, sum.linear)) : sum.trust(manager);
    if (bdd.root === FALSE) return bdd;
    proved.push(bdd);
  }
  return proved[0];
}
