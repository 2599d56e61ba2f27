// One thread's part of a simulation. Threads take replicas from a shared counter, so they finish together however
// unequal the replicas are.

import { Pacer } from '../base/task.js';
import { Compaction } from '../cnf/compact.js';
import type { Formula } from '../cnf/formula.js';
import type { Model } from '../cnf/model.js';
import { type CpuBackend, createIntegrator } from '../dynamics/engine.js';
import { buildMachine, type MachineSettings } from '../dynamics/machine.js';
import { bitsOf, countersOf, type ReplicaRun } from '../dynamics/replica.js';
import { checkedModel } from './outcome.js';
import type { ReplicaRunner } from './platform.js';
import type { ReplicaResult } from './types.js';

export interface SimulationJob {
  readonly formula: Formula;
  readonly machine: MachineSettings;
  readonly replicas: number;
  readonly lastStep: number;
}

export interface ReplicaJob extends SimulationJob {
  readonly backend: CpuBackend;
  /** One shared word: the next replica that no thread has taken. */
  readonly next: Int32Array;
}

export interface ReplicaReport {
  /** The replicas finished since the last report. */
  readonly results: readonly ReplicaResult[];
  /** The model of the lowest solved replica so far, if that has changed. */
  readonly lowest?: { readonly replica: number; readonly model: Model };
  /** When this thread began to integrate, and the time of the report, in milliseconds on a clock that all share. */
  readonly began: number;
  readonly now: number;
}

function now(): number {
  return performance.timeOrigin + performance.now();
}

/** Checks the models of finished replicas, and gathers their results into reports. It starts the clock. */
export class Reporter {
  private readonly began = now();
  private results: ReplicaResult[] = [];
  private lowest: ReplicaReport['lowest'];
  private lowestReplica = Number.POSITIVE_INFINITY;

  constructor(
    private readonly compaction: Compaction,
    private readonly onReport: (report: ReplicaReport) => void,
  ) {}

  add(run: ReplicaRun): void {
    const { replica } = run;
    const model = run.model && checkedModel(this.compaction, run.model, 'dynamics');
    this.results.push({ replica, solved: model !== undefined, ...countersOf(run) });
    if (model === undefined || replica > this.lowestReplica) return;
    this.lowest = { replica, model };
    this.lowestReplica = replica;
  }

  flush(): void {
    const { results, lowest, began } = this;
    this.results = [];
    this.lowest = undefined;
    this.onReport({ results, lowest, began, now: now() });
  }
}

const SLICE = 200_000;

export const runReplicas: ReplicaRunner = async (job, signal, onReport) => {
  const compaction = new Compaction(job.formula);
  const integrator = createIntegrator(buildMachine(compaction.formula, job.machine), job.backend);
  const reporter = new Reporter(compaction, onReport);
  const pacer = new Pacer(signal);
  try {
    for (let replica = Atomics.add(job.next, 0, 1); replica < job.replicas; replica = Atomics.add(job.next, 0, 1)) {
      integrator.start(replica);
      do {
        if (pacer.due) reporter.flush();
        await pacer.breathe();
        integrator.advance(job.lastStep, SLICE);
      } while (integrator.energy > 0 && integrator.steps < job.lastStep);
      const model = integrator.energy === 0 ? bitsOf(integrator.voltages()) : undefined;
      reporter.add({ ...countersOf(integrator), replica, model });
    }
  } finally {
    reporter.flush();
  }
};
