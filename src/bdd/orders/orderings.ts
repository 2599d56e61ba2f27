import type { TickBudget } from '../../base/budget.js';
import type { Task } from '../../base/task.js';
import type { Formula } from '../../cnf/formula.js';
import { buildNetwork } from '../../cnf/network.js';
import { Order } from '../order.js';
import type { Ordering } from '../settings.js';
import { bisection } from './bisection.js';
import { force } from './force.js';
import { Hypergraph } from './hypergraph.js';
import { maximumCardinalitySearch } from './mcs.js';

/**
 * Computes and caches a formula's variable orders. The heuristics build on each other: FORCE can start from the result
 * of maximum cardinality search, and bisection starts from that of FORCE.
 */
export class Orderings {
  private graph: Hypergraph | undefined;
  private readonly found = new Map<Ordering, Int32Array>();

  constructor(
    private readonly formula: Formula,
    private readonly budget: TickBudget,
  ) {}

  *order(ordering: Ordering): Task<Order> {
    return new Order(this.formula.variableCount, ordering === 'input' ? [] : yield* this.sequence(ordering));
  }

  private *sequence(ordering: Exclude<Ordering, 'input'>): Task<Int32Array> {
    const { formula, budget } = this;
    if (this.graph === undefined) budget.spend(4 * formula.literals.length);
    this.graph ??= new Hypergraph(buildNetwork(formula));
    const { graph } = this;
    let sequence = this.found.get(ordering);
    if (ordering === 'mcs') sequence ??= yield* maximumCardinalitySearch(graph, budget);
    else if (ordering === 'force')
      sequence ??= yield* force(graph, [graph.variables(), yield* this.sequence('mcs')], budget);
    else sequence ??= yield* bisection(graph, yield* this.sequence('force'), budget);
    this.found.set(ordering, sequence);
    return sequence;
  }
}
