// The settings and results of `solve`, `core` and `check`. These are public: what is here stays in later releases.

import type { Statistics } from '../base/engine.js';
import type { Model } from '../cnf/model.js';
import type { ModelCount } from '../count/types.js';
import type { ProofFormat } from '../proof/formats.js';

export type LocalSearchName = 'walksat' | 'probsat' | 'paws';
export type EngineName = 'dynamics' | 'cdcl' | 'bdd' | LocalSearchName;
export type BackendName = 'cpu' | 'webgpu' | 'reference';

export interface Hooks<Progress> {
  /** Ends the work within a second. The call then returns what it has. */
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
  /** Gets one line for each thing that did not go as planned, such as a GPU that could not be used. */
  onWarning?: (message: string) => void;
}

export interface MachineChoice {
  preset: 'paper' | 'fast';
  seed: number;
  /** The most cores to keep busy. */
  threads: number | undefined;
}

export interface LocalSearchSettings {
  /** A walk gives up after this many flips. */
  maxFlips?: number;
  /** WalkSAT. */
  noise?: number;
  /** probSAT. */
  cb?: number;
  eps?: number;
  /** PAWS. */
  maxInc?: number;
  pFlat?: number;
}

export interface SolveSettings extends MachineChoice, LocalSearchSettings {
  /** `auto` is the dynamics, CDCL and the BDD engine together. */
  engine: 'auto' | EngineName;
  /** Where the dynamics run. `auto` takes a hardware GPU when the work is worth its start-up. */
  backend: 'auto' | BackendName;
  /** In seconds. */
  timeout: number | undefined;
  /** A file to write the proof to, if the answer is UNSAT. */
  proof: string | undefined;
  /** Text LRAT by default, or DRAT if the file's name ends so. */
  proofFormat: ProofFormat | undefined;
  /** Whether to check the proof before answering UNSAT. Models are always checked. */
  certify: boolean;
  /** The most nodes that the BDD engine may hold. */
  bddNodes: number;
  /** What the BDD engine tries. */
  strategy: 'auto' | 'parity' | 'cardinality' | 'bucket' | 'scan';
  ordering: 'auto' | 'input' | 'mcs' | 'force' | 'bisection';
  /** The variables of the BDDs from the top down, in place of `ordering`. Those left out follow by number. */
  order: readonly number[] | undefined;
}

export interface CoreSettings extends Pick<SolveSettings, 'timeout' | 'threads' | 'seed' | 'bddNodes'> {
  engine: 'auto' | 'cdcl' | 'bdd';
  minimal: boolean;
}

/** `clauses` are numbers from 1, in ascending order. `reason` says why a core that was to be minimal may not be. */
export type CoreResult =
  | {
      readonly status: 'UNSAT';
      readonly clauses: readonly number[];
      readonly minimal: boolean;
      readonly reason?: string;
    }
  | { readonly status: 'SAT' }
  | { readonly status: 'UNKNOWN'; readonly reason: string };

export type CheckResult =
  | { readonly verified: true; readonly kind: 'model' }
  | { readonly verified: true; readonly kind: 'proof'; readonly format: ProofFormat | 'pbip' }
  | ({ readonly verified: true; readonly kind: 'count' } & ModelCount)
  | { readonly verified: false; readonly reason: string };

export type StatisticsByEngine = Readonly<Partial<Record<EngineName, Statistics>>>;

interface Effort {
  readonly wallSeconds: number;
  /** The fewest false clauses that any replica or walk has had. Absent if none has run. */
  readonly bestEnergy?: number;
  /** The counters of each engine that has run, over all threads. */
  readonly statistics: StatisticsByEngine;
}

export interface SolveProgress extends Effort {
  /** The formula is refuted, and the proof is being checked or written. */
  readonly certifying: boolean;
}

interface Winner {
  readonly engine: EngineName;
  /** Where the dynamics ran, if they won. */
  readonly backend?: BackendName;
  /** That of the BDD engine, if it won. */
  readonly strategy?: string;
}

export type Answer =
  | (Winner & { readonly status: 'SAT'; readonly model: Model })
  | (Winner & { readonly status: 'UNSAT' })
  | { readonly status: 'UNKNOWN'; readonly reason: string };

export type SolveResult = Answer &
  Effort & {
    /** Whether the model or the proof passed its check. It is false for UNKNOWN, and for UNSAT without `certify`. */
    readonly certified: boolean;
  };

/** The clauses have no model in which all of `failedAssumptions` are true. */
export type IncrementalAnswer =
  | { readonly status: 'SAT'; readonly model: Model }
  | { readonly status: 'UNSAT'; readonly failedAssumptions: readonly number[] }
  | { readonly status: 'UNKNOWN'; readonly reason: string };

export type IncrementalResult = IncrementalAnswer & Omit<Effort, 'bestEnergy'>;
