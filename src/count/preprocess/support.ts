// Finds a small independent support: a subset of the shown variables whose values determine those of the others in
// every model. The count over it equals the count over all shown variables, so the others need not be kept (Lagniez,
// Lonca and Marquis's B+E). Gates settle most variables. The rest are tried by Padoa's theorem: a set defines a variable
// unless two models agree on the set and differ on the variable, which is one SAT call on two copies of the formula.
//
// The same test finds the hidden variables that the support defines. A search may branch on those too, because the two
// branches cannot share an assignment of the support (the decision set of Soos and Meel's Ganak).

import type { TickBudget } from '../../base/budget.js';
import type { Task } from '../../base/task.js';
import { cleanClauses } from '../../cnf/clause-cleaner.js';
import { type Literal, negated, type Variable } from '../../cnf/literal.js';
import type { Problem } from '../problem.js';
import { type Clause, type Gate, GateClosure, gatesOf, occurrencesOf } from './gates.js';
import { Queries } from './queries.js';

export interface SupportSettings {
  /** The most work for SAT calls, for the support and again for the defined variables. With 0, only gates are used. */
  readonly ticks: number;
  /** By variable: whether it must stay in the support if it is shown, as one with a weight must. */
  readonly isKept?: Uint8Array;
  /** Whether SAT calls also look for hidden variables that are defined. */
  readonly triesHidden?: boolean;
}

export interface Support {
  /** By variable: whether it is in the support. */
  readonly isShown: Uint8Array;
  /** By variable: whether it is outside the support, and known to be a function of it. */
  readonly isDefined: Uint8Array;
}

/** Two copies of the formula. A selector for each variable makes its two copies equal. */
class Padoa {
  readonly queries: Queries;

  constructor(
    private readonly variableCount: number,
    budget: TickBudget,
    ticks: number,
  ) {
    this.queries = new Queries(3 * variableCount, budget, ticks);
  }

  *load(clauses: readonly Clause[], selectable: readonly Variable[]): Task<void> {
    const { queries } = this;
    for (const clause of clauses) {
      queries.add(clause);
      if (queries.add(clause.map((literal) => this.copyOf(literal)))) yield;
    }
    for (const variable of selectable)
      for (const literal of [2 * variable, 2 * variable + 1])
        if (queries.add([negated(this.selectorOf(variable)), literal, negated(this.copyOf(literal))])) yield;
  }

  /** Makes the two copies of a selectable variable equal for all later calls. */
  join(variable: Variable): void {
    this.queries.add([this.selectorOf(variable)]);
  }

  /** Looks for two models that differ on `variable`, and agree on `others` and on the joined variables. */
  separate(variable: Variable, others: readonly Variable[]): ReturnType<Queries['solve']> {
    const selectors = others.map((other) => this.selectorOf(other));
    return this.queries.solve([...selectors, 2 * variable, this.copyOf(2 * variable + 1)]);
  }

  private copyOf(literal: Literal): Literal {
    return literal + 2 * this.variableCount;
  }

  private selectorOf(variable: Variable): Literal {
    return 2 * (variable + 2 * this.variableCount);
  }
}

/** Takes shown variables into the support until the gates define the others. Those that are no gate's output go first. */
function supportByGates(
  shown: Variable[],
  gates: readonly Gate[],
  closure: GateClosure,
  isKept?: Uint8Array,
): Variable[] {
  const outputs = new Set(gates.map(({ output }) => output));
  const rank = (variable: Variable): number => (isKept?.[variable] ? 0 : outputs.has(variable) ? 2 : 1);
  const support: Variable[] = [];
  for (const variable of shown.toSorted((a, b) => rank(a) - rank(b))) {
    if (isKept?.[variable] || !closure.has[variable]) support.push(variable);
    closure.add(variable);
  }
  return support;
}

/** Returns the candidates that the rest of the support defines. It tries the last one first. */
function* redundantOf(padoa: Padoa, candidates: Variable[]): Task<Variable[]> {
  const redundant: Variable[] = [];
  while (candidates.length > 0 && !padoa.queries.isExhausted) {
    const variable = candidates.pop() as Variable;
    const answer = yield* padoa.separate(variable, candidates);
    if (answer && 'failed' in answer) redundant.push(variable);
    else padoa.join(variable);
  }
  return redundant;
}

/** Adds to the closure the variables that it defines. Two models rule out all variables on which they differ. */
function* addDefined(padoa: Padoa, closure: GateClosure, variables: readonly Variable[]): Task<void> {
  const variableCount = closure.has.length - 1;
  for (const variable of variables) if (closure.has[variable]) padoa.join(variable);
  let open = variables.filter((variable) => !closure.has[variable]).reverse();
  while (open.length > 0 && !padoa.queries.isExhausted) {
    const variable = open.pop() as Variable;
    const answer = closure.has[variable] ? { failed: [] } : yield* padoa.separate(variable, []);
    if (answer === undefined) continue;
    if ('model' in answer) open = open.filter((one) => answer.model[one] === answer.model[one + variableCount]);
    else {
      closure.add(variable);
      padoa.join(variable);
    }
  }
}

/** The support is always valid. More ticks can only make it smaller. If the formula has no model, it may be empty. */
export function* independentSupport(
  { formula, isShown }: Problem,
  budget: TickBudget,
  { ticks, isKept, triesHidden }: SupportSettings,
): Task<Support> {
  const { variableCount } = formula;
  const clauses: Clause[] = [];
  for (const [literals] of cleanClauses(formula)) {
    clauses.push(literals);
    if (budget.spend(100 + 10 * literals.length)) yield;
  }
  const occurrences = occurrencesOf(clauses, variableCount);
  const countOf = (variable: Variable): number =>
    occurrences[2 * variable].length + occurrences[2 * variable + 1].length;
  const variables = Array.from({ length: variableCount }, (_, index) => index + 1);
  const gates = yield* gatesOf(occurrences, budget);
  const closure = new GateClosure(gates, variableCount);
  const shown = variables.filter((variable) => isShown[variable]);
  const support = supportByGates(shown, gates, closure, isKept);
  const isInSupport = new Uint8Array(variableCount + 1);
  for (const variable of support) isInSupport[variable] = 1;
  const isCandidate = (variable: Variable): boolean => !isKept?.[variable] && countOf(variable) > 0;
  if (ticks > 0 && support.some(isCandidate)) {
    const padoa = new Padoa(variableCount, budget, ticks);
    yield* padoa.load(clauses, support);
    for (const variable of support) if (!isCandidate(variable)) padoa.join(variable);
    // A variable in few clauses is tried first, because it is the easiest to eliminate.
    const candidates = support.filter(isCandidate).sort((a, b) => countOf(b) - countOf(a));
    for (const variable of yield* redundantOf(padoa, candidates)) isInSupport[variable] = 0;
    padoa.queries.release();
  }
  const used = variables.filter((variable) => countOf(variable) > 0);
  if (ticks > 0 && triesHidden && used.some((variable) => !closure.has[variable])) {
    const padoa = new Padoa(variableCount, budget, ticks);
    yield* padoa.load(clauses, used);
    yield* addDefined(padoa, closure, used);
    padoa.queries.release();
  }
  return { isShown: isInSupport, isDefined: closure.has.map((bit, variable) => bit & ~isInSupport[variable]) };
}
