// When the techniques of this folder run, and for how long: at growing distances in conflicts, each with a part of the
// work that the search has done since its last turn. So none can take over, whatever the formula.

import type { Task } from '../../base/task.js';
import type { Analyzer } from '../analyze.js';
import { offerAll } from '../decide.js';
import { collect, settle, sweep } from '../root.js';
import type { Solver } from '../solver.js';
import type { Tiers } from '../tiers.js';
import { stretched } from '../tuning.js';
import { Eliminator } from './eliminate.js';
import { Prober } from './probe.js';
import { substitute } from './substitute.js';
import { Vivifier } from './vivify.js';

const EFFORT = { probe: 0.02, low: 0.06, middle: 0.06, high: 0.01, essential: 0.03, eliminate: 0.1 } as const;
/** Elimination pays at once on most circuits, so it need not wait for the search to have earned this much. */
const ELIMINATION_ADVANCE = { aWord: 40, most: 100_000_000 } as const;
/** The first pauses, in intervals. */
const PAUSE = { probing: 2, elimination: 2 } as const;

export class Simplifier {
  private readonly prober: Prober;
  private readonly vivifier: Vivifier;
  private readonly eliminator: Eliminator;
  private readonly due = { probing: 0, elimination: 0 };
  /** The search's ticks at the last turn. */
  private readonly last = { probing: 0, elimination: 0 };

  constructor(
    private readonly solver: Solver,
    analyzer: Analyzer,
    private readonly tiers: Tiers,
  ) {
    this.prober = new Prober(solver, analyzer);
    this.vivifier = new Vivifier(solver, analyzer.explainer);
    this.eliminator = new Eliminator(solver);
    this.due.probing = this.due.elimination = solver.tuning.interval;
  }

  simplifying(): boolean {
    return this.solver.conflicts >= Math.min(this.due.probing, this.due.elimination);
  }

  /** `ticks` are those of the search alone. Precondition: the solver has settled at level 0. */
  *simplify(ticks: number): Task<void> {
    const { solver, due, last } = this;
    const kind = solver.conflicts >= due.probing ? 'probing' : 'elimination';
    const earned = ticks - last[kind];
    last[kind] = ticks;
    due[kind] = solver.conflicts + PAUSE[kind] * solver.tuning.interval * stretched(solver.count(`${kind}Rounds`), 2);
    yield* kind === 'probing' ? this.probe(earned) : this.eliminate(earned);
    if (settle(solver)) offerAll(solver);
  }

  /** Returns false if the formula is refuted. */
  private tidy(): boolean {
    if (!settle(this.solver)) return false;
    sweep(this.solver);
    collect(this.solver);
    return true;
  }

  private *probe(earned: number): Task<void> {
    const { solver } = this;
    if (solver.uses('substitute') && this.tidy()) substitute(solver);
    if (solver.uses('probe') && this.tidy()) yield* this.prober.probe(EFFORT.probe * earned);
    if (!solver.uses('vivify')) return;
    const { low, middle } = this.tiers;
    const tiers = [
      [[1, low], EFFORT.low],
      [[low + 1, middle], EFFORT.middle],
      [[middle + 1, Number.POSITIVE_INFINITY], EFFORT.high],
      [[0, 0], EFFORT.essential],
    ] as const;
    for (const [glues, effort] of tiers) if (settle(solver)) yield* this.vivifier.vivify(glues, effort * earned);
  }

  private *eliminate(earned: number): Task<void> {
    const { solver, eliminator } = this;
    if (!(solver.uses('eliminate') || solver.uses('subsume')) || !eliminator.hasWork) return;
    sweep(solver);
    const advance = Math.min(ELIMINATION_ADVANCE.aWord * solver.arena.length, ELIMINATION_ADVANCE.most);
    yield* eliminator.eliminate(EFFORT.eliminate * earned + advance / solver.counters.eliminationRounds);
  }
}
