// The search alternates between two modes (Oh; Biere). Focused mode restarts often and follows the latest conflicts,
// which suits refutations. Stable mode restarts seldom and holds on to its best assignment, which suits models. A
// stable turn gets as much work as the focused one before it.

import { offerAll } from './decide.js';
import type { Solver } from './solver.js';
import { stretched } from './tuning.js';

export class Modes {
  private turns = 1;
  private beganAt = 0;
  private lastConflict: number;
  private lastTick = Number.POSITIVE_INFINITY;

  constructor(private readonly solver: Solver) {
    this.lastConflict = solver.uses('stable') ? solver.tuning.interval : Number.POSITIVE_INFINITY;
    solver.isStable = !solver.uses('focused');
  }

  /** `ticks` are those of the search alone. */
  switching(ticks: number): boolean {
    return this.solver.isStable ? ticks >= this.lastTick : this.solver.conflicts >= this.lastConflict;
  }

  /** Precondition: the level is 0. */
  switch(ticks: number): void {
    const { solver } = this;
    solver.isStable = !solver.isStable;
    offerAll(solver);
    if (solver.isStable) this.lastTick = 2 * ticks - this.beganAt;
    else this.lastConflict = solver.conflicts + solver.tuning.interval * stretched(++this.turns, 4);
    this.beganAt = ticks;
    solver.count('modes');
  }
}
