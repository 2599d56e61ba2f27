import type { Model } from '../cnf/model.js';
import { THRESHOLD } from './circuit.js';

export interface ReplicaCounters {
  /** Steps taken. A replica stops at its first model. */
  readonly steps: number;
  /** Bit changes of nodes that the heuristic was driving. */
  readonly heuristicFlips: number;
  /** Bit changes of free nodes. */
  readonly naturalFlips: number;
  /** The number of false clauses after the last step. */
  readonly energy: number;
  /** The lowest energy after any step, or at the start. */
  readonly bestEnergy: number;
}

/** The end of one replica's run. */
export interface ReplicaRun extends ReplicaCounters {
  readonly replica: number;
  /** Present if the energy is 0. */
  readonly model?: Model;
}

/** One copy of the machine on a CPU. Its arrays serve one replica after another. */
export interface Integrator extends ReplicaCounters {
  start(replica: number): void;
  /** Runs until a model, step `lastStep`, or about `ticks` of work. Returns the ticks used. */
  advance(lastStep: number, ticks: number): number;
  /** By node; entry 0 is unused. */
  voltages(): Int32Array;
}

export function countersOf({
  steps,
  heuristicFlips,
  naturalFlips,
  energy,
  bestEnergy,
}: ReplicaCounters): ReplicaCounters {
  return { steps, heuristicFlips, naturalFlips, energy, bestEnergy };
}

export function bitsOf(voltages: Int32Array): Model {
  const bits = new Uint8Array(voltages.length);
  for (let node = 1; node < voltages.length; node++) bits[node] = voltages[node] >= THRESHOLD ? 1 : 0;
  return bits;
}
