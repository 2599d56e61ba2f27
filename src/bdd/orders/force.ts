// The FORCE ordering heuristic (Aloul, Markov and Sakallah). A BDD tends to be small if the variables of each clause
// are close together in the order. In each round, every variable moves to the mean of the centres of its clauses, which
// shortens their spans. FORCE improves an order only locally, so a shuffled formula needs a better start than the
// input's order.

import type { TickBudget } from '../../base/budget.js';
import type { Task } from '../../base/task.js';
import type { Hypergraph } from './hypergraph.js';

/** The number of rounds is at most this times log2 of the number of variables. */
const ROUNDS_PER_DOUBLING = 3;
/** The search ends after this many rounds in a row without a shorter span. */
const MAX_IDLE_ROUNDS = 3;

interface Arrangement {
  readonly sequence: Int32Array;
  /** The sum over the clauses of the distance between the first and the last variable. */
  readonly span: number;
  /** By variable: the mean of the centres of its clauses. */
  readonly goals: Float64Array;
}

function* measure(graph: Hypergraph, sequence: Int32Array, budget: TickBudget): Task<Arrangement> {
  const places = new Int32Array(graph.variableCount + 1);
  for (const [place, variable] of sequence.entries()) places[variable] = place;
  const sums = new Float64Array(places.length);
  const counts = new Int32Array(places.length);
  let span = 0;
  for (let edge = 0; edge < graph.edgeCount; edge++) {
    const variables = graph.variablesOf(edge);
    let [sum, first, last] = [0, places.length, 0];
    for (const variable of variables) {
      sum += places[variable];
      first = Math.min(first, places[variable]);
      last = Math.max(last, places[variable]);
    }
    for (const variable of variables) {
      sums[variable] += sum / variables.length;
      counts[variable]++;
    }
    span += Math.max(0, last - first);
    if (budget.spend(8 + 3 * variables.length)) yield;
  }
  return {
    sequence,
    span,
    goals: sums.map((sum, variable) => (counts[variable] ? sum / counts[variable] : places[variable])),
  };
}

/** Improves whichever of `starts` has the shortest span, and returns the best order that it saw. */
export function* force(graph: Hypergraph, starts: readonly Int32Array[], budget: TickBudget): Task<Int32Array> {
  const measured: Arrangement[] = [];
  for (const start of starts) measured.push(yield* measure(graph, start, budget));
  let [best] = measured.sort((a, b) => a.span - b.span);
  const rounds = ROUNDS_PER_DOUBLING * Math.log2(graph.variableCount + 1);
  for (let [round, idle, present] = [0, 0, best]; round < rounds && idle < MAX_IDLE_ROUNDS; round++) {
    const { goals } = present;
    budget.spend(20 * graph.variableCount);
    present = yield* measure(
      graph,
      present.sequence.toSorted((a, b) => goals[a] - goals[b]),
      budget,
    );
    idle = present.span < best.span ? 0 : idle + 1;
    if (idle === 0) best = present;
  }
  return best.sequence;
}
