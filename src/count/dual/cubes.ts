import { TickBudget } from '../../base/budget.js';
import type { Formula } from '../../cnf/formula.js';
import { SLICE } from '../portfolio.js';
import { circuitProblemOf, type Shown } from './problem.js';
import { DualSearch, TABLE_INPUTS } from './search.js';

/** The cubes of the dual search, in the formula's numbering. A value of undefined is a pause. */
export function* dualCubes(formula: Formula, shown: Shown): Generator<number[] | undefined> {
  const [problem, budget] = [circuitProblemOf(formula, shown), new TickBudget()];
  budget.startSlice(SLICE);
  for (const branch of new DualSearch(problem, { listsCubes: true, tableInputs: TABLE_INPUTS }, budget).branches()) {
    if (branch === undefined) budget.startSlice(SLICE);
    yield branch?.cube.map(problem.inputLiteral).sort((a, b) => Math.abs(a) - Math.abs(b));
  }
}
