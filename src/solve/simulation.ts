// Runs replicas of the machine to their end, on the GPU or over threads.

import { delay } from '../base/abort.js';
import { sharedInts } from '../base/arrays.js';
import type { Formula } from '../cnf/formula.js';
import type { CpuBackend } from '../dynamics/engine.js';
import { machineSettings, stepsIn } from './options.js';
import { fallBackToCpu, isLarge, type Platform } from './platform.js';
import { type Entrant, race } from './race.js';
import { type ReplicaReport, runReplicas, type SimulationJob } from './replica-job.js';
import type { BackendName, Hooks, ReplicaResult, SimulateProgress, SimulateResult, SimulateSettings } from './types.js';

/** A GPU runs one replica more slowly than a core does, so it needs many to be worth anything. */
const GPU_REPLICAS_A_THREAD = 8;
/** Nodes times samples of the heuristic that take a core about as long as the GPU takes to start. */
const GPU_WORK_A_THREAD = 5e8;
const THREAD_DELAY_MS = 1;

function worthGpu({ formula, machine, replicas, lastStep }: SimulationJob, threads: number): boolean {
  const nodes = Math.min(formula.variableCount, formula.literals.length);
  const work = (replicas * nodes * lastStep) / machine.period;
  return replicas >= GPU_REPLICAS_A_THREAD * threads && work >= GPU_WORK_A_THREAD * threads;
}

class Tally {
  readonly results: ReplicaResult[] = [];
  lowest: ReplicaReport['lowest'];
  private solved = 0;
  private began = Number.POSITIVE_INFINITY;
  private ended = 0;

  constructor(
    readonly backend: BackendName,
    private readonly replicas: number,
    private readonly onProgress: Hooks<SimulateProgress>['onProgress'],
  ) {}

  get complete(): boolean {
    return this.results.length === this.replicas;
  }

  get wallSeconds(): number {
    return Math.max(0, this.ended - this.began) / 1000;
  }

  readonly record = ({ results, lowest, began, now }: ReplicaReport): void => {
    if (this.complete) return;
    for (const result of results) {
      this.results.push(result);
      if (result.solved) this.solved++;
    }
    if (lowest && !(this.lowest && this.lowest.replica < lowest.replica)) this.lowest = lowest;
    this.began = Math.min(this.began, began);
    this.ended = Math.max(this.ended, now);
    this.onProgress?.({ finished: this.results.length, solved: this.solved, replicas: this.replicas });
  };
}

async function runOnCpu(
  platform: Platform,
  job: SimulationJob & { backend: CpuBackend },
  threads: number,
  tally: Tally,
  signal: AbortSignal,
): Promise<void> {
  const shared = { ...job, next: sharedInts(1) };
  const entrant =
    (thread: number): Entrant<true> =>
    async (own) => {
      // The timer fires when this thread first pauses, so a short simulation is over before another one starts.
      if (thread > 0) await delay(THREAD_DELAY_MS, own);
      await (thread > 0 || isLarge(job.formula) ? platform.replicasInThread : runReplicas)(shared, own, tally.record);
      return tally.complete || undefined;
    };
  await race(
    Array.from({ length: Math.min(threads, job.replicas) }, (_, thread) => entrant(thread)),
    signal,
  );
}

export async function runSimulation(
  platform: Platform,
  formula: Formula,
  settings: SimulateSettings,
  { signal = new AbortController().signal, onProgress, onWarning }: Hooks<SimulateProgress>,
): Promise<SimulateResult> {
  const { heuristic, preset, seed, replicas } = settings;
  const job = { formula, machine: machineSettings(settings), replicas, lastStep: stepsIn(settings.time) };
  const threads = settings.threads ?? platform.cores();
  const required = settings.backend === 'webgpu';
  const cpuBackend = settings.backend === 'reference' ? 'reference' : 'cpu';
  const onGpu = required || (settings.backend === 'auto' && worthGpu(job, threads));
  let tally = new Tally(onGpu ? 'webgpu' : cpuBackend, replicas, onProgress);
  try {
    if (onGpu) {
      await platform.simulateOnGpu({ ...job, allowSoftware: required }, signal, tally.record).catch((error) => {
        fallBackToCpu(error, required, onWarning);
        tally = new Tally(cpuBackend, replicas, onProgress);
      });
    }
    if (tally.backend !== 'webgpu') await runOnCpu(platform, { ...job, backend: cpuBackend }, threads, tally, signal);
  } catch (error) {
    if (!signal.aborted || error !== signal.reason) throw error;
  }
  return {
    backend: tally.backend,
    heuristic,
    preset,
    seed,
    stepSeconds: job.machine.circuit.timeStep,
    maxSteps: job.lastStep,
    wallSeconds: tally.wallSeconds,
    interrupted: !tally.complete,
    replicas: tally.results.sort((a, b) => a.replica - b.replica),
    model: tally.lowest?.model,
  };
}
