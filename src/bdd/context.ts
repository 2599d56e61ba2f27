// What all strategies of the BDD engine share: the formula, the settings, the budgets of ticks and nodes, and the
// priority and statistics that the engine reports to the portfolio.

import { TickBudget } from '../base/budget.js';
import type { Task } from '../base/task.js';
import type { Formula } from '../cnf/formula.js';
import type { ProofLog } from '../proof/proof-log.js';
import { BddManager } from './manager.js';
import { NodeBudgetExceeded } from './node-store.js';
import { Order } from './order.js';
import { Orderings } from './orders/orderings.js';
import type { BddSettings, Strategy } from './settings.js';

/**
 * The factor on the engine's share of the time. It is `narrow` if an elimination schedule has a small width,
 * `structured` if constraints cover much of the formula, and `decided` once only the proof or the model is missing.
 */
export const PRIORITY = { normal: 1, narrow: 5, structured: 25, decided: Number.POSITIVE_INFINITY } as const;

export class BddContext {
  readonly budget = new TickBudget();
  readonly orderings: Orderings;
  priority: number = PRIORITY.normal;
  readonly counters: Record<string, number> = {};
  /** Whether some attempt was given up because it needed more nodes than it was allowed. */
  exceededNodeBudget = false;
  private latest: BddManager | undefined;
  private earlierPeak = 0;

  constructor(
    readonly formula: Formula,
    readonly settings: BddSettings,
    readonly proof: ProofLog | undefined,
  ) {
    this.orderings = new Orderings(formula, this.budget);
  }

  get peakNodes(): number {
    return Math.max(this.earlierPeak, this.latest?.store.peak ?? 0);
  }

  allows(strategy: Strategy): boolean {
    return this.settings.strategy === 'auto' || this.settings.strategy === strategy;
  }

  /** The order that the user has asked for, if any. */
  *chosenOrder(): Task<Order | undefined> {
    const { order, ordering } = this.settings;
    if (order) return new Order(this.formula.variableCount, order);
    return ordering === 'auto' ? undefined : yield* this.orderings.order(ordering);
  }

  createManager(order: Order, isProving: boolean, nodes = this.settings.nodes): BddManager {
    this.earlierPeak = this.peakNodes;
    this.budget.spend(this.formula.variableCount);
    this.latest = new BddManager(this.formula, order, nodes, this.budget, isProving ? this.proof : undefined);
    return this.latest;
  }

  /** Runs `task`. If it exceeds the node budget of `manager`, this deletes its proof steps and returns undefined. */
  *withinNodeBudget<Result>(manager: BddManager, task: Task<Result>): Task<Result | undefined> {
    try {
      return yield* task;
    } catch (error) {
      if (!(error instanceof NodeBudgetExceeded)) throw error;
      this.exceededNodeBudget = true;
      manager.abandon();
      return undefined;
    }
  }
}
