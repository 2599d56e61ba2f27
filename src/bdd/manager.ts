// The BDD manager owns the nodes for one order of the variables, and offers the operations on trusted BDDs (see
// prover.ts). They work the same with or without a proof.
//
// Trusted BDDs are reference-counted, and an operation consumes one reference to each operand. Call `retain` first to
// use an operand again. Garbage may be collected whenever an operation starts, so a bare node that has to survive the
// next operation must be pinned.

import { IntStack } from '../base/arrays.js';
import type { TickBudget } from '../base/budget.js';
import type { Task } from '../base/task.js';
import { ClauseCleaner } from '../cnf/clause-cleaner.js';
import type { Formula } from '../cnf/formula.js';
import { type Literal, variableOf } from '../cnf/literal.js';
import type { ProofLog } from '../proof/proof-log.js';
import { TRIVIAL } from './implication.js';
import { FALSE, type Node, NodeStore, TRUE } from './node-store.js';
import { AND, Operations, OR } from './operations.js';
import type { Level, Order } from './order.js';
import { Prover, TRUSTED_TRUE, type TrustedBdd } from './prover.js';
import { TICKS_PER_STEP } from './ticks.js';

const MIN_NODES_TO_COLLECT = 1 << 15;
const LEMMAS_PER_NODE = 8;

export class BddManager {
  readonly store: NodeStore;
  readonly operations: Operations;
  private readonly prover: Prover | undefined;
  private readonly cleaner: ClauseCleaner;
  /** The reference count of each trusted BDD that is in use. */
  private readonly references = new Map<TrustedBdd, number>();
  private readonly pinned = new IntStack();
  private collectAt = 0;

  constructor(
    readonly formula: Formula,
    readonly order: Order,
    nodeBudget: number,
    readonly budget: TickBudget,
    proof?: ProofLog,
  ) {
    this.store = new NodeStore(nodeBudget);
    this.operations = new Operations(this.store, budget);
    this.prover = proof && new Prover(formula, this.store, proof, budget, order);
    this.cleaner = new ClauseCleaner(formula);
    this.scheduleCollection();
  }

  levelOf(literal: Literal): Level {
    return this.order.levelOf[variableOf(literal)];
  }

  /** The trusted BDD of input clause `index`, which counts from 0. */
  *clause(index: number): Task<TrustedBdd> {
    if (!this.cleaner.read(index)) return TRUSTED_TRUE;
    this.collectIfDue();
    const { items, size } = this.cleaner.literals;
    for (let i = 0; i < size; i++) items[i] = 2 * this.levelOf(items[i]) + (items[i] & 1);
    items.subarray(0, size).sort();
    let root = FALSE;
    for (let i = size - 1; i >= 0; i--)
      root = items[i] & 1 ? this.store.make(items[i] >> 1, TRUE, root) : this.store.make(items[i] >> 1, root, TRUE);
    if (this.budget.spend(TICKS_PER_STEP * (size + 8))) yield;
    return this.retain(this.prover ? yield* this.prover.trustClause(root, index) : { root, unit: TRIVIAL });
  }

  /** Trusts the BDD that `build` makes from input clauses. `justify` writes its proof, if a proof is wanted. */
  *fromInput(build: Task<Node>, justify: (prover: Prover, root: Node) => Task<TrustedBdd>): Task<TrustedBdd> {
    this.collectIfDue();
    const root = yield* build;
    if (this.prover === undefined) return this.retain({ root, unit: TRIVIAL });
    yield* this.prover.definitions.define(root);
    return this.retain(yield* justify(this.prover, root));
  }

  /**
   * Trusts the BDD that `build` makes, as a consequence of `f` and `g`. If a proof is being written, this throws
   * `NotImplied` unless they do imply it. Without a proof the implication is not checked.
   */
  *derive(f: TrustedBdd, g: TrustedBdd, build: Task<Node>): Task<TrustedBdd> {
    this.collectIfDue();
    const root = yield* build;
    let result = root === f.root ? f : root === g.root ? g : TRUSTED_TRUE;
    if (result.root !== root)
      result = this.prover ? yield* this.prover.trustConsequence(f, g, root) : { root, unit: TRIVIAL };
    this.retain(result);
    this.release(f);
    this.release(g);
    return result;
  }

  conjoin(f: TrustedBdd, g: TrustedBdd): Task<TrustedBdd> {
    return this.derive(f, g, this.operations.apply(AND, f.root, g.root));
  }

  /** Conjoins the BDDs as a balanced tree, which keeps the two operands of each step similar in size. */
  *conjoinAll(bdds: readonly TrustedBdd[]): Task<TrustedBdd> {
    let layer = bdds;
    while (layer.length > 1) {
      const next: TrustedBdd[] = [];
      for (let i = 0; i < layer.length; i += 2) next.push(yield* this.conjoin(layer[i], layer[i + 1] ?? TRUSTED_TRUE));
      layer = next;
    }
    return layer[0] ?? TRUSTED_TRUE;
  }

  /** Conjoins `f` and `g`, and existentially quantifies `level`. Precondition: neither has a node above that level. */
  conjoinAndEliminate(f: TrustedBdd, g: TrustedBdd, level: Level): Task<TrustedBdd> {
    return this.derive(f, g, this.eliminateTop(f.root, g.root, level));
  }

  /** Adds a reference to a trusted BDD, for one more operation to consume. */
  retain(bdd: TrustedBdd): TrustedBdd {
    if (bdd.root > TRUE) this.references.set(bdd, (this.references.get(bdd) ?? 0) + 1);
    return bdd;
  }

  release(bdd: TrustedBdd): void {
    const references = this.references.get(bdd) ?? 0;
    if (references > 1) this.references.set(bdd, references - 1);
    else if (this.references.delete(bdd)) this.prover?.release(bdd);
  }

  /** Protects a node from garbage collection for as long as the manager lives. */
  pin(root: Node): Node {
    this.pinned.push(root);
    return root;
  }

  /** Deletes all of this manager's clauses from the proof. It is called when an attempt is given up. */
  abandon(): void {
    for (const bdd of this.references.keys()) this.prover?.release(bdd);
    this.prover?.collect(new IntStack());
  }

  private *eliminateTop(f: Node, g: Node, level: Level): Task<Node> {
    const { operations, store } = this;
    const low = yield* operations.apply(AND, store.cofactor(f, level, 0), store.cofactor(g, level, 0));
    const high = yield* operations.apply(AND, store.cofactor(f, level, 1), store.cofactor(g, level, 1));
    return yield* operations.apply(OR, low, high);
  }

  private collectIfDue(): void {
    const lemmas = this.prover?.lemmaCount ?? 0;
    if (this.store.size >= this.collectAt || lemmas >= LEMMAS_PER_NODE * this.collectAt) this.collect();
  }

  private collect(): void {
    const roots = new IntStack();
    for (const { root } of this.references.keys()) roots.push(root);
    for (let i = 0; i < this.pinned.size; i++) roots.push(this.pinned.items[i]);
    this.budget.spend(this.store.size + roots.size);
    if (this.prover) this.prover.collect(roots);
    else this.store.collect(roots, () => {});
    this.operations.clearCache();
    this.scheduleCollection();
  }

  /**
   * A collection takes time in proportion to the peak number of nodes, so the next one waits until the garbage can be
   * in proportion too. It comes sooner when the node budget is near.
   */
  private scheduleCollection(): void {
    const { size, peak, nodeBudget } = this.store;
    this.collectAt = Math.min(Math.max(2 * size, peak >> 1, MIN_NODES_TO_COLLECT), (size + nodeBudget + 1) >> 1);
  }
}
