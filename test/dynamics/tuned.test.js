import fc from 'fast-check';
import { expect, test } from 'vitest';
import { finishNow } from '../../src/base/task.js';
import { degreesFrom, measureDegrees } from '../../src/cnf/degrees.js';
import { formulaOf } from '../../src/cnf/formula.js';
import { buildNetwork } from '../../src/cnf/network.js';
import { tabulate } from '../../src/dynamics/cbrim/flip-tables.js';
import { tuned, tunedGains } from '../../src/dynamics/cbrim/heuristics/tuned.js';
import { weighted } from '../../src/dynamics/cbrim/heuristics/weighted.js';
import { logistic, tabulateLogistic } from '../../src/dynamics/cbrim/logistic.js';
import { SEARCH_PRESETS } from '../../src/dynamics/cbrim/machine.js';
import { simulate, solve } from '../../src/index.js';
import { randomFormula, satisfies, smallFormulas } from '../support/formulas.js';
import { cpuOf, endState, machineOf, referenceOf } from '../support/trajectories.js';

const degreesOf = (clauses) => finishNow(measureDegrees(formulaOf(clauses)));
const mixture = (variables, ratios, seed) =>
  Object.entries(ratios).flatMap(([width, ratio]) =>
    randomFormula(variables, Math.round(ratio * variables), seed + 100 * Number(width), Number(width)),
  );

test('the width is the mean over the clauses that a random assignment leaves false', () => {
  expect(degreesOf(mixture(50, { 5: 10 }, 1)).width).toBe(5);
  expect(degreesOf(mixture(50, { 3: 2, 5: 8 }, 1)).width).toBe(4);
  expect(degreesOf(mixture(100, { 90: 1 }, 1)).width).toBe(64);
  expect(degreesOf([[]]).width).toBe(0);
});

test('the gains change little when the features do', () => {
  const between = (least, most) => fc.nat(1000).map((at) => least + ((most - least) * at) / 1000);
  const widths = fc.oneof(between(0, 12), fc.constantFrom(2.099, 2.499, 2.999, 3.999, 4.999, 6.999, 9.999, 64));
  fc.assert(
    fc.property(widths, between(0, 3), between(0, 1.2), between(1, 600), (width, spread, load, variables) => {
      const near = tunedGains({
        width: width + 0.002,
        spread: spread + 0.002,
        load: load + 0.001,
        variables: variables + 1,
      });
      for (const [gain, value] of Object.entries(tunedGains({ width, spread, load, variables })))
        expect(Math.abs(near[gain] - value)).toBeLessThanOrEqual(gain.startsWith('weight') ? 1 : 0.025);
    }),
  );
});

const HARD = { spread: 0, load: 0.9, variables: 1000 };

test('the gains are interpolated between widths, and uneven degrees lengthen the memory', () => {
  expect(tunedGains({ ...HARD, width: 4.2 })).toMatchObject({ makeGain: 4.53, weightPeriod: 10, weightMemory: 10 });
  expect([0, 1, 9].map((spread) => tunedGains({ ...HARD, width: 4, spread }).weightMemory)).toEqual([11, 22, 28]);
});

test('few clauses or few variables change the gains of wide clauses, and not those of 3-SAT', () => {
  expect(tunedGains({ ...HARD, width: 5, load: 0.6 })).toMatchObject({ offset: 1.04, weightMemory: 9 });
  expect([1000, 60].map((variables) => tunedGains({ ...HARD, width: 8, variables }).weightMemory)).toEqual([4, 5]);
  expect(tunedGains({ spread: 0, width: 3, load: 0.3, variables: 60 })).toEqual(tunedGains({ ...HARD, width: 3 }));
});

test('the load counts the bits that the clauses take from the variables in use', () => {
  const { load, variables } = degreesOf([[1], [1, 9]]);
  expect(variables).toBe(2);
  expect(load).toBeCloseTo((1 + Math.log2(4 / 3)) / 2, 12);
});

test('the degrees from the network are those of the formula', () =>
  fc.assert(
    fc.property(smallFormulas, (clauses) => {
      const formula = formulaOf(clauses);
      expect(degreesFrom(formula, buildNetwork(formula))).toEqual(degreesOf(clauses));
    }),
  ));

test.each([tuned, weighted])('the quick table of a logistic rule is the full one', (heuristic) => {
  const upTo = (most) => fc.nat(100 * most).map((hundredths) => hundredths / 100);
  const gain = fc.oneof({ arbitrary: upTo(9), weight: 5 }, upTo(1000));
  const gains = { makeGain: gain, breakGain: gain, breakPower: upTo(2).map((q) => q + 0.1), offset: upTo(15) };
  const comparable = (schedule) => schedule.map((table) => ({ ...table, thresholds: table.thresholds.join() }));
  fc.assert(
    fc.property(fc.record(gains), fc.constantFrom(1, 20, 127, 255), (own, highest) => {
      const quick = tabulateLogistic(heuristic.logistic(own), highest);
      expect(comparable(quick)).toEqual(comparable(tabulate(logistic(heuristic.logistic(own)), highest)));
    }),
    { numRuns: 20 },
  );
  const weak = { makeGain: 0, breakGain: 1, breakPower: 1, offset: 90 };
  expect(() => tabulateLogistic(weak, 127)).toThrow(/below the least/);
});

test.each([
  ['3-SAT', 1500, { 3: 4.1 }],
  ['4-SAT', 800, { 4: 9 }],
  ['5-SAT', 600, { 5: 17.5 }],
  ['6-SAT', 400, { 6: 33 }],
  ['7-SAT', 300, { 7: 60 }],
  ['8-SAT', 150, { 8: 115 }],
  ['a mixture of 3- and 5-clauses', 800, { 3: 2, 5: 9.5 }],
  ['a mixture of 2- and 3-clauses', 2000, { 2: 0.5, 3: 2.3 }],
])('%s is solved within four million ticks', (_, variables, ratios) => {
  const clauses = mixture(variables, ratios, 1);
  const cpu = cpuOf(machineOf(clauses, SEARCH_PRESETS.fast));
  cpu.start(0);
  cpu.advance(Number.POSITIVE_INFINITY, 4e6);
  expect(satisfies(cpu.bestBits, clauses)).toBe(true);
});

test('both CPU back ends have the same trajectory', () => {
  const machine = machineOf(mixture(40, { 3: 3, 5: 15 }, 1), SEARCH_PRESETS.fast);
  expect(endState(cpuOf(machine), 0, 400)).toEqual(endState(referenceOf(machine), 0, 400));
});

test.each([[undefined], [{ weightMemory: 7 }]])('simulate repeats the run of solve with the set %o', async (set) => {
  const clauses = mixture(200, { 3: 2, 5: 9 }, 1);
  const common = { seed: 5, threads: 1, backend: 'cpu' };
  const { statistics } = await solve(clauses, { ...common, engine: 'dynamics', set });
  const run = { ...common, preset: 'fast', heuristic: 'tuned', replicas: 1 };
  const { replicas, parameters } = await simulate(clauses, { ...run, ...set });
  expect(parameters).toMatchObject({ ...tunedGains(degreesOf(clauses)), ...set, hold: 4 });
  expect(replicas[0]).toMatchObject({ solved: true, steps: statistics.dynamics.steps });
});
