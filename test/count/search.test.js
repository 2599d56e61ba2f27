// Each technique of the counter by itself, against brute force. Small formulas would never reach most of them through
// `count`, because a truth table settles those first.

import fc from 'fast-check';
import { expect, test } from 'vitest';
import { TickBudget } from '../../src/base/budget.js';
import { finishNow } from '../../src/base/task.js';
import { Counting, WeightedCounting } from '../../src/count/algebra.js';
import { preprocess } from '../../src/count/preprocess/preprocess.js';
import { independentSupport } from '../../src/count/preprocess/support.js';
import { Search } from '../../src/count/search/search.js';
import { count, parseDimacs } from '../../src/index.js';
import { dimacs, pigeons, randomFormula } from '../support/formulas.js';
import { countingCases, modelsOf } from '../support/models.js';

const range = (length) => Array.from({ length }, (_, index) => index + 1);
const MEMORY = 2 ** 28;

function problemFor(clauses, variables, shown) {
  const isShown = new Uint8Array(variables + 1).map((_, variable) => +shown.includes(variable));
  return { formula: parseDimacs(dimacs(clauses, variables)), isShown };
}

/** Counts in short slices, so that the search pauses in every state. */
function counted(problem, { prepare, lists, weights, ...settings }) {
  const budget = new TickBudget();
  const run = (task) => finishNow(budget.inSlices(task, 50));
  const algebra = weights ? new WeightedCounting(weights) : new Counting();
  const isKept = problem.isShown.map((_, variable) => +algebra.isWeighted(variable));
  const own = prepare
    ? { ...problem, ...run(prepare(problem, budget, { ticks: 1e8, isKept, triesHidden: true })) }
    : problem;
  const search = new Search(own, MEMORY, budget, settings);
  return { value: run(lists ? search.list(algebra) : search.run(algebra)), own, ...search.statistics() };
}

/** Formulas in which some variables are the outputs of gates over lower ones. */
const circuitCases = fc
  .tuple(countingCases, fc.array(fc.tuple(fc.nat(3), fc.nat(99), fc.nat(99)), { minLength: 12, maxLength: 12 }))
  .map(([{ clauses, variables, shown }, gates]) => {
    const definitions = range(variables)
      .slice(3)
      .flatMap((out) => {
        const [kind, ...picks] = gates[out - 1];
        const [a, b] = picks.map((pick) => (1 + (pick % (out - 1))) * (pick < 50 ? 1 : -1));
        const and = [
          [out, -a, -b],
          [-out, a],
          [-out, b],
        ];
        const xor = [
          [-out, a, b],
          [-out, -a, -b],
          [out, -a, b],
          [out, a, -b],
        ];
        return [
          and,
          xor,
          [
            [out, -a],
            [-out, a],
          ],
          [],
        ][kind];
      });
    return { clauses: [...definitions, ...clauses.slice(0, clauses.length >> 2)], variables, shown };
  });

const weight = fc.option(fc.record({ low: fc.bigInt(-2n, 3n), high: fc.bigInt(-2n, 3n) }), { nil: undefined, freq: 2 });

test.each([
  ['the search without tables', { tableVariables: 0 }],
  ['small tables', { tableVariables: 4 }],
  ['branching on defined variables', { tableVariables: 0, prepare: independentSupport }],
  ['preprocessing', { tableVariables: 0, prepare: preprocess }],
  ['listing', { lists: true }],
])('%s gives plain, projected and weighted counts', (_, settings) => {
  const weightLists = fc.option(fc.array(weight, { minLength: 13, maxLength: 13 }), { nil: undefined, freq: 2 });
  fc.assert(
    fc.property(fc.oneof(countingCases, circuitCases), fc.boolean(), weightLists, (one, projects, list) => {
      const { clauses, variables } = one;
      const shown = projects ? one.shown : range(variables);
      const weights = list?.map((pair, variable) => (shown.includes(variable) ? pair : undefined));
      const weightOf = (literal) => weights?.[Math.abs(literal)]?.[literal > 0 ? 'high' : 'low'] ?? 1n;
      const models = modelsOf(clauses, variables, shown);
      const sum = models.reduce((all, model) => all + model.reduce((product, l) => product * weightOf(l), 1n), 0n);
      const { value } = counted(problemFor(clauses, variables, shown), { ...settings, weights });
      expect(value).toBe(models.length > 0 ? sum : null);
    }),
  );
});

test('the techniques and the two builds agree with the BDD on formulas that take conflicts', async () => {
  const totals = { conflicts: 0, solverCalls: 0, blockedClauses: 0, cacheHits: 0, tables: 0 };
  for (let seed = 1; seed <= 8; seed++) {
    const [clauses, shown] = [randomFormula(30, 60 + 8 * seed, seed), range(10 + seed)];
    const problem = problemFor(clauses, 30, shown);
    const expected = (await count(clauses, { method: 'bdd', project: shown })).count;
    const found = counted(problem, { tableVariables: 5 });
    expect(counted(problem, { tableVariables: 5, inJavaScript: true })).toEqual(found);
    const others = [{ lists: true }, { prepare: preprocess }].map((settings) => counted(problem, settings));
    for (const { value } of [found, ...others]) expect(value ?? 0n).toBe(expected);
    for (const key of Object.keys(totals)) totals[key] += found[key];
  }
  expect(Math.min(...Object.values(totals))).toBeGreaterThan(0);
});

test('preprocessing fixes the backbone and eliminates a hidden circuit', () => {
  const backbone = [
    [1, 2, 3],
    [1, 2, -3],
    [1, -2, 3],
    [1, -2, -3],
  ];
  const circuit = [
    [6, -4, -5],
    [-6, 4],
    [-6, 5],
    [7, -6],
    [-7, 6],
    [-7, 8, 2],
    [-8, 2],
  ];
  const { own, value } = counted(problemFor([...backbone, ...circuit], 8, range(6)), { prepare: preprocess });
  expect([value, [...own.isShown]]).toEqual([14n, [0, 0, 1, 1, 1, 1, 0, 0, 0]]);
  expect(own.formula.literals.map(Math.abs).sort()).toEqual(Int32Array.of(2, 4, 5));
});

test('counts on both sides of 2^53 are exact', () => {
  for (const pairs of [33, 34, 35]) {
    const clauses = range(pairs).map((pair) => [2 * pair, 2 * pair + 1, pair % 2 ? 1 : -1]);
    const [odd, even] = [BigInt((pairs + 1) >> 1), BigInt(pairs >> 1)];
    const { value } = counted(problemFor(clauses, 2 * pairs + 1, range(2 * pairs + 1)), {});
    expect(value).toBe(3n ** odd * 4n ** even + 4n ** odd * 3n ** even);
  }
});

test('a formula with few models and many conflicts is listed', async () => {
  const clauses = pigeons(8).map((clause) => [...clause, 100, 101]);
  const found = await count(clauses, { method: 'search', project: [100, 101] });
  expect(found).toMatchObject({ count: 3n, statistics: { search: { listedModels: 3 } } });
});

test('a proof survives the forgetting of learned clauses', async () => {
  const found = await count(randomFormula(170, 730, 3), { certify: true });
  expect(found.statistics.search.conflicts).toBeGreaterThan(1500);
  expect(found).toMatchObject({ certified: true, count: (await count(randomFormula(170, 730, 3))).count });
});
