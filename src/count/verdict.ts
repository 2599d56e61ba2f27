import type { TickBudget } from '../base/budget.js';
import type { Engine, Verdict } from '../base/engine.js';
import type { Task } from '../base/task.js';

/** A tick of CDCL takes about as long as this many ticks of counting. */
export const TICKS_PER_CDCL_TICK = 4;
const SET_UP = 20_000;
const SLICE = 20_000;

/** Runs an engine to its verdict, and charges its work to the budget of a count. */
export function* verdictOf(engine: Engine, budget: TickBudget): Task<Verdict> {
  budget.spend(SET_UP);
  for (;;) {
    const before = engine.work;
    const verdict = engine.run(SLICE);
    if (budget.spend(TICKS_PER_CDCL_TICK * (1 + engine.work - before))) yield;
    if (verdict) return verdict;
  }
}
