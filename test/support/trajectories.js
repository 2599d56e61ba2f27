import fc from 'fast-check';
import { formulaOf } from '../../src/cnf/formula.js';
import { CIRCUIT } from '../../src/dynamics/circuit.js';
import { buildMachine, PRESETS } from '../../src/dynamics/machine.js';
import { countersOf } from '../../src/dynamics/replica.js';
import { randomFormula } from './formulas.js';

export function machineOf(clauses, settings = PRESETS.fast) {
  return buildMachine(formulaOf(clauses), { seed: 1, ...settings });
}

/** The presets, and timings and circuits around them: holds shorter and longer than a period, weak and strong drives. */
export const anySettings = fc
  .tuple(
    fc.oneof(
      fc.constantFrom(PRESETS.paper, PRESETS.fast),
      fc.record({
        period: fc.integer({ min: 1, max: 40 }),
        hold: fc.integer({ min: 1, max: 60 }),
        makeGain: fc.constantFrom(0.3, 0.9, 3),
        breakGain: fc.constantFrom(0.1, 0.6),
        circuit: fc.constantFrom(CIRCUIT, { ...CIRCUIT, flipResistance: 9e3 }, { ...CIRCUIT, resistance: 700 }),
      }),
    ),
    fc.nat(2 ** 32 - 1),
  )
  .map(([settings, seed]) => ({ ...settings, seed }));

export function stateOf(integrator) {
  return { ...countersOf(integrator), voltages: [...integrator.voltages()] };
}

export function endState(integrator, replica, lastStep) {
  integrator.start(replica);
  integrator.advance(lastStep, Number.POSITIVE_INFINITY);
  return stateOf(integrator);
}

const range = (count) => Array.from({ length: count }, (_, i) => i + 1);

/** Formulas that stress one thing each. None has a model within reach, so runs go to their last step. */
export const AWKWARD = {
  'unit clauses': [...randomFormula(40, 200, 1), ...randomFormula(40, 30, 2, 1)],
  'long clauses': [...randomFormula(300, 40, 3, 200), range(300), ...range(300).map((v) => [-v])],
  'tautologies and repeats': randomFormula(30, 400, 4).map(([a, b, c], i) => [a, b, [c, -a, a][i % 3], b]),
  'hubs past the end of the table': randomFormula(60, 3000, 5, 2).map(([a, b], i) =>
    i % 2 ? [a, b] : [i % 4 ? 61 : -61, a],
  ),
  'an empty clause': [[], ...randomFormula(20, 60, 6)],
  'no clause': [],
};
