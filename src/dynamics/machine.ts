import type { Formula } from '../cnf/formula.js';
import { CIRCUIT, type Circuit, driftOf, retentionOf } from './circuit.js';
import { type FlipTable, type TmbGains, tabulate, tanhMakeBreak } from './heuristic.js';
import { buildNetwork, type Network } from './network.js';

/** Everything but the formula that decides a trajectory. It is plain data, so it can be sent to another thread. */
export interface MachineSettings extends TmbGains {
  readonly circuit: Circuit;
  /** The heuristic is sampled every this many steps. */
  readonly period: number;
  /** A selected node is driven for this many steps. */
  readonly hold: number;
  readonly seed: number;
}

export const PRESETS = {
  /** The paper's gains for uniform formulas, with the timing that reproduces its flip rate. */
  paper: { circuit: CIRCUIT, period: 100, hold: 100, makeGain: 0.9, breakGain: 0.6 },
  /** Few steps to a solution. */
  fast: { circuit: CIRCUIT, period: 2, hold: 2, makeGain: 0.9, breakGain: 0.5 },
} as const satisfies Record<string, Omit<MachineSettings, 'seed'>>;

/** A formula and settings, turned into the integers that the back ends compute with. */
export interface Machine {
  readonly network: Network;
  readonly table: FlipTable;
  readonly drift: number;
  readonly retention: number;
  readonly period: number;
  readonly hold: number;
  readonly seed: number;
}

export function buildMachine(formula: Formula, settings: MachineSettings): Machine {
  const { circuit, period, hold, seed } = settings;
  const network = buildNetwork(formula);
  const table = tabulate(tanhMakeBreak(settings), network.highestDegree);
  return { network, table, drift: driftOf(circuit), retention: retentionOf(circuit), period, hold, seed };
}
