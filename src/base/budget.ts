// The budget of work for tasks that run in slices. Work is counted in ticks (see engine.ts).

import type { Task } from './task.js';

/** Counts the work of a task. The task spends ticks as it goes, and yields when the current slice has none left. */
export class TickBudget {
  /** The ticks left in the current slice. It falls below 0 if a step costs more than is left. */
  ticks = 0;
  private granted = 0;

  /** The ticks spent in all slices together. */
  get work(): number {
    return this.granted - this.ticks;
  }

  startSlice(ticks: number): void {
    this.granted = this.work + ticks;
    this.ticks = ticks;
  }

  /** Returns whether the slice is used up, in which case the task should yield. */
  spend(ticks: number): boolean {
    this.ticks -= ticks;
    return this.ticks <= 0;
  }

  /** Runs `task`, which spends from this budget, to its end. It gets a new slice of `ticks` after each yield. */
  *inSlices<Result>(task: Task<Result>, ticks: number): Task<Result> {
    for (; ; yield) {
      this.startSlice(ticks);
      const step = task.next();
      if (step.done) return step.value;
    }
  }

  /** Runs `task` until it has spent about `ticks`. Returns undefined if it is unfinished then; it can be resumed. */
  *runFor<Result>(task: Task<Result>, ticks: number): Task<{ readonly value: Result } | undefined> {
    for (const end = this.work + ticks; ; yield) {
      const step = task.next();
      if (step.done) return step;
      if (this.work >= end) return undefined;
    }
  }
}
