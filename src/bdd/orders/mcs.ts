// Orders the variables by maximum cardinality search (Tarjan and Yannakakis; for BDDs, Pan and Vardi). Two variables
// are neighbours if they share a clause. The search always picks the variable with the most neighbours among those
// already picked. Eliminating the variables in the reverse of that order adds no edge to a chordal graph, and few to a
// nearly chordal one, which keeps the buckets of bucket elimination small.

import type { TickBudget } from '../../base/budget.js';
import type { Task } from '../../base/task.js';
import type { Variable } from '../../cnf/literal.js';
import type { Hypergraph } from './hypergraph.js';

const CHOSEN = -1;

export function* maximumCardinalitySearch(graph: Hypergraph, budget: TickBudget): Task<Int32Array> {
  const chosenNeighbours = new Int32Array(graph.variableCount + 1);
  const countedFor = new Int32Array(graph.variableCount + 1);
  /**
   * A queue for each number of picked neighbours. A variable's older entries stay, and are skipped. Ties go to the
   * oldest entry, so the search advances on an even front instead of wandering.
   */
  const queues: { items: Variable[]; next: number }[] = [
    { items: [...graph.variables()].sort((a, b) => graph.edgesOf(a).length - graph.edgesOf(b).length), next: 0 },
  ];
  const sequence = new Int32Array(graph.variableCount);
  for (let place = sequence.length - 1, most = 0; place >= 0; ) {
    while (queues[most].next === queues[most].items.length) most--;
    const variable = queues[most].items[queues[most].next++];
    if (chosenNeighbours[variable] !== most) continue;
    chosenNeighbours[variable] = CHOSEN;
    sequence[place--] = variable;
    for (const edge of graph.edgesOf(variable)) {
      const others = graph.variablesOf(edge);
      for (const other of others) {
        if (chosenNeighbours[other] === CHOSEN || countedFor[other] === variable) continue;
        countedFor[other] = variable;
        const count = ++chosenNeighbours[other];
        queues[count] ??= { items: [], next: 0 };
        queues[count].items.push(other);
        most = Math.max(most, count);
      }
      if (budget.spend(8 + 2 * others.length)) yield;
    }
  }
  return sequence;
}
