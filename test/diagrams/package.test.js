import fc from 'fast-check';
import { expect, test } from 'vitest';
import { finishNow } from '../../src/base/task.js';
import { CircuitBuilder } from '../../src/circuit/builder.js';
import { evaluate, signalValue } from '../../src/circuit/evaluate.js';
import { ofCircuit, ofClauses } from '../../src/diagrams/build.js';
import { createDiagrams } from '../../src/diagrams/package.js';
import { forward } from '../../src/diagrams/relations.js';
import { range } from '../support/structures.js';
import { mockDisk, pairs, truthTable } from './support.js';

test('the diagrams of a circuit have its values', () => {
  const gates = fc.array(fc.tuple(fc.constantFrom('and', 'or', 'xor', 'ite'), fc.nat(), fc.nat(), fc.nat()), {
    size: 'medium',
  });
  const property = fc.property(gates, (list) => {
    const builder = new CircuitBuilder();
    const signals = [0, ...range(5).map((input) => builder.input(`x${input}`))];
    for (const [kind, ...operands] of list)
      signals.push(builder[kind](...operands.map((at) => signals[(at >> 1) % signals.length] ^ (at & 1))));
    const [circuit, roots] = [builder.finish(), signals.slice(-6)];
    const d = createDiagrams({ variableCount: 5 });
    const rows = range(32).map((row) =>
      evaluate(
        circuit,
        range(5).map((input) => (row >> input) & 1),
      ),
    );
    const functions = finishNow(ofCircuit(d, circuit, roots, (input) => d.variable(input)));
    expect(functions.map((f) => truthTable(d, f))).toEqual(
      roots.map((root) => rows.map((row) => signalValue(row, root))),
    );
  });
  fc.assert(property, { seed: 1, numRuns: 30 });
});

test('sifting finds the order in which the pairs are small', () => {
  const d = createDiagrams({ variableCount: 20 });
  const f = finishNow(pairs(d, 10));
  expect(finishNow(d.nodeCount(f))).toBe(2 ** 11 - 2);
  finishNow(d.reorder());
  expect(finishNow(d.nodeCount(f))).toBe(20);
  expect(finishNow(d.equal(f, finishNow(pairs(d, 10))))).toBe(true);
});

test.each([undefined, 600_000])('sifting starts by itself within operations, and keeps groups (%s bytes)', (memory) => {
  const groups = range(32).map((at) => [2 * at, 2 * at + 1]);
  const d = createDiagrams({ variableCount: 64, reorder: true, groups, memory });
  const f = finishNow(pairs(d, 32));
  expect(finishNow(d.count(f))).toBe(3n ** 32n);
  expect(d.statistics.reorderings).toBeGreaterThan(0);
  expect(groups.map(([first, second]) => d.levelOf(second) - d.levelOf(first))).toEqual(groups.map(() => 1));
});

test('a scope releases all but its result and what is kept', () => {
  const d = createDiagrams({ variableCount: 2 });
  const made = [];
  function* task() {
    for (const operation of ['and', 'or', 'xor']) made.push(yield* d[operation](d.variable(0), d.variable(1)));
    d.keep(made[1]);
    return [made[2]];
  }
  finishNow(d.scope(task()));
  expect(() => d.not(made[0])).toThrow('after its release');
  expect(made.slice(1).map((f) => finishNow(d.count(f)))).toEqual([3n, 2n]);
});

test('misuse is an error and not a wrong function', () => {
  const attempt = (task) => () => {
    const d = createDiagrams({ variableCount: 3 });
    finishNow(task(d, finishNow(d.cube([0, 2]))));
  };
  expect(attempt((d, f) => d.exists(f, { variables: [], after: [[0, 1]] }))).toThrow('depends on');
  expect(attempt((d, f) => d.exists(f, { variables: [], after: [[1, 0]] }))).toThrow('depends on');
  expect(attempt((d, f) => d.exists(f, { variables: [], after: [[0, 2]] }))).toThrow('no neighbours');
  expect(attempt((d, f) => d.count(f, [0, 2]))).toThrow('not counted');
  expect(attempt((d) => d.cube([6]))).toThrow('no variable 3');
  expect(() => createDiagrams({ variableCount: 2, order: [1, 1] })).toThrow('each variable once');
  expect(() => createDiagrams({ variableCount: 3, groups: [[0, 2]] })).toThrow('side by side');
});

