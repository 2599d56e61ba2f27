import fc from 'fast-check';
import { expect, test } from 'vitest';
import { TickBudget } from '../../src/base/budget.js';
import { circuitOf } from '../../src/circuit/source.js';
import { inputNames, parseCircuit } from '../../src/circuits.js';
import { DualSearch } from '../../src/count/dual/search.js';
import { count, enumerate, readDimacs } from '../../src/index.js';
import { assignmentsOf, textOf, trees, truthOf } from '../support/circuits.js';
import { countingCases, listed, modelsOf } from '../support/models.js';
import { readTable, shared } from '../support/system.js';

const cases = fc.tuple(trees(9, 5), fc.oneof(fc.constant(511), fc.nat(511)));

/** The formula, the numbers of its shown inputs, and the projections of its models as DIMACS literals. */
async function prepared([tree, mask]) {
  const formula = await parseCircuit(textOf(tree));
  const names = inputNames(formula);
  const shown = names.map((_, at) => at + 1).filter((input) => (mask >> (input - 1)) & 1);
  const models = assignmentsOf(names)
    .filter((values) => truthOf(tree, values))
    .map((values) => shown.map((input) => (values[names[input - 1]] ? input : -input)));
  return { formula, shown, models: [...new Map(models.map((model) => [String(model), model])).values()] };
}

function expectPartition(cubes, models, variables) {
  const covers = (model) => cubes.filter((cube) => cube.every((literal) => model.includes(literal))).length;
  expect(models.filter((model) => covers(model) !== 1)).toEqual([]);
  expect(cubes.reduce((sum, { length }) => sum + 2 ** (variables - length), 0)).toBe(models.length);
}

test('each method counts the projections of the models of a circuit, and the cubes cover each once', () =>
  fc.assert(
    fc.asyncProperty(cases, async (drawn) => {
      const { formula, shown: project, models } = await prepared(drawn);
      for (const method of ['dual', 'bdd', 'auto'])
        expect((await count(formula, { method, project })).count).toBe(BigInt(models.length));
      expectPartition(await listed(enumerate(formula, { project })), models, project.length);
    }),
    { numRuns: 60 },
  ));

// Without tables, the two solvers answer; with small ones, the search goes deep before it counts.
test.each([
  { listsCubes: true, tableInputs: 0 },
  { listsCubes: false, tableInputs: 0 },
  { listsCubes: false, tableInputs: 6 },
])('the branches are right with %o', (settings) =>
  fc.assert(
    fc.asyncProperty(cases, async (drawn) => {
      const { formula, shown, models } = await prepared(drawn);
      const problem = { ...circuitOf(formula), isShown: (input) => shown.includes(input) };
      let total = 0;
      for (const branch of new DualSearch(problem, settings, new TickBudget()).branches()) {
        if (branch === undefined) continue;
        const inside = models.filter((model) => branch.cube.every((literal) => model.includes(literal))).length;
        expect(branch.rows * 2 ** (shown.length - branch.cube.length - branch.columns)).toBe(inside);
        total += inside;
      }
      expect(total).toBe(models.length);
    }),
    { numRuns: 50 },
  ),
);

test('the dual search takes clauses too', () =>
  fc.assert(
    fc.asyncProperty(countingCases, async ({ formula, clauses, variables, shown }) => {
      expect((await count(formula, { method: 'dual' })).count).toBe(BigInt(modelsOf(clauses, variables).length));
      const cubes = await listed(enumerate(formula, { method: 'dual', project: shown }));
      expectPartition(cubes, modelsOf(clauses, variables, shown), shown.length);
    }),
    { numRuns: 40 },
  ));

test('propagation in the negation counts a wide disjunction without a decision', async () => {
  const text = Array.from({ length: 10_000 }, (_, at) => `x${at}`).join(' | ');
  expect(await count(await parseCircuit(text))).toMatchObject({
    count: 2n ** 10_000n - 1n,
    method: 'dual',
    statistics: { dual: { decisions: 0 } },
  });
});

test('a cube ends where the negation has no model, even if no gate has a value yet', async () => {
  const names = Array.from({ length: 20 }, (_, at) => `x${at}`);
  const formula = await parseCircuit(`a & (${names.join(' ^ ')} = ${names.toReversed().join(' ^ ')})`);
  expect(await listed(enumerate(formula))).toEqual([[1]]);
});

test('a projection may name inputs and buses', async () => {
  const formula = await parseCircuit('(x[0] | x[1]) & (y ^ z)');
  expect((await count(formula, { project: ['x'] })).count).toBe(3n);
  expect((await count(formula, { project: ['x[1]', 'z'] })).count).toBe(4n);
  await expect(count(formula, { project: ['w'] })).rejects.toThrow(/no input is named "w"/);
  await expect(count(formula, { project: ['x', '3'] })).rejects.toThrow(/only names or only numbers/);
  expect((await count(await parseCircuit('2 & (a | b)'), { project: ['"2"'] })).count).toBe(1n);
});

test('the dual search refuses what it cannot give, and auto then counts the clauses', async () => {
  const formula = await parseCircuit('a ^ b | c');
  const weights = { 1: 2, '-1': 1 };
  await expect(count(formula, { method: 'dual', weights })).rejects.toThrow(/no weighted count/);
  await expect(listed(enumerate(formula, { method: 'dual', sample: 1 }))).rejects.toThrow(/no samples/);
  expect((await count(formula, { weights })).count).toBe(9n);
  expect(await count(formula, { certify: true })).toMatchObject({ count: 6n, certified: true });
});

test('the public circuits have their counts', { tags: 'slow' }, async (context) => {
  const rows = readTable(shared(context, 'corpus/INDEX.tsv')).filter(([file]) => file.startsWith('circuits/'));
  expect(rows.length).toBeGreaterThan(5);
  for (const [file, answer] of rows)
    for (const [output, models] of /[\d,]+$/.exec(answer)[0].split(',').entries()) {
      const formula = await readDimacs(shared(context, `corpus/${file}`), { output });
      expect((await count(formula, { timeout: 20 })).count, `${file}, output ${output}`).toBe(BigInt(models));
    }
});
