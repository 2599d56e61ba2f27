import fc from 'fast-check';
import { expect, test } from 'vitest';
import { core } from '../../dist/index.js';
import { bruteForce, pigeons, randomFormula, smallFormulas } from '../support/formulas.js';
import { circulant, range, tseitin } from '../support/structures.js';

test('a core is unsatisfiable, and a minimal one is so no longer without any clause', async () => {
  await fc.assert(
    fc.asyncProperty(
      smallFormulas,
      fc.constantFrom('auto', 'cdcl', 'bdd'),
      fc.boolean(),
      async (clauses, engine, minimal) => {
        const result = await core(clauses, { engine, minimal, threads: 1 });
        expect(result.status).toBe(bruteForce(clauses));
        if (result.status === 'SAT') return;
        const kept = result.clauses.map((number) => clauses[number - 1]);
        expect([result.minimal, bruteForce(kept)]).toEqual([minimal, 'UNSAT']);
        if (minimal) for (const index of kept.keys()) expect(bruteForce(kept.toSpliced(index, 1))).toBe('SAT');
      },
    ),
  );
});

test.for([[pigeons(14)], [tseitin(circulant(30, [1, 7]))]])(
  'the core of a formula that is too hard for resolution leaves out the rest',
  async ([hard]) => {
    const other = randomFormula(50, 100, 1).map((clause) =>
      clause.map((literal) => literal + 1000 * Math.sign(literal)),
    );
    expect(await core([...other, ...hard], { minimal: true })).toEqual({
      status: 'UNSAT',
      minimal: true,
      clauses: range(hard.length, 101),
    });
  },
);

test('a time limit ends the search', async () => {
  expect(await core(randomFormula(500, 2500, 1), { timeout: 0.1 })).toEqual({ status: 'UNKNOWN', reason: 'timeout' });
});
