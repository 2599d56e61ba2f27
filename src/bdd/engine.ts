// The certifier. It looks for parity and counting arguments first, and then falls back on eliminating the variables.

import type { Engine, Statistics, Verdict } from '../base/engine.js';
import type { Task } from '../base/task.js';
import type { Formula } from '../cnf/formula.js';
import type { ProofLog } from '../proof/proof-log.js';
import { eliminate } from './elimination/tournament.js';
import { type BddSettings, Job } from './job.js';
import { decideByStructure } from './structure/decide.js';

export class BddEngine implements Engine {
  private readonly job: Job;
  private readonly task: Task<Verdict>;

  constructor(formula: Formula, settings: BddSettings, proof?: ProofLog) {
    this.job = new Job(formula, settings, proof);
    this.task = this.solve();
  }

  get work(): number {
    return this.job.fuel.work;
  }

  get priority(): number {
    return this.job.priority;
  }

  run(ticks: number): Verdict | undefined {
    this.job.fuel.refill(ticks);
    const step = this.task.next();
    return step.done ? step.value : undefined;
  }

  statistics(): Statistics {
    return { ...this.job.counters, peakNodes: this.job.peakNodes };
  }

  private *solve(): Task<Verdict> {
    const { job } = this;
    let verdict = job.allows('parity') || job.allows('cardinality') ? yield* decideByStructure(job) : undefined;
    if (job.allows('bucket') || job.allows('scan')) verdict ??= yield* eliminate(job);
    const reason = job.outgrewBudget
      ? `the BDDs outgrew the budget of ${job.settings.nodes} nodes (--bdd-nodes)`
      : `no ${job.settings.strategy} argument refutes the formula`;
    return verdict ?? { status: 'UNKNOWN', reason };
  }
}
