// What the portfolio and the simulator need of the machine that they run on. src/node provides it for Node.

import { SpinsatError } from '../base/errors.js';
import type { Formula } from '../cnf/formula.js';
import { GpuUnavailable } from '../dynamics/webgpu/device.js';
import type { ByteSink } from '../proof/lrat-writer.js';
import type { GpuSearchJob, GpuSimulationJob } from './gpu-jobs.js';
import type { LaneJob, LaneProgress, Outcome } from './outcome.js';
import type { ReplicaJob, ReplicaReport } from './replica-job.js';

/**
 * Work that may run here, in a thread or in another process, so all three types are plain data. After an abort it
 * rejects with the signal's reason, and has stopped by then.
 */
export type Runner<Job, Progress, Result> = (
  job: Job,
  signal: AbortSignal,
  onProgress: (progress: Progress) => void,
) => Promise<Result>;

export type LaneRunner = Runner<LaneJob, LaneProgress, Outcome>;
export type ReplicaRunner = Runner<ReplicaJob, ReplicaReport, void>;
export type OpenDraft = (path: string) => ByteSink;

/** A proof file that appears whole or not at all. Engines write drafts, and the winner's is committed. */
export interface ProofTarget {
  /** Drafts are named by this and an engine's name. */
  readonly draftStem: string;
  commit(draft: string, signal: AbortSignal): Promise<void>;
  /** Removes the drafts that are left. */
  close(): void;
}

export interface Platform {
  cores(): number;
  /** Refuses a path that cannot be written, or that `formula` was read from. */
  proofTarget(path: string, formula: Formula): ProofTarget;
  readonly openDraft: OpenDraft;
  readonly laneInThread: LaneRunner;
  readonly replicasInThread: ReplicaRunner;
  /** These two reject with `GpuUnavailable` where the CPU could take over. */
  readonly searchOnGpu: Runner<GpuSearchJob, LaneProgress, Outcome>;
  readonly simulateOnGpu: Runner<GpuSimulationJob, ReplicaReport, void>;
}

const LARGE = 1_000_000;

/** Setting up an engine for such a formula takes too long to sit out an abort, so it is done in a thread. */
export function isLarge(formula: Formula): boolean {
  return formula.literals.length + formula.clauseCount > LARGE;
}

/** Deals with a failure of the GPU: one line of warning if the CPU may take over, and otherwise an error. */
export function fallBackToCpu(error: unknown, required: boolean, onWarning?: (message: string) => void): void {
  if (!(error instanceof GpuUnavailable)) throw error;
  if (required) throw new SpinsatError(`${error.message}; --backend cpu needs no GPU`);
  onWarning?.(`${error.message}; the dynamics run on the CPU`);
}
