// The settings and results of counting. These are public: what is here stays in later releases.

import type { Statistics } from '../base/engine.js';

export type CountMethod = 'search' | 'bdd';
export type CountStatistics = Readonly<Partial<Record<CountMethod, Statistics>>>;

export interface CompileSettings {
  method: 'auto' | CountMethod;
  /** The variables to project on, in place of the formula's `c p show` lines. */
  project: readonly number[] | undefined;
  /** In seconds. */
  timeout: number | undefined;
  /** In bytes, for the tables of the methods. */
  memory: number | undefined;
}

export interface CountSettings extends CompileSettings {
  /** By literal, in place of the formula's `c p weight` lines. */
  weights: Readonly<Record<number, number | string>> | undefined;
  /** Whether to prove the count and check the proof. */
  certify: boolean;
  /** A file to write that proof to. It turns `certify` on. */
  proof: string | undefined;
}

export interface EnumerateSettings extends CompileSettings {
  /** The most cubes to give. */
  limit: number | undefined;
  /** Whether to give each model by itself. */
  full: boolean;
  /** So many uniform samples, in place of the cubes. */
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
}

export type CountResult = (
  | (ModelCount & { readonly method: CountMethod | 'cdcl' })
  | { readonly status: 'UNKNOWN'; readonly reason: string }
) & { readonly certified: boolean; readonly wallSeconds: number; readonly statistics: CountStatistics };

/** How evenly the solved replicas are spread over the models. */
export interface Fairness {
  /** The number of models, in decimal digits. */
  readonly models: string;
  /** How many replicas reached each model that was reached, the most first. */
  readonly hits: readonly number[];
  /** The same for as many uniform draws: the median at each rank over many tries. */
  readonly uniformHits: readonly number[];
  /** The pairs of replicas with the same model, and their mean number under uniform draws. */
  readonly collisions: number;
  readonly expectedCollisions: number;
  /** Pearson's statistic, or null if it is beyond the range of a number. */
  readonly chiSquare: number | null;
  /** The chance of a statistic at least as high under uniform draws, by simulation. */
  readonly p: number;
  /** By variable from 1, at index 0: the part of all models and of the solved replicas in which it is true. */
  readonly marginals: readonly number[];
  readonly frequencies: readonly number[];
  /** The variable whose frequency is least likely, and a bound on the chance that any is as far off. */
  readonly mostBiased: { readonly variable: number; readonly p: number } | null;
}
