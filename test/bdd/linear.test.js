import fc from 'fast-check';
import { expect, test } from 'vitest';
import { TickBudget } from '../../src/base/budget.js';
import { finishNow } from '../../src/base/task.js';
import { diagramOf } from '../../src/bdd/linear/diagram.js';
import { solveCongruences } from '../../src/bdd/linear/gauss.js';
import { add, atLeast, isInfeasible, scaled } from '../../src/bdd/linear/linear.js';
import { farkasMultipliers } from '../../src/bdd/linear/simplex.js';
import { BddManager } from '../../src/bdd/manager.js';
import { Order } from '../../src/bdd/order.js';
import { formulaOf } from '../../src/cnf/formula.js';
import { range } from '../support/structures.js';

const VARIABLES = 5;
const inequalities = (most) =>
  fc
    .tuple(
      fc.array(fc.tuple(fc.integer({ min: 2, max: 2 * VARIABLES + 1 }), fc.integer({ min: -most, max: most })), {
        maxLength: 7,
      }),
      fc.integer({ min: -most, max: most }),
    )
    .map(([terms, bound]) =>
      atLeast(
        terms.map(([literal]) => literal),
        terms.map(([, weight]) => weight),
        bound,
      ),
    );

/** All points with coordinates from 0 to `base - 1`, by variable. */
const points = (base) =>
  range(base ** VARIABLES).map((index) => [
    0,
    ...range(VARIABLES).map((digit) => Math.floor(index / base ** digit) % base),
  ]);

function holds({ variables, coefficients, constant, modulus }, point) {
  const sum = variables.reduce((total, variable, index) => total + coefficients[index] * point[variable], 0);
  return modulus === 0 ? sum >= constant : (sum - constant) % modulus === 0;
}

const sumOf = (rows, multipliers) =>
  rows.reduce((sum, row, index) => add(sum, row, multipliers[index]), scaled(rows[0], 0));

test('the BDD of a constraint has its truth table, in any order', () => {
  const orders = fc.shuffledSubarray(range(VARIABLES, 1));
  fc.assert(
    fc.property(
      fc.oneof(inequalities(4), inequalities(1e12)),
      fc.constantFrom(0, 0, 2, 3, 7),
      orders,
      (inequality, modulus, first) => {
        const linear = scaled(inequality, 1, modulus);
        const order = new Order(VARIABLES, first);
        const manager = new BddManager(formulaOf([], VARIABLES), order, 1000, new TickBudget());
        const root = finishNow(diagramOf(manager, linear));
        for (const point of points(2))
          expect(
            manager.store.evaluate(
              root,
              order.variableAt.map((variable) => point[variable]),
            ),
          ).toBe(holds(linear, point));
      },
    ),
    { numRuns: 300 },
  );
});

test('Gaussian elimination finds a contradiction exactly where there is no solution', () => {
  fc.assert(
    fc.property(fc.array(inequalities(4), { minLength: 1, maxLength: 7 }), fc.constantFrom(2, 3), (given, prime) => {
      const rows = given.map((row) => scaled(row, 1, prime));
      const { multipliers } = finishNow(solveCongruences(rows, new TickBudget()));
      if (multipliers) expect(isInfeasible(sumOf(rows, multipliers))).toBe(true);
      else expect(points(prime).some((point) => rows.every((row) => holds(row, point)))).toBe(true);
    }),
    { numRuns: 300 },
  );
});

test('the simplex method finds a contradiction wherever a sum of the rows is one', () => {
  fc.assert(
    fc.property(fc.array(inequalities(2), { minLength: 1, maxLength: VARIABLES }), (rows) => {
      const multipliers = finishNow(farkasMultipliers(rows, VARIABLES, new TickBudget()));
      if (multipliers)
        expect([multipliers.every((factor) => factor >= 0), isInfeasible(sumOf(rows, multipliers))]).toEqual([
          true,
          true,
        ]);
      else expect(points(3).some((point) => isInfeasible(sumOf(rows, point.slice(1))))).toBe(false);
    }),
    { numRuns: 300 },
  );
});
