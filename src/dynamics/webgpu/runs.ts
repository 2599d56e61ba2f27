// What the GPU is used for: a simulation of many replicas to their end, and a search for any model.

import type { Statistics, Verdict } from '../../base/engine.js';
import type { Model } from '../../cnf/model.js';
import { NO_GROUND_STATE, patience } from '../engine.js';
import type { Machine } from '../machine.js';
import { bitsOf, type ReplicaCounters, type ReplicaRun } from '../replica.js';
import { Batch } from './batch.js';
import type { Device } from './device.js';
import { chooseShape, compileKernels } from './kernels.js';
import { requireKnownAnswer } from './known-answer.js';

/** Compiles kernels for the machine, tests them, and makes room for at most `replicas`. */
export async function prepareBatch(device: Device, machine: Machine, replicas: number): Promise<Batch> {
  const kernels = await compileKernels(device, chooseShape(machine.network.nodeCount, device.description));
  await requireKnownAnswer(device, kernels);
  return Batch.create(device, kernels, machine, replicas);
}

/** Runs replicas 0 to `replicas - 1`, a batch at a time. `report` gets those that each dispatch has finished. */
export async function simulateOnGpu(
  batch: Batch,
  replicas: number,
  lastStep: number,
  report: (runs: ReplicaRun[]) => void,
): Promise<void> {
  for (let first = 0; first < replicas; first += batch.capacity) {
    await batch.start(first, Math.min(batch.capacity, replicas - first));
    const running = new Set(batch.counters.keys());
    while (running.size > 0) {
      await batch.advance(lastStep);
      const { counters } = batch;
      const over = [...running].filter((slot) => counters[slot].energy === 0 || counters[slot].steps >= lastStep);
      const solved = over.filter((slot) => counters[slot].energy === 0);
      const voltages = solved.length > 0 ? await batch.voltages(solved) : [];
      const models = new Map(solved.map((slot, i) => [slot, bitsOf(voltages[i])]));
      for (const slot of over) running.delete(slot);
      report(over.map((slot) => ({ ...counters[slot], replica: first + slot, model: models.get(slot) })));
    }
  }
}

interface Totals {
  replicas: number;
  steps: number;
  flips: number;
  bestEnergy: number;
}

function withBatch(past: Totals, counters: readonly ReplicaCounters[]): Totals {
  const totals = { ...past, replicas: past.replicas + counters.length };
  for (const { steps, heuristicFlips, naturalFlips, bestEnergy } of counters) {
    totals.steps += steps;
    totals.flips += heuristicFlips + naturalFlips;
    totals.bestEnergy = Math.min(totals.bestEnergy, bestEnergy);
  }
  return totals;
}

/** The dispatches after which the replicas have left their random start behind. */
const DISPATCHES_TO_SETTLE = 8;

/** Runs batch after batch, from replica `first` on, until one has a model. Reports the best bits once. */
export async function searchOnGpu(
  batch: Batch,
  first: number,
  report: (statistics: Statistics, bits?: Model) => void,
): Promise<Exclude<Verdict, { status: 'UNSAT' }>> {
  let past: Totals = { replicas: 0, steps: 0, flips: 0, bestEnergy: Number.POSITIVE_INFINITY };
  let dispatches = 0;
  for (let attempt = 0; ; attempt++) {
    const lastStep = patience(batch.machine, attempt);
    await batch.start(first + past.replicas, batch.capacity);
    do {
      await batch.advance(lastStep);
      const { counters } = batch;
      const best = counters.reduce((lowest, { energy }, slot) => (energy < counters[lowest].energy ? slot : lowest), 0);
      const bestBits = async (): Promise<Model> => bitsOf((await batch.voltages([best]))[0]);
      report({ ...withBatch(past, counters) }, ++dispatches === DISPATCHES_TO_SETTLE ? await bestBits() : undefined);
      if (counters[best].energy === 0) return { status: 'SAT', model: await bestBits() };
      if (batch.machine.network.hasEmptyClause) return NO_GROUND_STATE;
    } while (!batch.isOver(lastStep));
    past = withBatch(past, batch.counters);
  }
}
