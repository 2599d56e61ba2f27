// The SAT calls of preprocessing. Each has a limit of work, and all together have another, because a question that is
// left open only makes the preprocessing weaker.

import type { TickBudget } from '../../base/budget.js';
import type { Task } from '../../base/task.js';
import { IncrementalCdcl, type ModelOrFailed } from '../../cdcl/incremental.js';
import { DEFAULT_TUNING } from '../../cdcl/tuning.js';
import type { Literal } from '../../cnf/literal.js';
import { TICKS_PER_CDCL_TICK } from '../verdict.js';

const SLICE = 20_000;
const TICKS_PER_CLAUSE = 300;
const TICKS_PER_CALL = 3000;
/** One call may take this fraction of the work of all. */
const CALL_FRACTION = 0.05;

export class Queries {
  private readonly cdcl = new IncrementalCdcl(undefined, DEFAULT_TUNING);
  private spent = 0;

  constructor(
    private readonly variableCount: number,
    private readonly budget: TickBudget,
    private readonly mostTicks: number,
  ) {
    this.cdcl.prepareFor([2 * Math.max(variableCount, 1)]);
  }

  get isExhausted(): boolean {
    return this.spent >= this.mostTicks;
  }

  /** Returns whether the caller should yield. Precondition: no variable occurs twice. */
  add(clause: readonly Literal[]): boolean {
    this.cdcl.prepareFor(clause);
    this.cdcl.add(clause, 0);
    return this.budget.spend(TICKS_PER_CLAUSE);
  }

  /** Gives undefined at the limit. Precondition: no variable occurs twice. */
  *solve(assumptions: readonly Literal[], ticks = CALL_FRACTION * this.mostTicks): Task<ModelOrFailed | undefined> {
    const { cdcl } = this;
    const { solver } = cdcl;
    const end = this.spent + ticks;
    let before = solver.ticks;
    cdcl.prepareFor(assumptions);
    this.charge(TICKS_PER_CALL + 20 * assumptions.length + 10 * this.variableCount);
    const search = cdcl.solve(assumptions);
    do {
      solver.pauseAt = solver.ticks + SLICE;
      const { done, value } = search.next();
      if (this.charge(TICKS_PER_CDCL_TICK * (1 + solver.ticks - before))) yield;
      if (done) return value;
      before = solver.ticks;
    } while (this.spent < end || !cdcl.isInterruptible);
    return undefined;
  }

  /** No call may follow. */
  release(): void {
    this.cdcl.release();
  }

  private charge(ticks: number): boolean {
    this.spent += ticks;
    return this.budget.spend(ticks);
  }
}
