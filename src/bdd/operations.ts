// Conjunction, disjunction and existential quantification of BDDs. `apply` is Bryant's algorithm: it splits both
// operands on the top variable, combines the cofactors recursively, and caches the results. The recursion uses an
// explicit stack, so a BDD may have as many levels as the formula has variables, and an operation can pause when its
// slice of ticks is used up.

import { IntStack } from '../base/arrays.js';
import type { TickBudget } from '../base/budget.js';
import type { Task } from '../base/task.js';
import { ComputedTable, MISSING } from './computed-table.js';
import { FALSE, type Node, NodeBudgetExceeded, type NodeStore, TRUE } from './node-store.js';
import type { Level } from './order.js';
import { TICKS_PER_STEP } from './ticks.js';

/** An operator is represented by its dominating constant: x AND FALSE is FALSE, and x OR TRUE is TRUE. */
export const AND = FALSE;
export const OR = TRUE;
export type Operator = Node;

/** Marks a frame whose operands have not been split yet. Other frames carry the level that they were split on. */
export const UNSPLIT = 0;

/** The most nodes that `exists` may visit, because a `Map` holds no more than 2^24 entries. */
const MAX_VISITED = 16_000_000;

export class Operations {
  private readonly table = new ComputedTable();
  /** The stack of the recursion. A frame is three words: two operands, and the level of the split or UNSPLIT. */
  private readonly frames = new IntStack();
  private readonly results = new IntStack();

  constructor(
    private readonly store: NodeStore,
    private readonly budget: TickBudget,
  ) {}

  *apply(operator: Operator, f: Node, g: Node): Task<Node> {
    this.call(f, g, UNSPLIT);
    while (!this.work(operator)) yield;
    return this.results.pop();
  }

  /** `root` with the variables of `levels` existentially quantified. */
  *exists(root: Node, levels: ReadonlySet<Level>): Task<Node> {
    const { store } = this;
    let deepest = 0;
    for (const level of levels) deepest = Math.max(deepest, level);
    const done = new Map<Node, Node>();
    const resultOf = (node: Node): Node | undefined => (store.levelOf(node) > deepest ? node : done.get(node));
    for (const pending = [root]; resultOf(root) === undefined; ) {
      const node = pending[pending.length - 1];
      const [low, high] = [resultOf(store.child(node, 0)), resultOf(store.child(node, 1))];
      if (low === undefined || high === undefined) {
        pending.push(store.child(node, low === undefined ? 0 : 1));
        continue;
      }
      const level = store.levelOf(node);
      done.set(node, levels.has(level) ? yield* this.apply(OR, low, high) : store.make(level, low, high));
      pending.pop();
      if (done.size > MAX_VISITED) throw new NodeBudgetExceeded();
      if (this.budget.spend(3 * TICKS_PER_STEP)) yield;
    }
    return resultOf(root) as Node;
  }

  /** It must be called after each garbage collection, because the numbers of nodes are then reused. */
  clearCache(): void {
    this.table.clear();
  }

  /** Returns true when the operation is finished, and false when the slice of ticks is used up first. */
  private work(operator: Operator): boolean {
    const { frames, results, store, table, budget } = this;
    while (frames.size > 0) {
      if (budget.ticks <= 0) return false;
      budget.ticks -= TICKS_PER_STEP;
      const split = frames.pop();
      const g = frames.pop();
      const f = frames.pop();
      if (split !== UNSPLIT) {
        const high = results.pop();
        const node = store.make(split, results.pop(), high);
        table.set(f, g, operator, node);
        results.push(node);
        continue;
      }
      let known = g;
      if (f === operator) known = f;
      else if (f > TRUE && f !== g) known = table.get(f, g, operator);
      if (known !== MISSING) {
        results.push(known);
        continue;
      }
      const level = Math.min(store.levelOf(f), store.levelOf(g));
      this.call(f, g, level);
      this.call(store.cofactor(f, level, 1), store.cofactor(g, level, 1), UNSPLIT);
      this.call(store.cofactor(f, level, 0), store.cofactor(g, level, 0), UNSPLIT);
    }
    return true;
  }

  /** Pushes a frame. Both operators commute, so the operands are sorted, which also puts a constant first. */
  private call(f: Node, g: Node, split: number): void {
    this.frames.push(Math.min(f, g));
    this.frames.push(Math.max(f, g));
    this.frames.push(split);
  }
}
