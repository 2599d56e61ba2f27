// Counts by compiling the whole formula into one binary decision diagram (BDD, Bryant), whose models can be counted in
// one pass over its nodes. The size of a BDD depends on the variable order, and no estimate tells which order is best.
// All orders are therefore tried, under a budget of nodes that grows from round to round.

import type { TickBudget } from '../../base/budget.js';
import type { Statistics } from '../../base/engine.js';
import type { Task } from '../../base/task.js';
import { BddManager } from '../../bdd/manager.js';
import { NodeBudgetExceeded } from '../../bdd/node-store.js';
import { Orderings } from '../../bdd/orders/orderings.js';
import type { Ordering } from '../../bdd/settings.js';
import { Draft } from '../../cnf/draft.js';
import { type Literal, toDimacs } from '../../cnf/literal.js';
import type { Algebra } from '../algebra.js';
import { clausesOf, OutOfMemory, type Problem } from '../problem.js';
import { Kernel } from '../search/kernel.js';
import { conjoin } from './conjoin.js';
import { fold } from './fold.js';
import { recoverGroups } from './one-hot.js';

const ORDERINGS: readonly Ordering[] = ['input', 'bisection', 'force', 'mcs'];
const FIRST_BUDGET = 1 << 13;
const GROWTH = 4;
/** The memory for a node, including its share of the computed table and of the counting pass. */
const BYTES_PER_NODE = 128;
const BYTES_PER_LITERAL = 400;

export class Compiler {
  private readonly counters = { orders: 0, groups: 0, nodes: 0 };

  constructor(
    private readonly problem: Problem,
    private readonly memory: number,
    private readonly budget: TickBudget,
  ) {}

  statistics(): Statistics {
    return { ...this.counters };
  }

  *run<Value>(algebra: Algebra<Value>): Task<Value> {
    const { problem, memory, budget, counters } = this;
    const most = Math.floor(memory / BYTES_PER_NODE);
    if (BYTES_PER_LITERAL * problem.formula.literals.length > memory) throw new OutOfMemory();
    const clauses = yield* this.simplified();
    if (clauses === undefined) return algebra.none();
    const conjuncts = yield* recoverGroups(clauses, budget);
    counters.groups = conjuncts.filter(({ isGroup }) => isGroup).length;
    const draft = new Draft(problem.formula.variableCount);
    for (const { literals } of conjuncts) draft.add(literals.map(toDimacs));
    const formula = draft.finish();
    const orderings = new Orderings(formula, budget);
    for (let nodeBudget = FIRST_BUDGET + 2 * formula.literals.length; ; nodeBudget *= GROWTH) {
      for (const ordering of ORDERINGS) {
        const manager = new BddManager(formula, yield* orderings.order(ordering), Math.min(nodeBudget, most), budget);
        counters.orders++;
        try {
          const root = yield* conjoin(manager, conjuncts, problem.isShown);
          return yield* fold(manager, root, problem.isShown, algebra, memory);
        } catch (error) {
          if (!(error instanceof NodeBudgetExceeded)) throw error;
        } finally {
          counters.nodes = Math.max(counters.nodes, manager.store.peak);
        }
      }
      if (nodeBudget >= most) throw new OutOfMemory();
    }
  }

  /**
   * Returns the unit clauses that probing finds and the clauses simplified by them, or undefined if there is no model.
   */
  private *simplified(): Task<Literal[][] | undefined> {
    const { formula } = this.problem;
    const kernel = new Kernel({ formula }, this.budget);
    const clauses = (yield* kernel.start()) ? [...kernel.units(), ...kernel.open(clausesOf(formula))] : undefined;
    kernel.build.release();
    this.budget.spend(30 * formula.literals.length);
    return clauses;
  }
}
