import fc from 'fast-check';
import { parseDimacs } from '../../src/cnf/dimacs.js';
import { dimacs } from './formulas.js';

/** Each model as its literals, by trying every assignment. With `shown`, each projection once. */
export function modelsOf(clauses, variables, shown = Array.from({ length: variables }, (_, index) => index + 1)) {
  const found = new Map();
  for (let bits = 0; bits < 2 ** variables; bits++) {
    const isTrue = (literal) => ((bits >> (Math.abs(literal) - 1)) & 1) === +(literal > 0);
    if (!clauses.every((clause) => clause.some(isTrue))) continue;
    const model = shown.map((variable) => (isTrue(variable) ? variable : -variable));
    found.set(model.join(), model);
  }
  return [...found.values()];
}

/** From a few clauses that fall into components to many that have no model, with some variables to project on. */
export const countingCases = fc
  .integer({ min: 1, max: 12 })
  .chain((variables) => {
    const literal = fc
      .tuple(fc.integer({ min: 1, max: variables }), fc.constantFrom(1, -1))
      .map(([v, sign]) => v * sign);
    const sized = (minLength, maxLength, weight) => ({
      arbitrary: fc.array(literal, { minLength, maxLength }),
      weight,
    });
    const clause = fc.oneof(sized(3, 3, 400), sized(2, 2, 100), sized(1, 1, 10), sized(4, 7, 80), sized(0, 0, 1));
    return fc.noBias(
      fc.record({
        variables: fc.constant(variables),
        clauses: fc.array(clause, { maxLength: 5 * variables, size: 'max' }),
        shown: fc.subarray(Array.from({ length: variables }, (_, index) => index + 1)),
      }),
    );
  })
  .map((one) => ({ ...one, formula: parseDimacs(dimacs(one.clauses, one.variables)) }));

export async function listed(cubes) {
  const all = [];
  for await (const cube of cubes) all.push(cube);
  return all;
}

/** Formulas side by side, over variables of their own from 2 up, with variable 1 in some clauses of each. */
export function joined(parts, size) {
  const moved = (literal, part) => literal + Math.sign(literal) * (1 + part * size);
  return parts.flatMap((clauses, part) =>
    clauses.map((clause, index) => [
      ...clause.map((literal) => moved(literal, part)),
      ...(index % 5 ? [] : [part % 2 ? 1 : -1]),
    ]),
  );
}
