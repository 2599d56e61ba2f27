// Turns the settings of cBRIM and a formula into the integers and tables that all back ends compute with.

import { degreesFrom, familyOf } from '../../cnf/degrees.js';
import type { Formula } from '../../cnf/formula.js';
import { buildNetwork, type Network } from '../../cnf/network.js';
import type { ChipParameters } from './chip/types.js';
import { CIRCUIT, type Circuit, driftOf, RAIL, retentionOf, THRESHOLD, uniformVoltage } from './circuit.js';
import { type FlipSchedule, type Timeline, tabulate } from './flip-tables.js';
import type { PresetName } from './heuristic.js';
import { type Gains, gainsOf, HEURISTICS, type HeuristicName } from './heuristics/list.js';
import { TUNED_HOLD } from './heuristics/tuned.js';
import { tabulateLogistic } from './logistic.js';
import { tabulateKicks } from './noise.js';
import type { XorForm } from './types.js';
import { BASE_WEIGHT, UNWEIGHTED, type Weighting } from './weighting.js';

/**
 * A built-in heuristic with its gains, or a user's function as its tables, since a function cannot be sent to a thread.
 * Gains that are left out get their defaults when the machine is built.
 */
export type Perturbation =
  | ({ readonly kind: HeuristicName } & Readonly<Partial<Gains>>)
  | { readonly kind: 'tables'; readonly schedule: FlipSchedule };

/** Random voltages, random rails, one voltage from 0 to 1 for all nodes, or such a voltage for each variable. */
export type Start = 'uniform' | 'bits' | number | ArrayLike<number>;

/** Everything but the formula that decides a trajectory. It is plain data, so it can be sent to another thread. */
export interface MachineSettings {
  readonly circuit: Circuit;
  /** The heuristic is sampled every this many steps. */
  readonly period: number;
  /** A selected node is driven for this many steps. */
  readonly hold: number;
  readonly perturbation: Perturbation;
  readonly start: Start;
  readonly seed: number;
  /** The length of the run, for a heuristic that depends on time. */
  readonly timeline?: Timeline;
  /** Present if the machine has imperfect parts or a supply. */
  readonly chip?: ChipParameters;
  /** Without it, XOR lines are clauses. */
  readonly xor?: XorForm;
}

const COMMON = { circuit: CIRCUIT, start: 'uniform' } as const;

export const PRESETS = {
  /** The paper's gains for uniform formulas, with the timing and coupling that bench/paper/calibration.yaml chose. */
  paper: {
    ...COMMON,
    circuit: { ...CIRCUIT, coupling: 0.1 },
    period: 100,
    hold: 100,
    perturbation: { kind: 'tmb', makeGain: 0.9, breakGain: 0.6 },
  },
  /** Made for a short wall time. Every step is a sample, and a selected node flips at once and then sits out one sample. */
  fast: {
    ...COMMON,
    circuit: { ...CIRCUIT, flipResistance: 450 },
    period: 1,
    hold: 2,
    perturbation: { kind: 'weighted' },
  },
} as const satisfies Record<string, Omit<MachineSettings, 'seed'>>;

/** What a search for a model runs under each preset. */
export const SEARCH_PRESETS = {
  paper: PRESETS.paper,
  fast: { ...PRESETS.fast, hold: TUNED_HOLD, perturbation: { kind: 'tuned' } },
} as const satisfies Record<PresetName, Omit<MachineSettings, 'seed'>>;

export interface Machine {
  readonly network: Network;
  readonly schedule: FlipSchedule;
  /** Present under Langevin noise. */
  readonly kicks: Int32Array | undefined;
  readonly weighting: Weighting;
  /** The voltage that one unit of weight adds to a node in a step. */
  readonly drift: number;
  readonly retention: number;
  readonly period: number;
  readonly hold: number;
  /** If an array, the voltage of each node. */
  readonly start: 'uniform' | 'bits' | Int32Array;
  readonly seed: number;
}

/** The weight that stands for one clause. */
export function baseWeightOf(perturbation: Perturbation): number {
  return perturbation.kind !== 'tables' && HEURISTICS[perturbation.kind].weighting ? BASE_WEIGHT : 1;
}

/** The drift for one unit of weight. It throws if the integers cannot hold that rate. */
export function unitDrift({ circuit, perturbation }: Pick<MachineSettings, 'circuit' | 'perturbation'>): number {
  return driftOf({ ...circuit, coupling: circuit.coupling / baseWeightOf(perturbation) });
}

function tablesOf(
  { perturbation, circuit, timeline }: MachineSettings,
  formula: Formula,
  network: Network,
): Pick<Machine, 'schedule' | 'kicks' | 'weighting'> {
  if (perturbation.kind === 'tables')
    return { schedule: perturbation.schedule, kicks: undefined, weighting: UNWEIGHTED };
  const { kind, ...given } = perturbation;
  const { defaults, probability, highestCount, dependsOnTime, logistic, temperature, weighting } = HEURISTICS[kind];
  const degrees = gainsOf(kind).every((gain) => gain in given) ? undefined : degreesFrom(formula, network);
  const gains = { ...(degrees && defaults(familyOf(degrees), 'paper', degrees)), ...given };
  const noise = temperature?.(gains);
  const highest = highestCount ?? network.highestDegree;
  const tabulated = (): FlipSchedule => {
    if (logistic) return tabulateLogistic(logistic(gains), highest);
    return probability
      ? tabulate(probability(gains), highest, dependsOnTime ? timeline : undefined)
      : tabulate(() => 0, 0);
  };
  return {
    schedule: tabulated(),
    kicks: noise ? tabulateKicks(noise, circuit) : undefined,
    weighting: weighting?.(gains) ?? UNWEIGHTED,
  };
}

/** `variableOf` gives a node's place in a list of start voltages. */
export function buildMachine(
  formula: Formula,
  settings: MachineSettings,
  variableOf = (node: number): number => node,
  network = buildNetwork(formula),
): Machine {
  const { circuit, period, hold, start, seed } = settings;
  const fixed = (volts: number | ArrayLike<number>): Int32Array =>
    new Int32Array(network.nodeCount + 1).map((_, node) =>
      Math.round(RAIL * (typeof volts === 'number' ? volts : volts[variableOf(node)])),
    );
  return {
    network,
    ...tablesOf(settings, formula, network),
    drift: unitDrift(settings),
    retention: retentionOf(circuit),
    period,
    hold,
    start: typeof start === 'string' ? start : fixed(start),
    seed,
  };
}

export function startVoltage({ start }: Machine, key: number, node: number): number {
  if (start === 'uniform') return uniformVoltage(key, node);
  if (start === 'bits') return uniformVoltage(key, node) >= THRESHOLD ? RAIL : 0;
  return start[node];
}
