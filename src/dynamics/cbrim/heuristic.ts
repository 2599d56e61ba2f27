// What a heuristic of cBRIM is. The circuit alone falls into a local minimum of the energy, and a heuristic drives
// some nodes out of it. Heuristics live on the host as plain functions, which flip-tables.ts turns into tables, so a
// new one needs no change to any back end. The built-in ones are in heuristics/.

import { SpinsatError } from '../../base/errors.js';
import { type Option, realNumber } from '../../base/options.js';
import type { Degrees } from '../../cnf/degrees.js';
import type { Weighting } from './weighting.js';

/** A user's heuristic threw an error, or returned a value that is not allowed. */
export class HeuristicError extends SpinsatError {}

/** The probability that a free node is selected at a sample. Times are simulated seconds. */
export type Probability = (makes: number, breaks: number, time: number, duration: number) => number;

/** The constants of the rule in logistic.ts. */
export type Logistic = Readonly<Record<'makeGain' | 'breakGain' | 'breakPower' | 'offset', number>>;

export type PresetName = 'paper' | 'fast';
/** `auto` is the preset `paper`, except that a heuristic may have a calibrated timing and gains of its own. */
export type PresetChoice = PresetName | 'auto';

export function presetOf(choice: PresetChoice): PresetName {
  return choice === 'auto' ? 'paper' : choice;
}
/** The two kinds of random formula for which the paper gives gains. */
export type Family = 'uniform' | 'scale-free';

/** How often and how long a heuristic drives nodes, in steps, and how strongly the clauses pull them back. */
export interface Timing {
  readonly period: number;
  readonly hold: number;
  readonly coupling: number;
}

export interface Heuristic<Gain extends string = string> {
  /** Its parameters. Each becomes an option of `simulate`, of sweeps and of the lab. */
  readonly gains: Readonly<Record<Gain, Option<number | undefined>>>;
  defaults(family: Family, preset: PresetChoice, degrees: Degrees): Record<Gain, number>;
  /** Its own defaults, under the presets whose timing does not suit it. */
  readonly timing?: Readonly<Partial<Record<PresetChoice, (family: Family) => Partial<Timing>>>>;
  /** Without it or `logistic`, no node is ever selected. */
  probability?(gains: Record<Gain, number>): Probability;
  /** It stands in place of `probability` for a logistic rule, whose table is built faster. */
  logistic?(gains: Record<Gain, number>): Logistic;
  /** Makes and breaks above this count as this. By default it is the highest degree of the formula. */
  readonly highestCount?: number;
  readonly dependsOnTime?: boolean;
  /** With it, clauses have weights. */
  weighting?(gains: Record<Gain, number>): Weighting;
  /** With it, every node gets thermal noise of this temperature, in clauses. */
  temperature?(gains: Record<Gain, number>): number;
}

export function gainOption(help: string): Option<number | undefined> {
  return realNumber(0, 1000, { help, fallback: undefined });
}

export function probabilityOption(help: string): Option<number | undefined> {
  return realNumber(0, 1, { help, fallback: undefined });
}
