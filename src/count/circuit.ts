// Counts the models of a circuit. Two methods work on its gates: the dual search, and a BDD that is built gate by
// gate. Under `auto` they take turns with the count of the circuit's clauses, until one of the three has finished.

import { TickBudget } from '../base/budget.js';
import type { Statistics } from '../base/engine.js';
import type { Task } from '../base/task.js';
import { type Method, Turns } from '../base/turns.js';
import { type Formula, ownVariableCount } from '../cnf/formula.js';
import { CircuitDiagram } from './bdd/of-circuit.js';
import { circuitProblemOf, type Shown } from './dual/problem.js';
import { countOfBranches, DualSearch, TABLE_INPUTS } from './dual/search.js';
import { type PortfolioSettings, SLICE } from './portfolio.js';
import { OutOfMemory, unlessOutOfMemory } from './problem.js';
import type { CountMethod, CountStatistics, Total } from './types.js';

/** The dual search starts alone, for a few passes over the circuit, because it needs no set-up. */
const HEAD_START = { fixed: 300_000, perNode: 60 } as const;

export class CircuitCounter {
  private readonly sources: { [Method in CountMethod]?: { statistics(): Statistics } } = {};

  constructor(
    private readonly formula: Formula,
    private readonly shown: Shown,
    private readonly settings: PortfolioSettings,
  ) {}

  statistics(): CountStatistics {
    return Object.fromEntries(Object.entries(this.sources).map(([method, source]) => [method, source.statistics()]));
  }

  /** `byClauses` yields about once a slice. Throws `OutOfMemory` if every method has run out of memory. */
  *run(byClauses: Task<Total>): Task<Total> {
    const { formula, shown, settings } = this;
    const problem = circuitProblemOf(formula, shown);
    const shownCount = shown?.size ?? ownVariableCount(formula);
    const delay = HEAD_START.fixed + HEAD_START.perNode * problem.circuit.nodeCount;
    const turns = new Turns<CountMethod, Total>(SLICE);
    const start = (name: CountMethod, method: Method<Total>): void => {
      if (settings.method === 'auto' || settings.method === name)
        turns.start(name, { ...method, task: unlessOutOfMemory(method.task) });
    };
    const budget = new TickBudget();
    const diagram = new CircuitDiagram(problem, settings.memory / (settings.method === 'auto' ? 4 : 1));
    const dual = new DualSearch(problem, { listsCubes: false, tableInputs: TABLE_INPUTS }, budget);
    start('dual', {
      task: this.attempt('dual', dual, countOfBranches(dual, shownCount)),
      budget,
      position: () => budget.work,
    });
    start('bdd', {
      task: this.attempt('bdd', diagram, diagram.count(shownCount)),
      position: () => delay + diagram.work,
    });
    start('search', { task: byClauses, position: (slices) => delay + slices * SLICE });
    const found = yield* turns.run();
    if (found === undefined) throw new OutOfMemory();
    return found;
  }

  private *attempt(method: CountMethod, source: { statistics(): Statistics }, task: Task<bigint>): Task<Total> {
    this.sources[method] = source;
    return { total: yield* task, method };
  }
}
