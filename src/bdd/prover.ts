// Writes the proofs for trusted BDDs (Bryant and Heule). A BDD is trusted when the proof has a unit clause with its
// root's extension variable, which shows that the formula implies the BDD. The input clauses give the first trusted
// BDDs, and every operation on trusted BDDs gives another. When FALSE is trusted, the proof has the empty clause.

import { IntStack } from '../base/arrays.js';
import type { TickBudget } from '../base/budget.js';
import type { Task } from '../base/task.js';
import type { Formula } from '../cnf/formula.js';
import type { ClauseId, ProofLog } from '../proof/proof-log.js';
import { Definitions } from './definitions.js';
import { ImplicationProver, TRIVIAL } from './implication.js';
import { FALSE, type Node, type NodeStore, TRUE } from './node-store.js';
import type { Order } from './order.js';

/** A BDD that the formula implies, with the number of the unit clause that proves it. For FALSE the clause is empty. */
export interface TrustedBdd {
  readonly root: Node;
  /** It is TRIVIAL if the root is TRUE, or if no proof is being written. */
  readonly unit: ClauseId;
}

export const TRUSTED_TRUE: TrustedBdd = { root: TRUE, unit: TRIVIAL };

export class Prover {
  readonly definitions: Definitions;
  private readonly implications: ImplicationProver;
  private readonly literals = new IntStack();
  private readonly hints = new IntStack();
  private readonly deleted = new IntStack();

  constructor(
    private readonly formula: Formula,
    private readonly store: NodeStore,
    private readonly proof: ProofLog,
    budget: TickBudget,
    order: Order,
  ) {
    this.definitions = new Definitions(store, proof, budget, order.variableAt);
    this.implications = new ImplicationProver(store, this.definitions, proof, budget);
  }

  get lemmaCount(): number {
    return this.implications.lemmas.size;
  }

  /**
   * Trusts the BDD of input clause `index`, which is a chain with one node for each literal. If the root were false,
   * each node would make its literal and the next node false, and so the input clause would be false.
   */
  *trustClause(root: Node, index: number): Task<TrustedBdd> {
    yield* this.definitions.define(root);
    const hints: ClauseId[] = [];
    for (let node = root; node !== FALSE; ) {
      const satisfying = this.store.child(node, 1) === TRUE ? 1 : 0;
      node = this.hintFalseChild(node, 1 - satisfying, hints);
    }
    hints.push(index + 1);
    return this.trust(root, hints);
  }

  /**
   * Throws `NotImplied` unless `f` and `g` together imply `root`. Precondition: `root` is neither of them, nor TRUE.
   */
  *trustConsequence(f: TrustedBdd, g: TrustedBdd, root: Node): Task<TrustedBdd> {
    yield* this.definitions.define(root);
    const lemma = yield* this.implications.prove(f.root, g.root, root);
    if (lemma === TRIVIAL) return this.trust(root, [f.root === FALSE ? f.unit : g.unit]);
    if (f.root === TRUE || f.root === g.root) return this.trust(root, [g.unit, lemma]);
    return this.trust(root, g.root === TRUE ? [f.unit, lemma] : [f.unit, g.unit, lemma]);
  }

  /** Writes the unit clause of `root`. The `hints` must lead to a conflict when the root is assumed false. */
  trust(root: Node, hints: readonly ClauseId[]): TrustedBdd {
    return { root, unit: this.add(root === FALSE ? [] : [this.definitions.literalOf(root)], hints) };
  }

  /** Writes a clause of the DIMACS literals `others` and the variable of `node`. The next collection deletes it. */
  lemma(others: readonly number[], node: Node, hints: readonly ClauseId[]): ClauseId {
    const id = this.add([...others, this.definitions.literalOf(node)], hints);
    this.deleted.push(id);
    return id;
  }

  /**
   * Adds the hints which show that, if `node` is false, its variable equals `bit` and its child on that side is false
   * too. Returns that child. Precondition: the other child is TRUE.
   */
  hintFalseChild(node: Node, bit: number, hints: ClauseId[]): Node {
    const child = this.store.child(node, bit);
    hints.push(this.definitions.up(node, 1 - bit));
    if (child !== FALSE) hints.push(this.definitions.up(node, bit));
    return child;
  }

  /**
   * The number to use as a hint for input clause `index`, which has `size` distinct literals. Some checkers count a
   * repeated literal twice and then miss that the clause is unit, so a clause with repeats gets a copy without them.
   */
  withoutRepeats(index: number, size: number): ClauseId {
    const { clauseStart, literals } = this.formula;
    if (clauseStart[index + 1] - clauseStart[index] === size) return index + 1;
    const id = this.add([...new Set(literals.subarray(clauseStart[index], clauseStart[index + 1]))], [index + 1]);
    this.deleted.push(id);
    return id;
  }

  /** Queues the deletion of a BDD's unit clause. The empty clause stays, as some checkers look for it at the end. */
  release({ root, unit }: TrustedBdd): void {
    if (root > TRUE) this.deleted.push(unit);
  }

  /** Frees the nodes that cannot be reached from `roots`, and deletes their definitions and all lemmas. */
  collect(roots: IntStack): void {
    this.implications.deleteLemmas();
    this.store.collect(roots, (node) => this.definitions.retract(node, this.deleted));
    this.proof.delete(this.deleted);
    this.deleted.clear();
  }

  private add(literals: readonly number[], hints: readonly ClauseId[]): ClauseId {
    this.literals.clear();
    this.hints.clear();
    for (const literal of literals) this.literals.push(literal);
    for (const hint of hints) this.hints.push(hint);
    return this.proof.add(this.literals, this.hints);
  }
}
