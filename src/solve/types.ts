// The settings and results of `solve` and `simulate`. These are public: what is here stays in later releases.

import type { Statistics } from '../base/engine.js';
import type { Model } from '../cnf/model.js';
import type { ReplicaCounters } from '../dynamics/replica.js';

export type EngineName = 'dynamics' | 'cdcl' | 'bdd';
export type BackendName = 'cpu' | 'webgpu' | 'reference';

export interface Hooks<Progress> {
  /** Ends the work within a second. The call then returns what it has. */
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
  /** Gets one line for each thing that did not go as planned, such as a GPU that could not be used. */
  onWarning?: (message: string) => void;
}

export interface MachineChoice {
  /** Where the dynamics run. `auto` takes a hardware GPU when the work is worth its start-up. */
  backend: 'auto' | BackendName;
  preset: 'paper' | 'fast';
  seed: number;
  /** The most cores to keep busy. */
  threads: number | undefined;
}

export interface SolveSettings extends MachineChoice {
  engine: 'auto' | EngineName;
  /** In seconds. */
  timeout: number | undefined;
  /** A file to write the LRAT proof to, if the answer is UNSAT. */
  proof: string | undefined;
  /** Whether to check the proof before answering UNSAT. Models are always checked. */
  certify: boolean;
  /** The most nodes that the BDD engine may hold. */
  bddNodes: number;
}

export type StatisticsByEngine = Readonly<Partial<Record<EngineName, Statistics>>>;

interface Effort {
  readonly wallSeconds: number;
  /** The fewest false clauses that any replica has had. Absent if the dynamics have not run. */
  readonly bestEnergy?: number;
  /** The counters of each engine that has run, over all threads. */
  readonly statistics: StatisticsByEngine;
}

export interface SolveProgress extends Effort {
  /** The formula is refuted, and the proof is being checked or written. */
  readonly certifying: boolean;
}

/** `engine` is the one that won, and `backend` is where the dynamics ran if they did. */
export type Answer =
  | { readonly status: 'SAT'; readonly engine: EngineName; readonly backend?: BackendName; readonly model: Model }
  | { readonly status: 'UNSAT'; readonly engine: EngineName }
  | { readonly status: 'UNKNOWN'; readonly reason: string };

export type SolveResult = Answer &
  Effort & {
    /** Whether the model or the proof passed its check. It is false for UNKNOWN, and for UNSAT without `certify`. */
    readonly certified: boolean;
  };

export interface SimulateSettings extends MachineChoice {
  heuristic: 'tmb';
  /** The simulated time of each replica: seconds, or text with a unit such as `0.11ms`. */
  time: number | string;
  replicas: number;
}

export interface SimulateProgress {
  readonly finished: number;
  readonly solved: number;
  readonly replicas: number;
}

export interface ReplicaResult extends ReplicaCounters {
  /** Its number, from 0. With the seed, it decides the trajectory. */
  readonly replica: number;
  /** Whether it reached a model, which was then checked against the input. */
  readonly solved: boolean;
}

export interface SimulateResult extends Readonly<Pick<SimulateSettings, 'heuristic' | 'preset' | 'seed'>> {
  readonly backend: BackendName;
  /** The simulated time of one step. */
  readonly stepSeconds: number;
  /** The step at which a replica stops if it has no model. */
  readonly maxSteps: number;
  /** The wall time of the integration alone. */
  readonly wallSeconds: number;
  /** If true, `replicas` holds only those that had finished. */
  readonly interrupted: boolean;
  readonly replicas: readonly ReplicaResult[];
  /** That of the lowest solved replica. */
  readonly model?: Model;
}
