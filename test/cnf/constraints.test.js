import fc from 'fast-check';
import { expect, test } from 'vitest';
import { check, parseDimacs, solve } from '../../dist/index.js';
import { clausesOf } from '../support/formulas.js';
import { range } from '../support/structures.js';

function countModels(clauses, variable, last) {
  if (clauses.some((clause) => clause.length === 0)) return 0;
  if (variable > last) return 1;
  const given = (literal) =>
    clauses.filter((clause) => !clause.includes(literal)).map((clause) => clause.filter((other) => other !== -literal));
  return countModels(given(variable), variable + 1, last) + countModels(given(-variable), variable + 1, last);
}

const literal = fc.integer({ min: -4, max: 4 }).filter(Boolean);
const constraint = fc.record({
  literals: fc.array(literal, { maxLength: 9, size: 'max' }),
  bound: fc.option(fc.integer({ min: -1, max: 7 }), { nil: undefined, freq: 3 }),
  output: fc.option(literal, { nil: undefined }),
});

test('the clauses of a line have one model for each assignment that makes it true, and no other', async () => {
  await fc.assert(
    fc.asyncProperty(constraint, async ({ literals, bound, output }) => {
      const line = bound === undefined ? ['x', ...literals, 0] : ['b', ...literals, 0, bound, output ?? '', 0];
      const formula = parseDimacs(`p cnf 4 1\n${line.join(' ')}\n`);
      for (const bits of range(16)) {
        const model = Uint8Array.from([0, ...range(4).map((index) => (bits >> index) & 1)]);
        const isTrue = (one) => model[Math.abs(one)] === (one > 0 ? 1 : 0);
        const count = literals.filter(isTrue).length;
        const holds =
          bound === undefined ? count % 2 === 1 : count >= bound === (output === undefined || isTrue(output));
        const units = range(4, 1).map((variable) => [model[variable] ? variable : -variable]);
        expect(countModels([...units, ...clausesOf(formula)], 1, formula.variableCount)).toBe(holds ? 1 : 0);
        expect((await check(formula, { model })).verified).toBe(holds);
      }
    }),
  );
});

test('a model names only the variables of the input', async () => {
  const formula = parseDimacs('p cnf 7 3\nx1 2 3 4 5 6 0\nb 1 -2 3 4 0 2 7 0\n7 0\n');
  const result = await solve(formula);
  expect([formula.variableCount > 7, result.model.length, (await check(formula, result)).verified]).toEqual([
    true,
    8,
    true,
  ]);
});

test('the header may count such lines or not, and their clauses follow the plain ones', () => {
  const warnings = [];
  for (const count of [2, 1]) {
    const formula = parseDimacs(`p cnf 2 ${count}\nx 1 -2 0\n2 0\n`, {
      onWarning: (text) => warnings.push([count, text]),
    });
    expect(clausesOf(formula)).toEqual([[2], [1, -2], [-1, 2]]);
  }
  expect(warnings).toEqual([[1, expect.stringMatching(/declares 1 clause but the file holds 2/)]]);
});

test.for([
  ['x 1 2', /:2: this line is not of the form "x LITERALS 0"/],
  ['x 1 2\nx 1 0', /:2: this line is not of the form/],
  ['b 1 2 0\n1 2 0', /:2: this line is not of the form "b LITERALS 0 BOUND OUTPUT 0"/],
  ['b 1 2 0 1 2 3 0', /:2: this line is not of the form/],
  [
    'b 1 2 0 4294967297 0',
    /:2: the bound "4294967297" of a "b" line is above the limit of 2147483647; the bound 3 means/,
  ],
  [
    'b 1 2 0 -4294967297 0',
    /:2: the bound "-4294967297" of a "b" line is below the limit of -2147483647; the bound 0 means/,
  ],
  ['b 1 2 0 1.5 0', /:2: expected the bound of a "b" line \(an integer\) but found "1.5"/],
  ['b 1 2 0\n4294967297 0', /:2: this line is not of the form/],
  ['b 1 2 0 1 4294967297 0', /:2: literal "4294967297" is above the limit/],
  ['1 2\nx 1 0', /:3: the clause before this line has no closing 0/],
  ['x 1 200000000 0', /above the limit/],
  ['1 x 2 0', /expected a literal/],
])('%j is refused', ([text, message]) => {
  expect(() => parseDimacs(`p cnf 3 1\n${text}\n`)).toThrow(message);
});