function checkDeepDiagram(variableCount, memory) {
  const d = createDiagrams({ variableCount, memory, openTemporaryFile: mockDisk().open });
  const evens = range(variableCount / 2).map((at) => 2 * at);
  const [someEven, someOdd] = [0, 2].map((shift) => finishNow(d.clause(evens.map((even) => 2 * even + shift))));
  const both = finishNow(d.and(someEven, someOdd));
  expect(finishNow(d.equal(finishNow(d.exists(both, { variables: evens })), someOdd))).toBe(true);
  expect(finishNow(d.count(someEven, evens))).toBe(2n ** BigInt(evens.length) - 1n);
  expect(finishNow(d.pick(both))).toHaveLength(variableCount);
  return d;
}

test('diagrams of 100,000 variables need no stack', { tags: 'slow' }, () => {
  const d = checkDeepDiagram(100_000);
  const zeros = finishNow(d.cube(range(50_000).map((at) => 4 * at + 1)));
  const last = { relation: d.true, step: forward([[99_998, 99_999]]) };
  expect(finishNow(d.nodeCount(finishNow(d.saturate(zeros, [last]))))).toBe(49_999);
});

test('counts of hundreds of bits are exact, also in files', () => {
  expect(checkDeepDiagram(100, 1).statistics.bytesWritten).toBeGreaterThan(0);
  const d = createDiagrams({ variableCount: 600, memory: 90_000, openTemporaryFile: mockDisk().open });
  // No two neighbours are both false in a Fibonacci number of ways.
  const f = finishNow(
    ofClauses(
      d,
      range(599).map((at) => [2 * at, 2 * at + 2]),
    ),
  );
  const [fibonacci] = range(600).reduce(([a, b]) => [b, a + b], [1n, 2n]);
  expect(finishNow(d.count(f))).toBe(fibonacci);
  expect(finishNow(d.count(d.not(f)))).toBe(2n ** 600n - fibonacci);
});

test('saturation counts the states of a long ring of tokens without visiting them', () => {
  const [places, tokens] = [60, 30];
  const d = createDiagrams({ variableCount: 2 * places });
  const transitions = range(places).map((from) => {
    const to = (from + 1) % places;
    const relation = finishNow(d.cube([4 * from, 4 * from + 3, 4 * to + 1, 4 * to + 2]));
    return { relation, step: forward([from, to].map((place) => [2 * place, 2 * place + 1])) };
  });
  const start = finishNow(d.cube(range(places).map((place) => 4 * place + Number(place >= tokens))));
  const reached = finishNow(d.saturate(start, transitions));
  // The binomial coefficient of 60 over 30.
  expect(
    finishNow(
      d.count(
        reached,
        range(places).map((place) => 2 * place),
      ),
    ),
  ).toBe(118264581564861424n);
});

test('saturation does not become exponential when the memory holds few of its results', () => {
  const d = createDiagrams({ variableCount: 120, memory: 24_000, openTemporaryFile: mockDisk().open });
  // Each transition can exchange the values of two bits, which start unequal.
  const transitions = range(30).map((at) => {
    const [a, b] = [4 * at, 4 * at + 2];
    const relation = finishNow(d.cube([2 * a, 2 * a + 3, 2 * b + 1, 2 * b + 2]));
    return { relation, step: forward([a, b].map((current) => [current, current + 1])) };
  });
  const start = finishNow(d.cube(range(60).map((bit) => 4 * bit + (bit & 1))));
  expect(finishNow(d.count(finishNow(d.saturate(start, transitions))))).toBe(2n ** 90n);
  expect(d.statistics.work).toBeLessThan(2e6);
});

test('quantifications stay right after 2^31 different ones', () => {
  const d = createDiagrams({ variableCount: 3 });
  const cube = finishNow(d.cube([0, 2, 4]));
  const without = (variable) => finishNow(d.support(finishNow(d.exists(cube, { variables: [variable] }))));
  expect(without(0)).toEqual([1, 2]);
  d.placement.table.quantifications.lastNumber = 1 - 2 ** 31;
  expect([1, 2, 0].map(without)).toEqual([
    [0, 2],
    [0, 1],
    [1, 2],
  ]);
});

test('a table of a few nodes is right at every size', () => {
  for (let variableCount = 2; variableCount <= 40; variableCount += 2) {
    const variables = [...Array(variableCount).keys()];
    for (let memory = 0; memory <= 8000; memory += 1000) {
      const d = createDiagrams({ variableCount, memory, openTemporaryFile: mockDisk().open });
      const clause = finishNow(d.clause(variables.map((variable) => 2 * variable)));
      expect(finishNow(d.support(clause))).toEqual(variables);
      expect(finishNow(d.count(clause))).toBe(2n ** BigInt(variableCount) - 1n);
      const rest = finishNow(d.restrict(clause, [2 * variableCount - 1]));
      expect(finishNow(d.count(rest))).toBe(2n ** BigInt(variableCount) - 2n);
    }
  }
});
