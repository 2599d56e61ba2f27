import fc from 'fast-check';
import { expect, test } from 'vitest';
import { CdclEngine } from '../../src/cdcl/engine.js';
import { runChecked } from '../support/engines.js';
import { bruteForce, dimacs, pigeons, randomFormula, satisfies, smallFormulas } from '../support/formulas.js';
import { run, skipWithout } from '../support/system.js';

const cdcl = (formula, log) => new CdclEngine(formula, log);

function expectAnswer(clauses, status) {
  const result = runChecked(clauses, cdcl);
  expect(result.status).toBe(status);
  expect(status === 'SAT' ? satisfies(result.model, clauses) : result.refuted).toBe(true);
  return result;
}

test('agrees with brute force', () => {
  fc.assert(fc.property(smallFormulas, (clauses) => void expectAnswer(clauses, bruteForce(clauses))));
});

test('agrees with MiniSat on formulas that need restarts and reductions', (context) => {
  skipWithout(context, 'minisat');
  const results = Array.from({ length: 12 }, (_, seed) => {
    const clauses = [...randomFormula(170, 700, seed), ...randomFormula(170, 6, seed + 99, 2), [seed + 1]];
    return expectAnswer(clauses, run('minisat', [], { input: dimacs(clauses) }).status === 10 ? 'SAT' : 'UNSAT');
  });
  expect(new Set(results.map(({ status }) => status)).size).toBe(2);
  expect(results.some(({ reductions, restarts }) => reductions > 0 && restarts > 0)).toBe(true);
});

test('a long refutation deletes clauses', () => {
  expect(expectAnswer(pigeons(7), 'UNSAT').proof).toMatch(/^\d+ d \d+/m);
});

test('phases that are a model lead to it without a conflict', () => {
  const clauses = randomFormula(150, 600, 5);
  const first = expectAnswer(clauses, 'SAT');
  const seeded = runChecked(clauses, (formula, log) => new CdclEngine(formula, log, { phases: first.model }));
  expect(first.conflicts).toBeGreaterThan(0);
  expect(seeded).toMatchObject({ conflicts: 0, model: first.model });
});

test('an implication chain of 100,000 variables needs no deep recursion', () => {
  const chain = Array.from({ length: 99_999 }, (_, i) => [i + 1, -i - 2]);
  const ends = [
    [-1, 100_001],
    [-1, -100_001],
    [100_000, 100_002],
    [100_000, -100_002],
  ];
  expectAnswer([...chain, ...ends], 'UNSAT');
});
