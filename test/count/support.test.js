import fc from 'fast-check';
import { expect, test } from 'vitest';
import { TickBudget } from '../../src/base/budget.js';
import { finishNow } from '../../src/base/task.js';
import { independentSupport } from '../../src/count/preprocess/support.js';
import { parseDimacs } from '../../src/index.js';
import { dimacs } from '../support/formulas.js';
import { countingCases, modelsOf } from '../support/models.js';

const membersOf = (bits) => [...bits.keys()].filter((variable) => bits[variable]);

function supportOf(clauses, variables, shown, settings) {
  const isShown = new Uint8Array(variables + 1).map((_, variable) => +shown.includes(variable));
  const [formula, budget] = [parseDimacs(dimacs(clauses, variables)), new TickBudget()];
  const found = finishNow(budget.inSlices(independentSupport({ formula, isShown }, budget, settings), 1000));
  return { support: membersOf(found.isShown), defined: membersOf(found.isDefined) };
}

test('the support determines the shown and the defined variables, and with enough work it is minimal', () =>
  fc.assert(
    fc.property(countingCases, fc.constantFrom(0, 20_000, 1e9), ({ clauses, variables, shown }, ticks) => {
      const { support, defined } = supportOf(clauses, variables, shown, { ticks, triesHidden: true });
      const countOver = (some) => modelsOf(clauses, variables, some).length;
      const models = countOver(shown);
      expect(shown).toEqual(expect.arrayContaining(support));
      expect([countOver(support), countOver([...support, ...defined])]).toEqual([models, models]);
      if (ticks < 1e9 || models === 0) return;
      for (const variable of support) expect(countOver(support.filter((one) => one !== variable))).toBeLessThan(models);
    }),
  ));

test('gates alone find the inputs of a circuit, and a kept variable stays', () => {
  const and = [
    [4, -1, -2],
    [-4, 1],
    [-4, 2],
  ];
  const choice = [
    [-4, -3, 5],
    [4, -1, 5],
    [-4, 3, -5],
    [4, 1, -5],
  ];
  const [clauses, all] = [
    [...and, ...choice],
    [1, 2, 3, 4, 5],
  ];
  expect(supportOf(clauses, 5, all, { ticks: 0 })).toEqual({ support: [1, 2, 3], defined: [4, 5] });
  expect(supportOf(clauses, 5, all, { ticks: 1e9, isKept: Uint8Array.of(0, 0, 0, 0, 0, 1) }).support).toContain(5);
});
