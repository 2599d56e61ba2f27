import fc from 'fast-check';
import { expect, test } from 'vitest';
import { finishNow } from '../../src/base/task.js';
import { sourceOf } from '../../src/cnf/source.js';
import { count, solve } from '../../src/index.js';
import { substitutionFor } from '../../src/smt/conjuncts.js';
import { readSmtFormula } from '../../src/smt/formula.js';
import { Models } from '../../src/smt/model.js';
import { ONE_MODEL } from '../../src/smt/one-model.js';
import { searchModel } from '../../src/smt/search/search.js';
import { declare, randomScript, read } from './support.js';

/** Says whether the search finds a model, which must then satisfy the terms. */
function finds(text) {
  const script = read(text);
  const model = finishNow(searchModel(script, substitutionFor(script)));
  if (model !== undefined) expect(new Models(script).fault(model), text).toBeUndefined();
  return model !== undefined;
}

test('what the search finds in random scripts is a model', () => {
  const numRuns = Number(process.env.RUNS ?? 200);
  const found = fc.sample(fc.noBias(fc.nat()), { numRuns }).filter((seed) => finds(randomScript(seed, 20)));
  expect(found.length).toBeGreaterThan(numRuns / 4);
});

test.each([
  ...'bvadd bvsub bvmul bvxor bvxnor bvand bvor bvnand bvnor'.split(' ').map((op) => `(${op} x y)`),
  ...'bvudiv bvsdiv bvurem bvsrem bvsmod bvshl bvlshr bvashr'.split(' ').map((op) => `(${op} x y)`),
  ...['bvnot', 'bvneg', '(_ rotate_left 5)', '(_ rotate_right 5)'].map((op) => `(${op} x)`),
  '(concat ((_ extract 99 10) x) ((_ extract 37 0) y))',
  '(ite (bvslt x y) x (_ bv1 128))',
  '(bvmul x (_ bv6 128))',
])('the search inverts %s', (term) => {
  const slack = '(assert (distinct (bvmul z z) (_ bv2 128)))';
  expect(
    finds(`${declare({ x: 128, y: 128, z: 128 })}${slack}(assert (= ${term} (_ bv123456789012345678902 128)))`),
  ).toBe(true);
});

test('the search keeps to the ranges of constants', () => {
  const ranges = ['x', 'y'].map((name) => `(assert (bvsle #xfffffff1 ${name}))(assert (bvsle ${name} #x0000000f))`);
  const sum = '(bvadd (bvmul #x00000007 x) (bvmul #xfffffffb y))';
  expect(finds(`${declare({ x: 32, y: 32 })}${ranges.join('')}(assert (bvsle ${sum} #xffffff60))`)).toBe(true);
});

test('the search leaves terms with more bits than the limit alone', () => {
  const isFound = (depth) =>
    finds(`${declare({ x: 65_536 })}(assert (= x ${'(bvneg '.repeat(depth)}x${')'.repeat(depth)}))`);
  expect([isFound(10), isFound(500)]).toEqual([true, false]);
});

test('only a reader that wants one model gets a formula without the others', async () => {
  const formulaOf = (text, options) => readSmtFormula([Buffer.from(text)], options);
  const few = `${declare({ x: 4, p: 0 })}(assert (bvult x #x4))`;
  expect((await count(await formulaOf(few, {}))).count).toBe(8n);
  const wide = `${declare({ x: 8192, y: 8192, z: 8192 })}(assert (bvugt (bvmul x y) (bvudiv z y)))`;
  await expect(formulaOf(wide, {})).rejects.toThrow(/than the limit/);
  const formula = await formulaOf(wide, { [ONE_MODEL]: true });
  expect(sourceOf(formula).solvedBy).toBe('word-search');
  expect((await solve(formula, { threads: 1 })).status).toBe('SAT');
});
