import fc from 'fast-check';
import { expect, test } from 'vitest';
import { check } from '../../dist/index.js';
import { bruteForce } from '../support/formulas.js';
import { Builder, range } from '../support/structures.js';

/** At least 3 of 5 by a counter, and at most 2 of them directly. */
const builder = new Builder(5).atLeast('sinz', range(5, 1), 3);
const split = builder.clauses.length;
const { clauses } = builder.atMost('direct', range(5, 1), 2);
const INPUTS = [
  '* a comment',
  `i 1 x1 +1 x2 1 x3 1 x4 1 x5 > 2 ; ${range(split, 1).join(' ')}`,
  `i 2 x1 2 x2 2 x3 2 x4 2 x5 <= 5; ${range(clauses.length - split, split + 1).join(' ')}`,
];
const verdict = async (...lines) => (await check(clauses, [...INPUTS, ...lines].join('\n'), { name: 'p' })).reason;

test('implication, summation and RUP lines lead to a checked refutation', async () => {
  expect(await check(clauses, [...INPUTS, 'a >= 1 ; 1 2'].join('\r\n'))).toEqual({
    verified: true,
    kind: 'proof',
    format: 'pbip',
  });
  expect(await verdict('s 0 x1 >= 1 ; 1 2 1')).toBeUndefined();
  expect(await verdict('a 1 x1 1 x2 1 x3 1 x4 1 x5 = 3 ; 1 2', 'a >= 1 ; 3 2')).toBeUndefined();
  const rup = [
    'u 1 x1 1 x2 >= 1 ; [3 -1 -2] [1 3 4 5] [2]',
    'u 1 ~x1 1 ~x2 >= 1 ; [4 x1 x2] [2 ~x3 -4] [2 -5] [1]',
    's 1 x1 < 0 ; 1 1 2',
  ];
  expect(await verdict(...rup)).toBeUndefined();
});

test.for([
  ['a 1 x1 >= 1 ; 1', /do not imply/],
  ['a >= 1 ;', /do not imply/],
  ['s >= 1 ; 1 1', /sum of the listed/],
  ['i 1 x1 1 x2 1 x3 1 x4 1 x5 >= 3 ; 1 2 3', /listed clauses do not imply/],
  ['i >= 1 ; 999', /no clause 999/],
  ['a >= 1 ; 1 3', /no earlier constraint 3/],
  ['a >= 1 ; 1 2 1', /at most two/],
  ['u 1 x1 1 x2 >= 1 ; [3 -1] [1 3 4 5] [2]', /constraint 1 does not force 3/],
  ['u 1 x1 1 x2 >= 1 ; [3 -1 -2] [1 3 4] [2]', /no conflict/],
  ['u 1 x1 = 1 ; [1]', /equation/],
  ['u 1 x1 >= 1 ; 1 2', /lists such as/],
  ['a 1 x1 x2 >= 1 ; 1', /coefficient and one literal/],
  ['a 1 2 >= 1 ; 1', /expected a literal/],
  ['a 1 x1 >= 1', /semicolon/],
  ['a 99999999999999999999 x1 >= 1 ; 1', /limit of 2\^50/],
  ['k 1 x1 >= 1 ;', /starts with i, a, s, u/],
])('%s is rejected with its line', async ([line, reason]) => {
  const found = await verdict(line, 'a >= 1 ; 1 2');
  expect(found).toMatch(/^p:4: /);
  expect(found).toMatch(reason);
});

test('a proof without an infeasible constraint is rejected', async () => {
  expect(await verdict('a 1 x1 1 x2 1 x3 >= 1 ; 1')).toMatch(/ends without an infeasible/);
});

test('an input line passes exactly if its clauses imply it, whichever variables are quantified', async () => {
  const literal = fc.integer({ min: -5, max: 5 }).filter(Boolean);
  const given = fc.array(fc.array(literal, { minLength: 1, maxLength: 3 }), { minLength: 1, maxLength: 9 });
  const members = fc.shuffledSubarray([1, -2, 3, -4, 5], { minLength: 1 });
  await fc.assert(
    fc.asyncProperty(given, members, members, fc.integer({ min: 1, max: 2 }), async (own, literals, others, bound) => {
      fc.pre(bound <= literals.length);
      const terms = (some) => some.map((one) => `1 ${one < 0 ? '~' : ''}x${Math.abs(one)}`).join(' ');
      const proof = `i ${terms(literals)} >= ${bound} ; ${range(own.length, 1).join(' ')}\ni ${terms(others)} >= 0 ;\ni >= 1 ; ${own.length + 1} ${own.length + 2}\n`;
      const isImplied =
        bruteForce(new Builder(5).add(...own).atMost('direct', literals, bound - 1).clauses) === 'UNSAT';
      expect((await check([...own, [6], [-6]], proof)).verified).toBe(isImplied);
    }),
  );
});
