import { expect, test } from 'vitest';
import { RAIL } from '../../src/dynamics/circuit.js';
import { tabulate, tanhMakeBreak, thresholdFor } from '../../src/dynamics/heuristic.js';
import { PRESETS } from '../../src/dynamics/machine.js';
import { draw, replicaKey, stepKey } from '../../src/dynamics/random.js';
import { ReferenceIntegrator } from '../../src/dynamics/reference.js';
import { endState, machineOf } from '../support/trajectories.js';

/** The voltage of node 1 before and after one step, in volts, for a replica in which it starts below 0.4. */
function firstStep(clauses, settings) {
  const reference = new ReferenceIntegrator(machineOf(clauses, settings));
  const volts = (replica, steps) => endState(reference, replica, steps).voltages[1] / RAIL;
  const replica = [...Array(50).keys()].find((candidate) => volts(candidate, 0) < 0.4);
  return [volts(replica, 0), volts(replica, 1)];
}

test('a free node moves by dt / RC for each clause that its flip would gain', () => {
  const [before, after] = firstStep([[1], [1], [1], [-1]], { ...PRESETS.paper, makeGain: 0 });
  expect(after - before).toBeCloseTo((2 * 22e-12) / (31e3 * 49e-15), 5);
});

test('a selected node charges toward the other rail through the flip resistance', () => {
  const [before, after] = firstStep([[1]], { ...PRESETS.paper, makeGain: 99 });
  expect(after - before).toBeCloseTo(((1 - before) * 22e-12) / (1e3 * 49e-15), 3);
});

test('draws fall below a threshold as often as tanh-make-break says', () => {
  const threshold = thresholdFor(tabulate(tanhMakeBreak(PRESETS.paper), 9), 2, 1);
  let selected = 0;
  for (let i = 0; i < 100_000; i++) selected += draw(stepKey(replicaKey(1, i % 7), i), i % 13) < threshold;
  expect(selected / 100_000).toBeCloseTo(Math.tanh(1.8) * (1 - Math.tanh(0.6)), 2);
});

test('steps that differ only above 32 bits have different keys', () => {
  expect(stepKey(1, 2 ** 32 + 5)).not.toBe(stepKey(1, 5));
});
