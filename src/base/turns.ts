// Runs several methods in turns on one thread. Their work is counted in ticks and not in time, so a run is repeatable.

import type { TickBudget } from './budget.js';
import type { Task } from './task.js';

export interface Method<Result> {
  /** It yields at the end of each turn, and returns undefined to drop out. */
  readonly task: Task<Result | undefined>;
  /** It gets a new slice before each turn. A task without a budget decides by itself when a turn ends. */
  readonly budget?: TickBudget;
  /**
   * How far the method has come, after so many turns. The lowest position has the next turn, and of equal ones that which
   * was started first. With `delay + work / share`, a method starts late and then gets work in proportion to its share.
   */
  position(turns: number): number;
}

export class Turns<Name, Result> {
  /** The turns that all methods have had together. */
  count = 0;
  private readonly running = new Map<Name, Method<Result> & { turns: number }>();

  constructor(private readonly ticksPerTurn = 100_000) {}

  /** Starts a method. One that ran under the same name is abandoned. */
  start(name: Name, method: Method<Result>): void {
    this.stop(name);
    this.running.set(name, { ...method, turns: 0 });
  }

  has(name: Name): boolean {
    return this.running.has(name);
  }

  stop(name: Name): void {
    this.running.get(name)?.task.return(undefined);
    this.running.delete(name);
  }

  /** Stops all methods, which lets them release what they hold. */
  stopAll(): void {
    for (const name of this.running.keys()) this.stop(name);
  }

  /** Runs until a method has a result, all have dropped out, or `isOver` says so. */
  *run(isOver = (): boolean => false): Task<Result | undefined> {
    while (this.running.size > 0 && !isOver()) {
      const [name, method] = [...this.running].reduce((a, b) =>
        b[1].position(b[1].turns) < a[1].position(a[1].turns) ? b : a,
      );
      method.budget?.startSlice(this.ticksPerTurn);
      method.turns++;
      this.count++;
      const step = method.task.next();
      if (step.done) this.running.delete(name);
      if (step.value !== undefined) return step.value;
      yield;
    }
    return undefined;
  }
}
