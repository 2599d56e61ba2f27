// Conflict-driven clause learning: the search loop.

import type { Engine, Statistics, Verdict } from '../base/engine.js';
import type { Formula } from '../cnf/formula.js';
import { variableOf } from '../cnf/literal.js';
import type { Model } from '../cnf/model.js';
import type { ProofLog } from '../proof/proof-log.js';
import { Analyzer } from './analyze.js';
import { NO_CLAUSE } from './arena.js';
import { decide } from './decide.js';
import { load } from './load.js';
import { propagate } from './propagate.js';
import { Reducer } from './reduce.js';
import { Restarter } from './restart.js';
import { Solver } from './solver.js';

export class CdclEngine implements Engine {
  private readonly solver: Solver;
  private readonly analyzer: Analyzer;
  private readonly restarter: Restarter;
  private readonly reducer: Reducer;
  private readonly refutedByInput: boolean;
  private provedUnits = 0;
  private pastTicks = 0;

  /** `phases` are the values that decisions try first. */
  constructor(formula: Formula, proof?: ProofLog, phases?: Model) {
    this.solver = new Solver(formula, proof);
    if (phases) this.solver.phases.set(phases);
    this.analyzer = new Analyzer(this.solver);
    this.restarter = new Restarter(this.solver);
    this.reducer = new Reducer(this.solver);
    this.refutedByInput = !load(this.solver, formula);
  }

  get work(): number {
    return this.pastTicks + this.solver.ticks;
  }

  run(ticks: number): Verdict | undefined {
    const { solver, restarter, reducer } = this;
    if (this.refutedByInput) return { status: 'UNSAT' };
    this.pastTicks = this.work;
    for (solver.ticks = 0; solver.ticks < ticks; ) {
      const conflict = propagate(solver);
      if (solver.level === 0) this.proveUnits();
      if (conflict !== NO_CLAUSE) {
        solver.conflicts++;
        if (solver.level === 0) {
          solver.tracer?.deriveEmpty(conflict);
          return { status: 'UNSAT' };
        }
        restarter.observe(this.analyzer.learn(conflict));
      } else if (solver.assigned === solver.variableCount) return { status: 'SAT', model: this.model() };
      else if (reducer.reducing()) reducer.reduce();
      else if (restarter.restarting()) restarter.restart();
      else decide(solver);
    }
    return undefined;
  }

  statistics(): Statistics {
    const { conflicts, propagations } = this.solver;
    return { conflicts, propagations, restarts: this.restarter.restarts, reductions: this.reducer.reductions };
  }

  private proveUnits(): void {
    const { tracer, trail, reasons, assigned } = this.solver;
    if (tracer === undefined) return;
    for (; this.provedUnits < assigned; this.provedUnits++) {
      const literal = trail[this.provedUnits];
      const reason = reasons[variableOf(literal)];
      if (reason !== NO_CLAUSE) tracer.deriveUnit(literal, reason);
    }
  }

  private model(): Model {
    const { values, phases } = this.solver;
    return phases.map((_, variable) => (values[2 * variable] > 0 ? 1 : 0));
  }
}
