// Computes a tree decomposition by the minimum fill-in heuristic, to guide the search. If the variables near its centre
// are decided first, the formula splits into components early, and the same components recur, so the cache finds them
// (Korhonen and Järvisalo's sharpSAT-TD).

import type { TickBudget } from '../../base/budget.js';
import { MinHeap } from '../../base/heap.js';
import type { Task } from '../../base/task.js';
import { type Literal, type Variable, variableOf } from '../../cnf/literal.js';

/** The variables of a longer clause are connected as a path, because a clique would cost the square of its length. */
const LONGEST_CLIQUE = 100;
/**
 * Above `MOST_COUNTED` neighbours, the fill-in is assumed to be the highest possible. Above `WIDEST`, all remaining
 * variables form one bag.
 */
const MOST_COUNTED = 48;
const WIDEST = 400;
/** After so many ticks, the fill-in is no longer counted, and the degree alone decides. */
const EXACT_TICKS = 60_000_000;
/** Up to so many variables, a matrix also holds the edges, because it is read much faster than the sets. */
const MOST_IN_MATRIX = 4096;
/** A deeper tree is halved again and again, unless its bags are so wide that this would cost more than it saves. */
const MOST_DEPTH = 100;

export interface Decomposition {
  readonly width: number;
  /** For each variable, a score that falls from 1 in the central bag to 0 in the farthest. */
  readonly centrality: Float64Array;
}

class Elimination {
  readonly order: Variable[] = [];
  /** The neighbours of each variable. They no longer change once it is eliminated, and are then the rest of its bag. */
  readonly neighbours: Set<Variable>[];
  private readonly exactUntil: number;
  private readonly matrix: Uint8Array | undefined;

  constructor(
    variableCount: number,
    private readonly budget: TickBudget,
  ) {
    this.neighbours = Array.from({ length: variableCount + 1 }, () => new Set());
    this.exactUntil = budget.work + EXACT_TICKS;
    if (variableCount <= MOST_IN_MATRIX) this.matrix = new Uint8Array((variableCount + 1) ** 2);
  }

  connect(variables: readonly Variable[]): void {
    const { neighbours, matrix } = this;
    for (let i = 0; i < variables.length; i++) {
      const row = variables[i] * neighbours.length;
      for (let j = 0; j < variables.length; j++) {
        if (i === j || matrix?.[row + variables[j]]) continue;
        if (matrix) matrix[row + variables[j]] = 1;
        neighbours[variables[i]].add(variables[j]);
      }
    }
    this.budget.spend(6 * variables.length ** 2);
  }

  /** Eliminates the variables one by one, except those that would make a bag too wide and those without neighbours. */
  *run(): Task<void> {
    const { neighbours, budget } = this;
    const costs = new Float64Array(neighbours.length).fill(-1);
    const queue = new MinHeap<Variable>();
    const rate = (variable: Variable): void => {
      costs[variable] = this.costOf(variable);
      queue.push(costs[variable], variable);
    };
    for (const [variable, { size }] of neighbours.entries()) {
      if (size > 0) rate(variable);
      if (budget.ticks <= 0) yield;
    }
    while (queue.size > 0) {
      const [cost, variable] = [queue.lowestKey, queue.pop()];
      if (cost !== costs[variable]) continue;
      if (neighbours[variable].size > WIDEST) return;
      const bag = [...neighbours[variable]];
      costs[variable] = -1;
      this.order.push(variable);
      for (const other of bag) neighbours[other].delete(variable);
      if (cost >= 1) this.connect(bag);
      for (const other of bag) rate(other);
      if (budget.ticks <= 0) yield;
    }
  }

  private edgesAmong(variables: readonly Variable[]): number {
    const { neighbours, matrix } = this;
    let edges = 0;
    for (let i = 1; i < variables.length; i++) {
      const row = variables[i] * neighbours.length;
      if (matrix) for (let j = 0; j < i; j++) edges += matrix[row + variables[j]];
      else for (let j = 0; j < i; j++) edges += +neighbours[variables[i]].has(variables[j]);
    }
    return edges;
  }

