import { IntStack } from '../base/arrays.js';
import type { Task } from '../base/task.js';
import type { ClauseId, ProofLog } from '../proof/proof-log.js';
import { Definitions } from './definitions.js';
import { ImplicationProver, TRIVIAL } from './implication.js';
import { FALSE, type Node, type NodeStore, TRUE } from './node-store.js';
import type { Fuel } from './operations.js';

/** A BDD that the formula implies, with the unit clause of the proof that says so. For FALSE that clause is empty. */
export interface TrustedBdd {
  readonly root: Node;
  /** TRIVIAL for TRUE, and where no proof is being written. */
  readonly unit: ClauseId;
}

export const TRUSTED_TRUE: TrustedBdd = { root: TRUE, unit: TRIVIAL };

/** The only source of trusted BDDs that have a proof. */
export class Prover {
  private readonly definitions: Definitions;
  private readonly implications: ImplicationProver;
  private readonly literals = new IntStack();
  private readonly hints = new IntStack();
  private readonly deleted = new IntStack();

  constructor(
    private readonly store: NodeStore,
    private readonly proof: ProofLog,
    fuel: Fuel,
    variableCount: number,
  ) {
    this.definitions = new Definitions(store, proof, fuel, variableCount);
    this.implications = new ImplicationProver(store, this.definitions, proof, fuel);
  }

  get lemmaCount(): number {
    return this.implications.lemmas.size;
  }

  /** `root` is the chain of input clause `id`. With the root false, each node makes its literal and the next false. */
  *trustClause(root: Node, id: ClauseId): Task<TrustedBdd> {
    const { store, definitions, hints } = this;
    yield* definitions.define(root);
    for (let node = root; node !== FALSE; ) {
      const satisfying = store.child(node, 1) === TRUE ? 1 : 0;
      const next = store.child(node, 1 - satisfying);
      hints.push(definitions.up(node, satisfying));
      if (next !== FALSE) hints.push(definitions.up(node, 1 - satisfying));
      node = next;
    }
    hints.push(id);
    return this.conclude(root);
  }

  /** Precondition: `f` and `g` together imply `root`, which is none of them nor TRUE. */
  *trustConsequence(f: TrustedBdd, g: TrustedBdd, root: Node): Task<TrustedBdd> {
    yield* this.definitions.define(root);
    const lemma = yield* this.implications.prove(f.root, g.root, root);
    if (f.root !== TRUE) this.hints.push(f.unit);
    if (g.root !== TRUE && g.root !== f.root) this.hints.push(g.unit);
    this.hints.push(lemma);
    return this.conclude(root);
  }

  /** The BDD will not be used again. */
  release({ unit }: TrustedBdd): void {
    if (unit !== TRIVIAL) this.deleted.push(unit);
  }

  /** Collects the nodes that `roots` do not reach, and deletes the clauses that speak of them. */
  collect(roots: IntStack): void {
    this.implications.forget();
    this.store.collect(roots, (node) => this.definitions.retract(node, this.deleted));
    this.proof.delete(this.deleted);
    this.deleted.clear();
  }

  private conclude(root: Node): TrustedBdd {
    const { literals, hints } = this;
    if (root !== FALSE) literals.push(this.definitions.literalOf(root));
    const unit = this.proof.add(literals, hints);
    literals.clear();
    hints.clear();
    return { root, unit };
  }
}
