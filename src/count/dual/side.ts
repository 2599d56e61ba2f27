// One side of the dual search: CDCL on the clauses of the circuit, or on those of its negation. It keeps what it learns from
// one branch to the next, and its last model, which answers for as long as it agrees with the branch.

import type { TickBudget } from '../../base/budget.js';
import type { Task } from '../../base/task.js';
import type { Circuit, Signal } from '../../circuit/circuit.js';
import { clausesOf } from '../../circuit/encode.js';
import { cleanClauses } from '../../cnf/clause-cleaner.js';
import { fromDimacs } from '../../cnf/literal.js';
import { isTrue, type Model } from '../../cnf/model.js';
import { Queries } from '../preprocess/queries.js';

/** The solver is set up only once the calls so far were worth that much work. */
const SET_UP_TICKS = { fixed: 2_000_000, perNode: 1000 } as const;

export class Side {
  calls = 0;
  private queries: Queries | undefined;
  private model: Model | undefined;
  private credit = 0;

  constructor(
    private readonly circuit: Circuit,
    private readonly root: Signal,
    private readonly budget: TickBudget,
  ) {}

  /** A model in which these DIMACS literals of inputs are true, or 'none', or 'unknown' after `ticks` of work. */
  *modelWith(literals: readonly number[], ticks: number): Task<Model | 'none' | 'unknown'> {
    const { model } = this;
    if (model && literals.every((literal) => isTrue(literal, model))) return model;
    this.credit += ticks;
    if (this.credit < SET_UP_TICKS.fixed + SET_UP_TICKS.perNode * this.circuit.nodeCount) return 'unknown';
    this.queries ??= yield* this.loaded();
    this.calls++;
    const answer = yield* this.queries.solve(literals.map(fromDimacs), ticks);
    if (answer === undefined) return 'unknown';
    if (!('model' in answer)) return 'none';
    this.model = answer.model;
    return answer.model;
  }

  private *loaded(): Task<Queries> {
    const formula = clausesOf(this.circuit, this.root);
    const queries = new Queries(formula.variableCount, this.budget, Number.POSITIVE_INFINITY);
    for (const [clause] of cleanClauses(formula)) if (queries.add(clause)) yield;
    return queries;
  }
}
