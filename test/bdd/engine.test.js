import fc from 'fast-check';
import { expect, test } from 'vitest';
import { BddEngine } from '../../src/bdd/engine.js';
import { runChecked } from '../support/engines.js';
import { bruteForce, contradictoryParities, pigeons, satisfies, smallFormulas } from '../support/formulas.js';

const within = (nodes) => (formula, log) => new BddEngine(formula, nodes, log);

test('agrees with brute force, also when a tight budget forces collections', () => {
  fc.assert(
    fc.property(smallFormulas, fc.constantFrom(60, 150, 1e6), (clauses, nodes) => {
      const result = runChecked(clauses, within(nodes));
      fc.pre(nodes === 1e6 || result.status !== 'UNKNOWN');
      expect(result.status).toBe(bruteForce(clauses));
      expect(result.status === 'SAT' ? satisfies(result.model, clauses) : result.refuted).toBe(true);
    }),
  );
});

test('refutes parity chains by extension, deleting what it collects', () => {
  const result = runChecked(contradictoryParities(100), within(5000), 1000);
  expect(result).toMatchObject({ status: 'UNSAT', refuted: true });
  expect(result.proof).toMatch(/^\d+ d \d+/m);
});

test('finds the model of parity chains that agree', () => {
  const clauses = contradictoryParities(100).slice(0, -1);
  expect(satisfies(runChecked(clauses, within(1e6), 1000).model, clauses)).toBe(true);
});

test('stops cleanly at its node budget', () => {
  const result = runChecked(pigeons(9), within(500));
  expect(result).toMatchObject({ status: 'UNKNOWN', reason: expect.stringMatching(/500 nodes/), peakNodes: 500 });
});

test('a BDD of 50,000 levels needs no deep recursion', () => {
  const wide = Array.from({ length: 50_000 }, (_, i) => i + 1);
  const clauses = [wide, [...wide.slice(0, -1), -50_000], ...wide.slice(0, -1).map((variable) => [-variable])];
  expect(runChecked(clauses, within(1e6), 1e5)).toMatchObject({ status: 'UNSAT', refuted: true });
});
