import { expect, test } from 'vitest';
import { IntStack } from '../../src/base/arrays.js';
import { TickBudget } from '../../src/base/budget.js';
import { finishNow } from '../../src/base/task.js';
import { Definitions } from '../../src/bdd/definitions.js';
import { ImplicationProver } from '../../src/bdd/implication.js';
import { NodeStore } from '../../src/bdd/node-store.js';
import { AND, Operations, OR } from '../../src/bdd/operations.js';
import { formulaOf } from '../../src/cnf/formula.js';
import { LratChecker } from '../../src/proof/check/lrat-checker.js';
import { ProofLog } from '../../src/proof/proof-log.js';

const budget = new TickBudget();
budget.startSlice(2 ** 50);

/** The node of each function of three variables, by its truth table. */
function allFunctions(store) {
  const build = (table, variable) => {
    if (variable > 3) return table & 1;
    const half = 2 ** (3 - variable);
    return store.make(variable, build(table, variable + 1), build(table >> half, variable + 1));
  };
  return Array.from({ length: 256 }, (_, table) => build(table, 1));
}

test('AND and OR of all functions of three variables match their truth tables', () => {
  const store = new NodeStore(1000);
  const operations = new Operations(store, budget);
  const nodes = allFunctions(store);
  expect(new Set(nodes).size).toBe(256);
  for (let f = 0; f < 256; f++) {
    expect(nodes.map((g) => finishNow(operations.apply(AND, nodes[f], g)))).toEqual(nodes.map((_, g) => nodes[f & g]));
    expect(nodes.map((g) => finishNow(operations.apply(OR, nodes[f], g)))).toEqual(nodes.map((_, g) => nodes[f | g]));
  }
});

test('quantifying any levels of any function of three variables matches its truth table', () => {
  const store = new NodeStore(1000);
  const operations = new Operations(store, budget);
  const nodes = allFunctions(store);
  const LOW_HALVES = [undefined, 0x0f, 0x33, 0x55];
  const without = (table, level) => {
    const shift = 2 ** (3 - level);
    return ((table | (table >> shift)) & LOW_HALVES[level]) * (1 + 2 ** shift);
  };
  for (const levels of [[], [1], [2], [3], [1, 2], [1, 3], [2, 3], [1, 2, 3]]) {
    const quantified = nodes.map((node) => finishNow(operations.exists(node, new Set(levels))));
    expect(quantified).toEqual(nodes.map((_, table) => nodes[levels.reduce(without, table)]));
  }
});

test('a garbage collection frees what the roots do not reach, and keeps the rest unique', () => {
  const store = new NodeStore(254);
  const parity = allFunctions(store)[0b1001_0110];
  const roots = new IntStack();
  roots.push(parity);
  let freed = 0;
  store.collect(roots, () => freed++);
  expect([store.size, freed]).toEqual([5, 249]);
  expect(allFunctions(store)[0b1001_0110]).toBe(parity);
  expect(store.size).toBe(254);
});

test('conjunctions of three variables, and their weakenings, get proofs that the checker accepts', () => {
  const store = new NodeStore(1000);
  const log = new ProofLog(0);
  const definitions = new Definitions(store, log, budget, Int32Array.of(0, 3, 1, 2));
  const prover = new ImplicationProver(store, definitions, log, budget);
  const nodes = allFunctions(store);
  for (const node of nodes) finishNow(definitions.define(node));
  for (let f = 0; f < 256; f++) {
    for (let g = f; g < 256; g++) {
      for (const more of [0, (f * 31 + g * 17) & 255])
        finishNow(prover.prove(nodes[f], nodes[g], nodes[(f & g) | more]));
    }
  }
  const checker = new LratChecker(formulaOf([]));
  log.seal();
  while (log.backlog > 0) log.replayBlock(checker);
  expect(checker.addedClauses).toBeGreaterThan(50_000);
  expect(checker.refuted).toBe(false);
});
