// Turns a problem into a smaller one with the same count, in the manner of B+E and Arjun. It fixes the backbone, shrinks
// the shown variables to an independent support, eliminates what it can of the others, and vivifies the clauses. The
// variables keep their numbers, and one with a weight stays shown, so the same algebra counts both problems. The models
// change, so none of this is used for a graph or a proof.

import type { TickBudget } from '../../base/budget.js';
import type { Task } from '../../base/task.js';
import { Draft } from '../../cnf/draft.js';
import type { Formula } from '../../cnf/formula.js';
import { toDimacs } from '../../cnf/literal.js';
import type { Problem } from '../problem.js';
import { Kernel } from '../search/kernel.js';
import { backboneOf } from './backbone.js';
import { eliminate } from './eliminate.js';
import type { Clause } from './gates.js';
import { independentSupport } from './support.js';

/** Elimination and vivification take turns, because each makes room for the other. */
const ROUNDS = 2;

export interface PreprocessSettings {
  /** The most work for each technique. */
  readonly ticks: number;
  /** By variable: whether it has a weight. */
  readonly isKept?: Uint8Array;
}

function formulaWith(clauses: readonly Clause[], variableCount: number): Formula {
  const draft = new Draft(variableCount);
  for (const clause of clauses) draft.add(clause.map(toDimacs));
  return draft.finish();
}

/** Propagates units, probes, and vivifies for so many ticks. */
function* simplified(formula: Formula, budget: TickBudget, ticks: number): Task<Clause[]> {
  const kernel = new Kernel({ formula }, budget);
  const clauses = (yield* kernel.start()) ? yield* kernel.vivified(ticks) : [];
  const result = kernel.conflict ? [[]] : [...kernel.units(), ...kernel.open(clauses)];
  kernel.build.release();
  if (budget.spend(50 * formula.literals.length)) yield;
  return result;
}

export function* preprocess(
  problem: Problem,
  budget: TickBudget,
  { ticks, isKept }: PreprocessSettings,
): Task<Problem> {
  const { variableCount } = problem.formula;
  const simplify = (clauses: readonly Clause[], work: number): Task<Clause[]> =>
    simplified(formulaWith(clauses, variableCount), budget, work);
  let clauses = yield* simplified(problem.formula, budget, 0);
  clauses = yield* simplify([...clauses, ...(yield* backboneOf(clauses, variableCount, budget, ticks))], 0);
  const formula = formulaWith(clauses, variableCount);
  const support = yield* independentSupport({ ...problem, formula }, budget, { ticks, isKept, triesHidden: true });
  for (let round = 0; round < ROUNDS; round++) {
    clauses = yield* eliminate(clauses, support, budget, ticks / ROUNDS);
    clauses = yield* simplify(clauses, ticks / ROUNDS);
  }
  return { formula: formulaWith(clauses, variableCount), ...support };
}
