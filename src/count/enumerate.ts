// Lists the models as disjoint cubes. If the formula compiles quickly to a graph, the cubes are the paths of that
// graph. In a BDD a path ends as soon as it entails the formula, even if hidden variables leave clauses open, which
// makes the cubes short (Sebastiani's distinction between entailing and verifying).
//
// Any other formula is cut into subproblems, so that the first cubes come early however many there are. CDCL finds a
// model, and half of the open variables are fixed to their values in it, until the rest compiles. Each way to differ
// from those values is a subproblem that is kept for later.

import { TickBudget } from '../base/budget.js';
import type { Task } from '../base/task.js';
import { CdclEngine } from '../cdcl/engine.js';
import { cleanClauses } from '../cnf/clause-cleaner.js';
import { Draft } from '../cnf/draft.js';
import { type Formula, ownVariableCount } from '../cnf/formula.js';
import { fromDimacs } from '../cnf/literal.js';
import { type Model, modelFault } from '../cnf/model.js';
import { cubesOf } from './cubes.js';
import { ModelGraph, type Vertex } from './graph.js';
import { Portfolio, type PortfolioResult, type PortfolioSettings, SLICE } from './portfolio.js';
import { OutOfMemory, type Problem, problemOf } from './problem.js';
import { failedCheck } from './sample.js';
import { verdictOf } from './verdict.js';

/** The ticks that compiling may take for the whole formula and for a subproblem. Each literal adds to both. */
const TICKS = { whole: 300_000_000, subproblem: 20_000_000, perLiteral: 2000 } as const;

/** DIMACS literals. */
type Cube = readonly number[];

/** The subproblem in which the first `length` literals of `path` are fixed, with the last of them negated. */
interface Subproblem {
  readonly path: Cube;
  readonly length: number;
}

function restricted({ variableCount, clauseCount, clauseStart, literals }: Formula, cube: Cube): Formula {
  const draft = new Draft(variableCount);
  for (const literal of cube) draft.add([literal]);
  for (let clause = 0; clause < clauseCount; clause++)
    draft.add(literals.subarray(clauseStart[clause], clauseStart[clause + 1]));
  return draft.finish();
}

function* findModel(formula: Formula): Task<Model | undefined> {
  const budget = new TickBudget();
  const verdict = yield* budget.inSlices(verdictOf(new CdclEngine(formula), budget), SLICE);
  return verdict.status === 'SAT' ? verdict.model : undefined;
}

function* compile(
  problem: Problem,
  settings: PortfolioSettings,
  ticks: number,
): Task<PortfolioResult<Vertex, ModelGraph> | undefined> {
  const portfolio = new Portfolio<Vertex, ModelGraph>(
    problem,
    { ...settings, prefersBdd: true },
    () => new ModelGraph(),
  );
  try {
    return yield* portfolio.run(ticks + TICKS.perLiteral * problem.formula.literals.length);
  } catch (error) {
    if (error instanceof OutOfMemory) return undefined;
    throw error;
  }
}

/** The shown variables that are in a clause, the most frequent first. */
function splitVariables({ formula, isShown }: Problem): number[] {
  const occurrences = new Int32Array(isShown.length);
  for (const literal of formula.literals) occurrences[Math.abs(literal)] += isShown[Math.abs(literal)];
  return [...occurrences.keys()].filter((one) => occurrences[one] > 0).sort((a, b) => occurrences[b] - occurrences[a]);
}

function* cubesBySubproblem(problem: Problem, settings: PortfolioSettings): Generator<Cube | undefined> {
  const { formula, isShown } = problem;
  const whole = yield* compile(problem, settings, TICKS.whole);
  if (whole) return yield* cubesOf(whole.algebra, whole.value);
  const variables = splitVariables(problem);
  const subproblems: Subproblem[] = [{ path: [], length: 0 }];
  for (let subproblem = subproblems.pop(); subproblem !== undefined; subproblem = subproblems.pop()) {
    let cube = subproblem.path
      .slice(0, subproblem.length)
      .map((literal, at) => (at === subproblem.length - 1 ? -literal : literal));
    const model = yield* findModel(restricted(formula, cube));
    if (model === undefined) continue;
    const path = variables.map((variable) => (model[variable] ? variable : -variable));
    let found: PortfolioResult<Vertex, ModelGraph> | undefined;
    while (cube.length < path.length) {
      if (cube.length > 0)
        found = yield* compile({ formula: restricted(formula, cube), isShown }, settings, TICKS.subproblem);
      if (found) break;
      const end = Math.ceil((cube.length + path.length) / 2);
      for (let length = cube.length + 1; length <= end; length++) subproblems.push({ path, length });
      cube = path.slice(0, end);
    }
    yield* found ? cubesOf(found.algebra, found.value) : [cube];
  }
}

/** Returns a function that throws unless each clause contains a literal of the cube. */
function cubeChecker(formula: Formula): (cube: Cube) => void {
  const clauses = [...cleanClauses(formula)];
  const isTrue = new Uint8Array(2 * formula.variableCount + 2);
  return (cube) => {
    for (const literal of cube) isTrue[fromDimacs(literal)] = 1;
    const open = clauses.find(([literals]) => !literals.some((literal) => isTrue[literal]));
    if (open) throw failedCheck('a cube', `clause ${open[1]} has no true literal`);
    for (const literal of cube) isTrue[fromDimacs(literal)] = 0;
  };
}

/** Throws unless the cube is a model when its open variables are false. That all its completions are would need a proof. */
export function checkCompletion(formula: Formula, cube: Cube): void {
  const model = new Uint8Array(ownVariableCount(formula) + 1);
  for (const literal of cube) if (literal > 0) model[literal] = 1;
  const fault = modelFault(formula, model);
  if (fault !== undefined) throw failedCheck('a cube', fault);
}

/**
 * Each cube is sorted by variable, and has been checked unless variables are hidden. A value of undefined is a pause,
 * in which the caller may stop.
 */
export function* enumerateCubes(
  input: Formula,
  shown: ReadonlySet<number> | undefined,
  settings: PortfolioSettings,
): Generator<number[] | undefined> {
  const problem = problemOf(input, shown ?? { has: (variable) => variable <= ownVariableCount(input) });
  const check = problem.isShown.includes(0, 1) ? undefined : cubeChecker(problem.formula);
  for (const cube of cubesBySubproblem(problem, settings)) {
    if (cube) check?.(cube);
    yield cube
      ? cube.map((one) => problem.compaction.inputLiteral(one)).sort((a, b) => Math.abs(a) - Math.abs(b))
      : undefined;
  }
}

/** Gives each full assignment of `variables` that agrees with the cube. */
export function* completions(cube: Cube, variables: Int32Array): Generator<number[]> {
  const given = new Set(cube);
  const literals = Array.from(variables, (variable) => (given.has(variable) ? variable : -variable));
  const open = [...literals.keys()].filter((at) => !given.has(literals[at])).reverse();
  for (let isOver = false; !isOver; ) {
    yield [...literals];
    isOver = open.every((at) => {
      literals[at] = -literals[at];
      return literals[at] < 0;
    });
  }
}
