// The settings and results of counting. They are part of the public API, so later releases must keep them.

import type { Statistics } from '../base/engine.js';

export type CountMethod = 'search' | 'bdd' | 'dual';
export type CountStatistics = Readonly<Partial<Record<CountMethod | 'hashing', Statistics>>>;

export interface CompileSettings {
  method: 'auto' | CountMethod;
  /** The variables to project on, in place of the formula's `c p show` lines. A circuit's inputs may be named. */
  project: readonly (number | string)[] | undefined;
  /** In seconds. */
  timeout: number | undefined;
  /** The most bytes for caches, BDDs and proofs. */
  memory: number | undefined;
}

export interface CountSettings extends CompileSettings {
  /** By literal, in place of the formula's `c p weight` lines. */
  weights: Readonly<Record<number, number | string>> | undefined;
  /** Whether to prove the count and check the proof. */
  certify: boolean;
  /** A file to write that proof to. It turns `certify` on. */
  proof: string | undefined;
  /** Whether to estimate the count by hashing. */
  approximate: boolean;
  /** The estimate is within a factor of 1 + `epsilon` of the count, with a probability of at least 1 - `delta`. */
  epsilon: number | undefined;
  delta: number | undefined;
  /** It decides the hashes. */
  seed: number;
}

export interface EnumerateSettings extends CompileSettings {
  /** The most cubes to give. */
  limit: number | undefined;
  /** Whether to give each model by itself. */
  full: boolean;
  /** The number of uniform samples to give in place of the cubes. */
  sample: number | undefined;
  seed: number;
}

/** The number is `count / denominator`, in lowest terms. Without weights the denominator is 1. */
export interface ModelCount {
  /** The competition's name: `p` is for projected, and `w` for weighted. */
  readonly type: 'mc' | 'pmc' | 'wmc' | 'pwmc';
  readonly status: 'SAT' | 'UNSAT';
  readonly count: bigint;
  readonly denominator: bigint;
  /** Present if the count was asked for, or certified, as an approximate one. */
  readonly approximate?: Approximation;
}

export interface Approximation {
  readonly epsilon: number;
  readonly delta: number;
  readonly seed: number;
  /** The count is exact, because the models were few or the exact counter was faster. */
  readonly exact: boolean;
  /** Present if a checked certificate replaces the file's projection by these variables. */
  readonly project?: readonly number[] | 'all';
}

export type CountResult = (
  | (ModelCount & { readonly method: CountMethod | 'cdcl' | 'hashing' })
  | { readonly status: 'UNKNOWN'; readonly reason: string }
) & { readonly certified: boolean; readonly wallSeconds: number; readonly statistics: CountStatistics };

/** How evenly the solved replicas are spread over the models. */
export interface Fairness {
  /** The number of models, in decimal digits. */
  readonly models: string;
  /** How many replicas reached each model, in descending order. Models that none reached are left out. */
  readonly hits: readonly number[];
  /** What `hits` would be for as many uniform draws: the median at each rank over many simulations. */
  readonly uniformHits: readonly number[];
  /** The pairs of replicas with the same model, and their mean number under uniform draws. */
  readonly collisions: number;
  readonly expectedCollisions: number;
  /** Pearson's statistic, or null if it is beyond the range of a number. */
  readonly chiSquare: number | null;
  /** The chance of a statistic at least as high under uniform draws, by simulation. */
  readonly p: number;
  /**
   * For each variable, with variable 1 at index 0: the fraction of all models, and of the solved replicas, in which it
   * is true.
   */
  readonly marginals: readonly number[];
  readonly frequencies: readonly number[];
  /** The variable whose frequency is least likely, and a bound on the chance that any is as far off. */
  readonly mostBiased: { readonly variable: number; readonly p: number } | null;
}

/** What a method finds: the number of models, or the sum of their weights as integers. */
export interface Total {
  readonly total: bigint;
  readonly method: CountMethod | 'cdcl';
  /** Weights can add up to 0 although there is a model. */
  readonly hasModel?: boolean;
}
