// Glue-based restarts (Audemard and Simon), with moving averages (Biere and Fröhlich): when recent clauses are worse
// than usual, the decisions are a poor start. Levels that would be decided again at once are kept (van der Tak,
// Ramos and Heule).

import { variableOf } from '../cnf/literal.js';
import { nextDecision } from './decide.js';
import type { Solver } from './solver.js';

const RECENT_WINDOW = 33;
const USUAL_WINDOW = 10_000;
const MARGIN = 1.1;
const FEWEST_CONFLICTS = 20;

export class Restarter {
  restarts = 0;
  private recentGlue = 0;
  private usualGlue = 0;
  private earliest = FEWEST_CONFLICTS;

  constructor(private readonly solver: Solver) {}

  /** Until a window is full, its average is the plain mean. */
  observe(glue: number): void {
    const { conflicts } = this.solver;
    this.recentGlue += (glue - this.recentGlue) / Math.min(conflicts, RECENT_WINDOW);
    this.usualGlue += (glue - this.usualGlue) / Math.min(conflicts, USUAL_WINDOW);
  }

  restarting(): boolean {
    return this.solver.conflicts >= this.earliest && this.recentGlue > MARGIN * this.usualGlue;
  }

  restart(): void {
    const { solver } = this;
    const { trail, decisions } = solver;
    const { score } = solver.order;
    const next = score[nextDecision(solver)];
    let kept = 0;
    while (kept < solver.level && score[variableOf(trail[decisions.items[kept]])] > next) kept++;
    solver.backtrack(kept);
    this.restarts++;
    this.earliest = solver.conflicts + FEWEST_CONFLICTS;
  }
}
