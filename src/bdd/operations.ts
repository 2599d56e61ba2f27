// Conjunction and disjunction. The recursion runs on a stack of its own, so a BDD may be as deep as there are
// variables, and an operation can pause when its slice of work is used up.

import { IntStack } from '../base/arrays.js';
import type { Task } from '../base/task.js';
import { ComputedTable, MISSING } from './computed-table.js';
import { FALSE, type Node, type NodeStore, TRUE } from './node-store.js';

/** The work left in the present slice. A task yields when it is used up. */
export interface Fuel {
  ticks: number;
}

/** A step of an operation is a few cache misses. */
export const TICKS_A_STEP = 8;

/** An operator is named by the constant that decides its result alone. */
export const AND = FALSE;
export const OR = TRUE;
export type Operator = Node;

/** Marks a frame whose operands have not been split yet. Other frames carry the variable that they were split on. */
export const UNSPLIT = 0;

export class Operations {
  private readonly table = new ComputedTable();
  /** Three words a frame: two operands and a variable. */
  private readonly frames = new IntStack();
  private readonly results = new IntStack();

  constructor(
    private readonly store: NodeStore,
    private readonly fuel: Fuel,
  ) {}

  *apply(operator: Operator, f: Node, g: Node): Task<Node> {
    this.call(f, g, UNSPLIT);
    while (!this.work(operator)) yield;
    return this.results.pop();
  }

  /** Must follow every collection of nodes. */
  forget(): void {
    this.table.clear();
  }

  /** Returns true when the stack is empty, and false when the fuel is. */
  private work(operator: Operator): boolean {
    const { frames, results, store, table, fuel } = this;
    while (frames.size > 0) {
      if (fuel.ticks <= 0) return false;
      fuel.ticks -= TICKS_A_STEP;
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
      const variable = Math.min(store.variableOf(f), store.variableOf(g));
      this.call(f, g, variable);
      this.call(store.cofactor(f, variable, 1), store.cofactor(g, variable, 1), UNSPLIT);
      this.call(store.cofactor(f, variable, 0), store.cofactor(g, variable, 0), UNSPLIT);
    }
    return true;
  }

  /** Both operators commute, so the operands go in ascending order, and a constant comes first. */
  private call(f: Node, g: Node, split: number): void {
    this.frames.push(Math.min(f, g));
    this.frames.push(Math.max(f, g));
    this.frames.push(split);
  }
}