  /** The number of edges that eliminating the variable would add, plus a fraction that breaks ties by degree. */
  private costOf(variable: Variable): number {
    const { size } = this.neighbours[variable];
    let missing = (size * (size - 1)) / 2;
    this.budget.spend(30);
    if (size <= MOST_COUNTED && this.budget.work < this.exactUntil) {
      this.budget.spend(4 * missing);
      missing -= this.edgesAmong([...this.neighbours[variable]]);
    }
    return missing + size / (size + 1);
  }
}

/** The links between the bags. Bag i is that of `order[i]`, and the last holds the variables that were left out. */
function forestOf({ order, neighbours }: Elimination): { links: number[][]; roots: number[] } {
  const places = new Int32Array(neighbours.length).fill(order.length);
  for (const [place, variable] of order.entries()) places[variable] = place;
  const links: number[][] = Array.from({ length: order.length + 1 }, () => []);
  const roots: number[] = [];
  for (const [bag, variable] of order.entries()) {
    const parent = Math.min(...Array.from(neighbours[variable], (other) => places[other]));
    if (parent > order.length) roots.push(bag);
    else {
      links[bag].push(parent);
      links[parent].push(bag);
    }
  }
  return { links, roots };
}

/**
 * By variable: how many bags lie between the centre of its tree and the nearest bag that has it. With `isHalving`, the
 * step from a bag goes to the centre of each subtree that it cuts off (nested dissection). A chain of n implications
 * then has depth log n, and the search and its proof take n log n steps in place of n².
 */
function depthsOf(elimination: Elimination, isHalving: boolean): Int32Array {
  const { order, neighbours } = elimination;
  const { links, roots } = forestOf(elimination);
  const reached = new Map([[order.length, 0]]);
  const [parents, sizes] = [new Int32Array(links.length), new Int32Array(links.length)];
  /** The centre of the bags that hang together with `root` and have not been reached. */
  const centreAround = (root: number): number => {
    const bags = [root];
    parents[root] = -1;
    for (const bag of bags) {
      sizes[bag] = 1;
      for (const next of links[bag])
        if (next !== parents[bag] && !reached.has(next)) parents[bags[bags.push(next) - 1]] = bag;
    }
    for (const bag of bags.slice(1).reverse()) sizes[parents[bag]] += sizes[bag];
    return bags.findLast((bag) => 2 * sizes[bag] > bags.length) as number;
  };
  for (const root of roots) reached.set(centreAround(root), 0);
  const depths = new Int32Array(neighbours.length);
  for (const variable of order) depths[variable] = -1;
  for (const [bag, depth] of reached) {
    const fresh = bag < order.length ? [order[bag], ...neighbours[order[bag]]].filter((one) => depths[one] < 0) : [];
    for (const variable of fresh) depths[variable] = depth;
    for (const next of links[bag])
      if (!reached.has(next)) reached.set(isHalving ? centreAround(next) : next, depth + +(fresh.length > 0));
  }
  return depths;
}

export function* decompose(
  clauses: readonly (readonly Literal[])[],
  variableCount: number,
  budget: TickBudget,
): Task<Decomposition> {
  const elimination = new Elimination(variableCount, budget);
  for (const clause of clauses) {
    const variables = clause.map(variableOf);
    if (variables.length <= LONGEST_CLIQUE) elimination.connect(variables);
    else for (let i = 1; i < variables.length; i++) elimination.connect(variables.slice(i - 1, i + 1));
    if (budget.ticks <= 0) yield;
  }
  yield* elimination.run();
  const width = elimination.neighbours.reduce((most, { size }) => Math.max(most, size), 1);
  const deepestOf = (depths: Int32Array): number => depths.reduce((most, depth) => Math.max(most, depth), 1);
  let depths = depthsOf(elimination, false);
  // A piece in the middle of a halved chain has two ends, which can multiply its number of variants by 2^width.
  if (deepestOf(depths) > Math.max(MOST_DEPTH, 4 ** width)) depths = depthsOf(elimination, true);
  const deepest = deepestOf(depths);
  return { width, centrality: Float64Array.from(depths, (depth) => 1 - depth / deepest) };
}
