// The settings and results of `solve` and `simulate`. These are public: what is here stays in later releases.

import type { Statistics } from '../base/engine.js';
import type { Model } from '../cnf/model.js';
import type { Fairness, ModelCount } from '../count/types.js';
import type { FlipProbability } from '../dynamics/heuristic.js';
import type { Counts, ReplicaCounters } from '../dynamics/replica.js';
import type { Trace } from '../dynamics/trace.js';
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

export type HeuristicName = 'tmb' | 'weighted' | 'brw' | 'brw-linear' | 'anneal' | 'langevin' | 'none';
export type Family = 'uniform' | 'scale-free';

/** A number in the base unit, or text with a prefix and a unit: `0.11ms`, `31k`, `49fF`. */
export type Quantity = number | string;

/** What a stateful heuristic sees at each sample. The arrays are its own. */
export interface Sample extends Counts {
  readonly step: number;
  /** Simulated, in seconds. */
  readonly time: number;
  readonly energy: number;
}

export interface ReplicaContext {
  readonly replica: number;
  readonly variables: number;
  /** The simulated time of the whole run, in seconds. */
  readonly duration: number;
  /** From 0 up to 1, decided by the seed and the replica. */
  readonly random: () => number;
}

export interface StatefulHeuristic {
  readonly name?: string;
  /** Called once for each replica. The function that it returns gives the variables to drive at each sample. */
  start(context: ReplicaContext): (sample: Sample) => Iterable<number> | undefined;
}

export interface Gains {
  /** TMB, and the weighted heuristic. */
  makeGain: number;
  breakGain: number;
  /** The rises of the clause weights from one relaxation to the next. */
  weightMemory: number;
  /** BRW. */
  pInit: number;
  pStep: number;
  /** Anneal. */
  pStart: number;
  pEnd: number;
  /** Langevin noise, in clauses. */
  temperature: number;
}

export interface SimulateSettings extends MachineChoice, Partial<Gains> {
  backend: 'auto' | BackendName | 'gpujs';
  heuristic: HeuristicName | FlipProbability | StatefulHeuristic;
  /** The simulated time of each replica. */
  time: Quantity;
  replicas: number;
  /** Runs the replica with this number, and no other. */
  replica: number | undefined;
  /** Which of the paper's gains are the defaults. `auto` looks at the degrees of the variables. */
  family: 'auto' | Family;
  resistance: Quantity;
  capacitance: Quantity;
  dt: Quantity;
  flipResistance: Quantity | undefined;
  /** The conductance with which one clause pulls at a node, in units of 1 / `resistance`. */
  coupling: number | undefined;
  /** A whole number of steps, or a time. */
  period: Quantity | undefined;
  hold: Quantity | undefined;
  /** Random voltages, random rails, one voltage from 0 to 1, or one for each variable after an unused entry 0. */
  start: 'uniform' | 'bits' | number | ArrayLike<number>;
  /** Whether to compare the models that the replicas reach with the uniform distribution. */
  fairness: boolean;
  trace: boolean;
  /** The variables whose voltages are traced. Naming any turns `trace` on. */
  nodes: readonly number[] | undefined;
  /** The most samples in a trace. */
  tracePoints: number | undefined;
}

/** The values that a simulation ran with: SI units, `period` and `hold` in steps, and the gains of its heuristic. */
export interface Parameters extends Readonly<Partial<Gains>> {
  readonly family: Family;
  readonly resistance: number;
  readonly capacitance: number;
  readonly dt: number;
  readonly flipResistance: number;
  readonly coupling: number;
  readonly period: number;
  readonly hold: number;
  readonly start: 'uniform' | 'bits' | 'given' | number;
}

export interface SimulateProgress {
  readonly finished: number;
  readonly solved: number;
  readonly replicas: number;
  /** From 0 to 1. */
  readonly fraction: number;
  /** The lowest present energy of the replicas that are under way. */
  readonly energy?: number;
}

export interface Success {
  readonly successRate: number;
  /** The simulated seconds and the flips to find a model with probability 0.99. Null if no replica found one. */
  readonly timeToSolution: number | null;
  readonly flipsToSolution: number | null;
}

export interface ReplicaResult extends ReplicaCounters {
  /** Its number, from 0. With the seed, it decides the trajectory. */
  readonly replica: number;
  /** Whether it reached a model, which was then checked against the input. */
  readonly solved: boolean;
}

export interface SimulateResult extends Success, Readonly<Pick<SimulateSettings, 'preset' | 'seed'>> {
  readonly backend: BackendName | 'gpujs';
  /** Its name; `custom` for a user's heuristic that has none. */
  readonly heuristic: string;
  readonly parameters: Parameters;
  /** The simulated time of one step. */
  readonly stepSeconds: number;
  /** The step at which a replica stops if it has no model. */
  readonly maxSteps: number;
  /** The wall time of the integration alone. */
  readonly wallSeconds: number;
  /** If true, `replicas` holds only those that had finished. */
  readonly interrupted: boolean;
  readonly replicas: readonly ReplicaResult[];
  /** After an interruption: replicas that were under way, as last seen. They have traces too. */
  readonly unfinished?: readonly ReplicaResult[];
  /** That of the lowest solved replica. */
  readonly model?: Model;
  readonly traces?: readonly Trace[];
  readonly fairness?: Fairness;
}
