// The host's side of the structs in shaders/machine.wgsl.

import type { Machine } from '../machine.js';
import { GpuUnavailable } from './device.js';

export const PARAMETER_WORDS = 12;
/** The rows of a replica's nodes: cells, makes and breaks. */
export const NODE_ROWS = 3;
/** The word offsets in a `Replica`, and its padded size. */
export const RECORD = {
  stepLow: 0,
  stepHigh: 1,
  key: 2,
  energy: 4,
  bestEnergy: 5,
  heuristicFlips: 6,
  naturalFlips: 7,
  events: 8,
  words: 10,
} as const;

const MOST_HOLD_PERIODS = 1023;

export function packParameters(machine: Machine, lastStep: number, eventBudget: number): Uint32Array {
  const { network, table, drift, retention, period, hold } = machine;
  const holdPeriods = Math.ceil(hold / period);
  if (holdPeriods > MOST_HOLD_PERIODS) {
    throw new GpuUnavailable(`the kernels hold a node for at most ${MOST_HOLD_PERIODS} periods`);
  }
  const releasePhase = hold - (holdPeriods - 1) * period;
  return Uint32Array.of(
    lastStep % 2 ** 32,
    Math.floor(lastStep / 2 ** 32),
    eventBudget,
    network.nodeCount,
    network.clauseCount,
    drift,
    retention,
    period,
    holdPeriods,
    releasePhase,
    table.side,
  );
}
