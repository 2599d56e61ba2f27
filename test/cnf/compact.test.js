import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Compaction } from '../../src/cnf/compact.js';
import { formulaOf } from '../../src/cnf/formula.js';
import { smallFormulas } from '../support/formulas.js';

test('engines get no more variables than there are literals, and each maps back', () => {
  fc.assert(
    fc.property(smallFormulas, fc.constantFrom(1, 3, 9_999_999), (clauses, spread) => {
      const input = formulaOf(
        clauses.map((clause) => clause.map((literal) => literal * spread)),
        1e8,
      );
      const compaction = new Compaction(input);
      const { variableCount, literals } = compaction.formula;
      expect(variableCount).toBeLessThanOrEqual(literals.length);
      expect([...literals].map((literal) => compaction.inputLiteral(literal))).toEqual([...input.literals]);
      for (const literal of literals)
        expect(compaction.engineVariable(Math.abs(compaction.inputLiteral(literal)))).toBe(Math.abs(literal));
      expect(compaction.inputLiteral(-variableCount - 2)).toBe(-1e8 - 2);
    }),
  );
});
