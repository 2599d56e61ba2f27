// The certifier. Most formulas outgrow any node budget, and a proof costs several times the operations it justifies.
// So a first pass only decides, and a second one writes the proof, or keeps what a model needs.

import type { Engine, Statistics, Verdict } from '../base/engine.js';
import type { Task } from '../base/task.js';
import type { Formula } from '../cnf/formula.js';
import type { ProofLog } from '../proof/proof-log.js';
import { BucketElimination } from './buckets.js';
import { NodeBudgetExceeded } from './node-store.js';
import type { Fuel } from './operations.js';
import { Workspace } from './workspace.js';

export class BddEngine implements Engine {
  /** Whether the first pass has ended, so that an answer is only a matter of time. */
  decided = false;
  private granted = 0;
  private readonly fuel: Fuel = { ticks: 0 };
  private readonly task: Task<Verdict>;
  private pass: { workspace: Workspace; elimination: BucketElimination } | undefined;

  constructor(
    private readonly formula: Formula,
    private readonly nodeBudget: number,
    private readonly proof?: ProofLog,
  ) {
    this.task = this.solve();
  }

  get work(): number {
    return this.granted - this.fuel.ticks;
  }

  run(ticks: number): Verdict | undefined {
    this.granted = this.work + ticks;
    this.fuel.ticks = ticks;
    try {
      const step = this.task.next();
      return step.done ? step.value : undefined;
    } catch (error) {
      if (!(error instanceof NodeBudgetExceeded)) throw error;
      return { status: 'UNKNOWN', reason: `the BDDs outgrew the budget of ${this.nodeBudget} nodes (--bdd-nodes)` };
    }
  }

  statistics(): Statistics {
    return {
      eliminated: Math.max(0, (this.pass?.elimination.variable ?? 0) - 1),
      peakNodes: this.pass?.workspace.store.peak ?? 0,
    };
  }

  private *solve(): Task<Verdict> {
    const satisfiable = yield* this.startPass(false).run();
    this.decided = true;
    if (satisfiable) {
      const elimination = this.startPass(true);
      yield* elimination.run();
      return { status: 'SAT', model: elimination.model() };
    }
    if (this.proof) yield* this.startPass(false, this.proof).run();
    return { status: 'UNSAT' };
  }

  private startPass(forModel: boolean, proof?: ProofLog): BucketElimination {
    const workspace = new Workspace(this.formula, this.nodeBudget, this.fuel, proof);
    this.pass = { workspace, elimination: new BucketElimination(workspace, forModel) };
    return this.pass.elimination;
  }
}
