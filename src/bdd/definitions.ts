// Defines BDD nodes in an extended resolution proof (Sinz and Biere; Bryant and Heule). Each node gets an extension
// variable u that is true exactly when the node's function is, so a clause can speak about a whole BDD. If x is the
// node's variable, and low and high are its children's extension variables, the definition is four clauses:
//
//   id + 0   up, low:     u or  x or not low
//   id + 1   up, high:    u or not x or not high
//   id + 2   down, low:   not u or  x or low
//   id + 3   down, high:  not u or not x or high
//
// If a child is a constant, either its literal is left out, or the whole clause is and its number stays unused. A node
// is defined only when a proof step first needs it. The variable of a collected node is never reused, because that
// would slow down checkers that search for the partners of a RAT (resolution asymmetric tautology) step from a
// literal's first occurrence onward.

import { grown, IntStack } from '../base/arrays.js';
import type { TickBudget } from '../base/budget.js';
import type { Task } from '../base/task.js';
import type { ClauseId, ProofLog } from '../proof/proof-log.js';
import { FALSE, type Node, type NodeStore, TRUE } from './node-store.js';
import { TICKS_PER_STEP } from './ticks.js';

const DOWN = 2;
const TICKS_PER_DEFINITION = 8 * TICKS_PER_STEP;

export class Definitions {
  /** Two words for each node: its extension variable, or 0 if it is not defined, and the number of its first clause. */
  private entries: Int32Array = new Int32Array(1 << 9);
  private readonly pending = new IntStack();
  private readonly literals = new IntStack();
  private readonly hints = new IntStack();

  constructor(
    private readonly store: NodeStore,
    private readonly proof: ProofLog,
    private readonly budget: TickBudget,
    /** The variable at each level. It covers all the formula's variables, so extension variables come after its end. */
    readonly variableAt: Int32Array,
  ) {}

  /** The node's extension variable. Precondition, here and for `up` and `down`: the node is defined. */
  literalOf(node: Node): number {
    return this.entries[2 * node];
  }

  /** The clause by which the child on side `bit` implies the node. There is none if that child is FALSE. */
  up(node: Node, bit: number): ClauseId {
    return this.entries[2 * node + 1] + bit;
  }

  /** The clause by which the node implies its child on side `bit`. There is none if that child is TRUE. */
  down(node: Node, bit: number): ClauseId {
    return this.entries[2 * node + 1] + DOWN + bit;
  }

  /** Defines `root` and all nodes below it, children first. */
  *define(root: Node): Task<void> {
    const { pending, store } = this;
    if (!this.isDefined(root)) pending.push(root);
    while (pending.size > 0) {
      const node = pending.items[pending.size - 1];
      if (!this.isDefined(store.child(node, 0))) pending.push(store.child(node, 0));
      else if (!this.isDefined(store.child(node, 1))) pending.push(store.child(node, 1));
      else this.write(pending.pop());
      if (this.budget.ticks <= 0) yield;
    }
  }

  /** Drops the definition of a node that is being collected, and adds the numbers of its clauses to `deleted`. */
  retract(node: Node, deleted: IntStack): void {
    if (!this.isDefined(node)) return;
    for (let bit = 0; bit < 2; bit++) {
      if (this.store.child(node, bit) !== FALSE) deleted.push(this.up(node, bit));
      if (this.store.child(node, bit) !== TRUE) deleted.push(this.down(node, bit));
    }
    this.entries[2 * node] = 0;
  }

  private isDefined(node: Node): boolean {
    return node <= TRUE || (2 * node < this.entries.length && this.entries[2 * node] !== 0);
  }

  /**
   * Writes a node's clauses as RAT steps on u. The up clauses need no hints, because no clause contains "not u" yet.
   * The down clauses can only be resolved on u with the up clauses, and those resolvents are tautologies.
   */
  private write(node: Node): void {
    const { store, hints } = this;
    if (2 * node >= this.entries.length) this.entries = grown(this.entries, 2 * node + 2);
    this.entries[2 * node] = this.variableAt.length - 1 + ++this.proof.extensions;
    this.entries[2 * node + 1] = this.proof.nextId;
    hints.clear();
    for (let bit = 0; bit < 2; bit++) this.writeClause(node, bit, 1, FALSE);
    for (let bit = 0; bit < 2; bit++) if (store.child(node, bit) !== FALSE) hints.push(-this.up(node, bit));
    for (let bit = 0; bit < 2; bit++) this.writeClause(node, bit, -1, TRUE);
    this.budget.ticks -= TICKS_PER_DEFINITION;
  }

  /** Writes one clause, in which u has the given `sign`. It is skipped if the child is the constant `satisfying`. */
  private writeClause(node: Node, bit: number, sign: number, satisfying: Node): void {
    const { store, literals } = this;
    const child = store.child(node, bit);
    if (child === satisfying) {
      this.proof.skipId();
      return;
    }
    literals.clear();
    literals.push(sign * this.literalOf(node));
    literals.push((1 - 2 * bit) * this.variableAt[store.levelOf(node)]);
    if (child > TRUE) literals.push(-sign * this.literalOf(child));
    this.proof.add(literals, this.hints);
  }
}
