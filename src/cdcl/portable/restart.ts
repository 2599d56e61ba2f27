// Restarts. A restart undoes the decisions and keeps what was learned, so that the search can leave a poor start.
// Focused mode restarts when the recent learned clauses have a higher glue than usual (Audemard and Simon), as measured
// by a fast and a slow exponential moving average (Biere and Fröhlich). Stable mode restarts after Luby's sequence. Both
// reuse the trail (van der Tak, Ramos and Heule): they keep the levels whose decisions would be made again at once.

import { nextVariable } from './decide.js';
import { type Variable, variableOf } from './literal.js';
import { Luby } from './luby.js';
import type { Int } from './memory.js';
import { Counter } from './names.js';
import type { Solver } from './solver.js';

const FAST_WINDOW = 33;
const SLOW_WINDOW = 100_000;
/** Focused mode restarts when the fast average exceeds the slow one by this factor. */
const MARGIN = 1.1;
const MAX_LUBY = 1024;

export class Restarter {
  private observed: number = 0;
  private fastGlue: number = 0;
  private slowGlue: number = 0;
  /** There is no restart before this number of conflicts. */
  private earliest: number = 0;
  private readonly luby: Luby = new Luby(MAX_LUBY);

  constructor(private readonly solver: Solver) {}

  /** Adds a learned clause's glue to both averages. Until its window is full, an average is the plain mean. */
  observe(glue: number): void {
    if (this.solver.isStable) return;
    this.observed++;
    this.fastGlue += (glue - this.fastGlue) / Math.min(this.observed, FAST_WINDOW);
    this.slowGlue += (glue - this.slowGlue) / Math.min(this.observed, SLOW_WINDOW);
  }

  restarting(): boolean {
    const solver = this.solver;
    return solver.conflicts >= this.earliest && (solver.isStable || this.fastGlue > MARGIN * this.slowGlue);
  }

  /** The first `assumed` levels hold the assumptions, and are never undone. */
  restart(assumed: Int): void {
    const solver = this.solver;
    const nextRank = this.rankOf(nextVariable(solver));
    let kept = assumed;
    while (kept < solver.level && this.rankOf(variableOf(solver.decisionOf(kept + 1))) > nextRank) kept++;
    solver.backtrack(kept);
    solver.count(Counter.restarts);
    if (solver.isStable) this.luby.advance();
    this.schedule();
  }

  /** Starts Luby's sequence again. It is called after each switch of mode. */
  reset(): void {
    this.luby.reset();
    this.schedule();
  }

  private rankOf(variable: Variable): number {
    const solver = this.solver;
    return solver.isStable ? solver.scores.heap.scores[variable] : solver.queue.stamps[variable];
  }

  private schedule(): void {
    const solver = this.solver;
    const focusedGap = Math.ceil(Math.log10(solver.counters[Counter.restarts] + 10));
    this.earliest = solver.conflicts + (solver.isStable ? solver.interval * this.luby.value : focusedGap);
  }
}
