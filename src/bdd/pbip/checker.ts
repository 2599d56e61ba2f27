// Checks a pseudo-Boolean implication proof (PBIP; Nukala, Choudhuri, Bryant and Heule) by translating it to LRAT. Each
// constraint of the proof gets a trusted BDD, derived from the BDDs of its reasons. An infeasible constraint has the
// BDD FALSE, so the result is an LRAT refutation of the formula, which the ordinary checker then verifies.

import type { TickBudget } from '../../base/budget.js';
import { SpinsatError } from '../../base/errors.js';
import type { Task } from '../../base/task.js';
import type { Formula } from '../../cnf/formula.js';
import { Rejection } from '../../proof/check/lrat-checker.js';
import type { ProofLog } from '../../proof/proof-log.js';
import { project } from '../elimination/buckets.js';
import { NotImplied } from '../implication.js';
import { diagramOf } from '../linear/diagram.js';
import type { Linear } from '../linear/linear.js';
import { inPostOrder, planSum, proveSum } from '../linear/summation.js';
import { BddManager } from '../manager.js';
import { FALSE, type Node, NodeBudgetExceeded, TRUE } from '../node-store.js';
import { AND } from '../operations.js';
import { Order } from '../order.js';
import { TRUSTED_TRUE, type TrustedBdd } from '../prover.js';
import { type PbipStep, requireExact } from './parse.js';
import { type Proved, proveByRup } from './rup.js';

const NOT_IMPLIED = {
  i: 'the listed clauses do not imply this constraint',
  a: 'the listed constraints do not imply this one',
  s: 'the sum of the listed constraints does not imply this one',
  u: 'the propagations do not show this constraint',
} as const;

/** Puts the variables that no constraint mentions on top of the order, where `project` can quantify them. */
function orderFor({ variableCount }: Formula, steps: readonly PbipStep[], given: readonly number[] = []): Order {
  const named = new Set(steps.flatMap(({ sides }) => sides[0].variables));
  const count = [...named].reduce((most, variable) => Math.max(most, variable), variableCount);
  const all = [...new Order(count, given).variableAt.subarray(1)];
  return new Order(count, [...all.filter((variable) => !named.has(variable)), ...all]);
}

export class PbipChecker {
  /** The line of the step that is being checked. */
  line = 1;
  private readonly manager: BddManager;
  /** The proved constraints by number. Each is dropped after its last use. */
  private readonly proved = new Map<number, Proved>();

  constructor(
    private readonly formula: Formula,
    private readonly steps: readonly PbipStep[],
    { nodes, order }: { readonly nodes: number; readonly order?: readonly number[] },
    budget: TickBudget,
    proof: ProofLog,
  ) {
    this.manager = new BddManager(formula, orderFor(formula, steps, order), nodes, budget, proof);
  }

  /**
   * Throws a `Rejection` unless the steps hold and reach an infeasible constraint. Steps after that one are ignored.
   */
  *run(): Task<void> {
    const { steps, proved, manager } = this;
    const lastUse = new Map<number, number>();
    for (const [index, { kind, reasons }] of steps.entries())
      if (kind !== 'i') for (const reason of reasons) lastUse.set(reason, index);
    for (const [index, step] of steps.entries()) {
      this.line = step.line;
      const bdd = yield* this.explainingFailure(step, this.prove(step, index + 1));
      if (bdd.root === FALSE) return;
      proved.set(index + 1, { sides: step.sides, bdd });
      for (const number of [index + 1, ...(step.kind === 'i' ? [] : step.reasons)]) {
        const spent = (lastUse.get(number) ?? index) <= index ? proved.get(number) : undefined;
        if (spent && proved.delete(number)) manager.release(spent.bdd);
      }
    }
    throw new Rejection('the proof ends without an infeasible constraint; it may be cut short');
  }

  private *explainingFailure({ kind, line }: PbipStep, task: Task<TrustedBdd>): Task<TrustedBdd> {
    try {
      return yield* task;
    } catch (error) {
      if (error instanceof NotImplied) throw new Rejection(NOT_IMPLIED[kind]);
      if (!(error instanceof NodeBudgetExceeded)) throw error;
      throw new SpinsatError(
        `line ${line} of the proof needs more than ${this.manager.store.nodeBudget} BDD nodes; raise --bdd-nodes, or give an --order`,
      );
    }
  }

  private *prove(step: PbipStep, number: number): Task<TrustedBdd> {
    const { manager } = this;
    if (step.kind === 'u') return yield* proveByRup(manager, step, number, this.earlier);
    let premises: TrustedBdd[];
    if (step.kind === 'i') premises = [yield* this.projection(step)];
    else if (step.kind === 's') premises = [yield* this.sum(step)];
    else if (step.reasons.length > 2)
      throw new Rejection('an "a" line follows from at most two constraints; an "s" line adds up more');
    else premises = step.reasons.map((reason) => manager.retain(this.earlier(reason).bdd));
    const [f = TRUSTED_TRUE, g = TRUSTED_TRUE] = premises;
    return yield* manager.derive(f, g, this.diagram(step.sides));
  }

  private readonly earlier = (number: number): Proved => {
    const proved = this.proved.get(number);
    if (proved === undefined) throw new Rejection(`there is no earlier constraint ${number}`);
    return proved;
  };

  private *diagram(sides: readonly Linear[]): Task<Node> {
    let root = TRUE;
    for (const side of sides)
      root = yield* this.manager.operations.apply(AND, root, yield* diagramOf(this.manager, side));
    return root;
  }

  private projection({ sides, reasons }: PbipStep): Task<TrustedBdd> {
    const { manager, formula } = this;
    const unknown = reasons.find((clause) => clause < 1 || clause > formula.clauseCount);
    if (unknown !== undefined) throw new Rejection(`the formula has no clause ${unknown}`);
    const kept = new Set(sides[0].variables.map((variable) => manager.order.levelOf[variable]));
    return project(
      manager,
      reasons.map((clause) => clause - 1),
      kept,
    );
  }

  /** Proves the sum of a step's reasons. An equation takes part as its "at least" half. */
  private *sum({ reasons }: PbipStep): Task<TrustedBdd> {
    const { manager } = this;
    const premises = reasons.map(this.earlier).map(({ sides: [linear], bdd }) => ({
      linear,
      trust: () => manager.derive(manager.retain(bdd), TRUSTED_TRUE, diagramOf(manager, linear)),
    }));
    if (premises.length === 0) return TRUSTED_TRUE;
    const total = yield* planSum(premises, manager.budget);
    for (const { linear } of inPostOrder(total)) requireExact(linear);
    return yield* proveSum(manager, total);
  }
}
