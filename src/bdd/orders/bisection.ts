// Orders the variables by recursive min-cut bisection, as in MINCE (Aloul, Markov and Sakallah). A BDD tends to be
// narrow at a level that few clauses cross. So a range of the order is split into two parts with few clauses on both
// sides, by the heuristic of Fiduccia and Mattheyses, and each part is then split in the same way. Variables outside
// the range count for the side on which they lie, so that each part ends up next to the variables it is tied to.

import type { TickBudget } from '../../base/budget.js';
import { MinHeap } from '../../base/heap.js';
import type { Task } from '../../base/task.js';
import type { Variable } from '../../cnf/literal.js';
import type { Hypergraph } from './hypergraph.js';

const MIN_SPLIT_SIZE = 4;
/** Each side of a split keeps at least this fraction of the range. */
const MIN_SIDE_FRACTION = 0.4;
const MAX_PASSES = 4;
/** A pass ends after this many moves without a better cut. */
const MAX_MOVES_WITHOUT_GAIN = 100;

class Bisector {
  private readonly places: Int32Array;
  /** By variable of the current range: its side, 0 or 1. */
  private readonly sides: Uint8Array;
  /** By variable: whether it may still move in this pass. */
  private readonly isFree: Uint8Array;
  /** By variable: the number of edges that would leave the cut if it moved, less those that would join it. */
  private readonly gains: Int32Array;
  /** Two words for each edge: the number of its variables on each side. */
  private readonly counts: Int32Array;
  private onRight = 0;

  constructor(
    private readonly graph: Hypergraph,
    private readonly sequence: Int32Array,
    private readonly budget: TickBudget,
  ) {
    this.places = new Int32Array(graph.variableCount + 1);
    for (const [place, variable] of sequence.entries()) this.places[variable] = place;
    this.sides = new Uint8Array(this.places.length);
    this.isFree = new Uint8Array(this.places.length);
    this.gains = new Int32Array(this.places.length);
    this.counts = new Int32Array(2 * graph.edgeCount);
  }

  /** Splits the range `[start, end)` of the sequence in place, and returns where the second part starts. */
  *split(start: number, end: number): Task<number> {
    const range = this.sequence.subarray(start, end);
    const middle = (start + end) >> 1;
    const edges = new Set<number>();
    for (const variable of range) {
      this.sides[variable] = +(this.places[variable] >= middle);
      for (const edge of this.graph.edgesOf(variable)) edges.add(edge);
    }
    for (const edge of edges) {
      const variables = this.graph.variablesOf(edge);
      const right = variables.reduce((count, variable) => count + +(this.places[variable] >= middle), 0);
      this.counts[2 * edge] = variables.length - right;
      this.counts[2 * edge + 1] = right;
      if (this.budget.spend(20 + variables.length)) yield;
    }
    this.onRight = end - middle;
    for (let pass = 0; pass < MAX_PASSES && (yield* this.improve(range)); pass++);
    range.sort((a, b) => this.sides[a] - this.sides[b] || this.places[a] - this.places[b]);
    for (const [index, variable] of range.entries()) this.places[variable] = start + index;
    return end - this.onRight;
  }

  /**
   * One Fiduccia-Mattheyses pass. It keeps moving the free variable with the highest gain, even if that is negative,
   * and then goes back to the best cut that it saw. Returns whether that is better than the one it started from.
   */
  private *improve(range: Int32Array): Task<boolean> {
    const { gains, isFree, sides } = this;
    const queue = new MinHeap<Variable>();
    for (const variable of range) {
      isFree[variable] = 1;
      gains[variable] = this.gainOf(variable);
      queue.push(-gains[variable], variable);
    }
    const least = Math.max(1, Math.floor(MIN_SIDE_FRACTION * range.length));
    const moved: Variable[] = [];
    let [gain, bestGain, bestLength] = [0, 0, 0];
    while (queue.size > 0 && moved.length < bestLength + MAX_MOVES_WITHOUT_GAIN) {
      const [key, variable] = [queue.lowestKey, queue.pop()];
      const sameSide = sides[variable] ? this.onRight : range.length - this.onRight;
      if (!isFree[variable] || key !== -gains[variable] || sameSide <= least) continue;
      isFree[variable] = 0;
      gain += gains[variable];
      this.move(variable, queue);
      moved.push(variable);
      if (gain > bestGain) [bestGain, bestLength] = [gain, moved.length];
      if (this.budget.ticks <= 0) yield;
    }
    for (const variable of range) isFree[variable] = 0;
    for (const variable of moved.slice(bestLength)) this.move(variable, queue);
    return bestGain > 0;
  }

  private gainOf(variable: Variable): number {
    const edges = this.graph.edgesOf(variable);
    this.budget.spend(20 + 2 * edges.length);
    return edges.reduce((gain, edge) => gain + this.gainAt(edge, this.sides[variable]), 0);
  }

  /** 1 if `edge` leaves the cut when one of its variables leaves `side`, -1 if it joins the cut, and otherwise 0. */
  private gainAt(edge: number, side: number): number {
    const [own, other] = [this.counts[2 * edge + side], this.counts[2 * edge + 1 - side]];
    return +(own === 1 && other > 0) - +(own > 1 && other === 0);
  }

  private move(variable: Variable, queue: MinHeap<Variable>): void {
    const { counts, gains, sides } = this;
    const from = sides[variable];
    for (const edge of this.graph.edgesOf(variable)) {
      const variables = this.graph.variablesOf(edge);
      if (variables.length === 0) continue;
      const before = [this.gainAt(edge, 0), this.gainAt(edge, 1)];
      counts[2 * edge + from]--;
      counts[2 * edge + 1 - from]++;
      for (const other of variables) {
        const change = this.isFree[other] && this.gainAt(edge, sides[other]) - before[sides[other]];
        if (change === 0) continue;
        gains[other] += change;
        queue.push(-gains[other], other);
      }
      this.budget.spend(12 + 4 * variables.length);
    }
    sides[variable] = 1 - from;
    this.onRight += 1 - 2 * from;
  }
}

export function* bisection(graph: Hypergraph, start: Int32Array, budget: TickBudget): Task<Int32Array> {
  const sequence = start.slice();
  const bisector = new Bisector(graph, sequence, budget);
  const ranges = [[0, sequence.length]];
  for (const [from, to] of ranges) {
    if (to - from < MIN_SPLIT_SIZE) continue;
    const middle = yield* bisector.split(from, to);
    ranges.push([from, middle], [middle, to]);
  }
  return sequence;
}
