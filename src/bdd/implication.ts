// Proves that two BDDs f and g together imply a third, w, by deriving the clause (not f, not g, w) over their extension
// variables (after Bryant and Heule). The proof splits on the top variable x, proves the same lemma recursively for the
// cofactors with x = 0 and with x = 1, and joins the two with the nodes' defining clauses. This one kind of lemma
// justifies both conjunction and quantification, so the operations themselves need no proof code.

import { IntStack } from '../base/arrays.js';
import type { TickBudget } from '../base/budget.js';
import type { Task } from '../base/task.js';
import type { ClauseId, ProofLog } from '../proof/proof-log.js';
import { ComputedTable, MISSING } from './computed-table.js';
import type { Definitions } from './definitions.js';
import { FALSE, type Node, type NodeStore, TRUE } from './node-store.js';
import { UNSPLIT } from './operations.js';
import type { Level } from './order.js';
import { TICKS_PER_STEP } from './ticks.js';

/** Stands in for the number of a clause that would be a tautology, and so is not written. */
export const TRIVIAL: ClauseId = 0;

export class NotImplied extends Error {
  override readonly message = 'a BDD implication does not hold';
}

export class ImplicationProver {
  /** The clauses that have been written since the last `deleteLemmas`. */
  readonly lemmas = new IntStack();
  private readonly table = new ComputedTable();
  /** The stack of the recursion. A frame is four words: f, g, w, and the level of the split or UNSPLIT. */
  private readonly frames = new IntStack();
  private readonly results = new IntStack();
  private readonly literals = new IntStack();
  private readonly hints = new IntStack();

  constructor(
    private readonly store: NodeStore,
    private readonly definitions: Definitions,
    private readonly proof: ProofLog,
    private readonly budget: TickBudget,
  ) {}

  /** Returns the number of the lemma, or throws `NotImplied`. Precondition: all three nodes are defined. */
  *prove(f: Node, g: Node, w: Node): Task<ClauseId> {
    this.call(f, g, w, UNSPLIT);
    while (!this.work()) yield;
    return this.results.pop();
  }

  /** Deletes all lemmas. It must be called at each garbage collection, because the numbers of nodes are then reused. */
  deleteLemmas(): void {
    this.proof.delete(this.lemmas);
    this.lemmas.clear();
    this.table.clear();
  }

  private work(): boolean {
    const { frames, results, store, budget } = this;
    while (frames.size > 0) {
      if (budget.ticks <= 0) return false;
      budget.ticks -= 2 * TICKS_PER_STEP;
      const split = frames.pop();
      const w = frames.pop();
      const g = frames.pop();
      const f = frames.pop();
      if (split !== UNSPLIT) {
        const high = results.pop();
        const lemma = this.join(f, g, w, split, results.pop(), high);
        this.table.set(f, g, w, lemma);
        results.push(lemma);
        continue;
      }
      const known = f === FALSE || w === TRUE || f === w || g === w ? TRIVIAL : this.table.get(f, g, w);
      if (known !== MISSING) {
        results.push(known);
        continue;
      }
      if (g === TRUE && w === FALSE) throw new NotImplied();
      const x = Math.min(store.levelOf(f), store.levelOf(g), store.levelOf(w));
      this.call(f, g, w, x);
      this.call(store.cofactor(f, x, 1), store.cofactor(g, x, 1), store.cofactor(w, x, 1), UNSPLIT);
      this.call(store.cofactor(f, x, 0), store.cofactor(g, x, 0), store.cofactor(w, x, 0), UNSPLIT);
    }
    return true;
  }

  /** Pushes a frame. The premises are sorted and (f, f) becomes (TRUE, f), so equal questions share a cache entry. */
  private call(f: Node, g: Node, w: Node, split: number): void {
    this.frames.push(f === g && f > TRUE ? TRUE : Math.min(f, g));
    this.frames.push(Math.max(f, g));
    this.frames.push(w);
    this.frames.push(split);
  }

  /**
   * Derives the lemma from the lemmas of the two cofactors. The hints of the low side show that x must be 1, through an
   * intermediate clause if they are more than one. The hints of the high side then reach a conflict.
   */
  private join(f: Node, g: Node, w: Node, x: Level, lowLemma: ClauseId, highLemma: ClauseId): ClauseId {
    const { hints } = this;
    hints.clear();
    this.hintSide(f, g, w, x, 0, lowLemma);
    const lowSize = hints.size;
    if (lowSize === 1 && hints.items[0] === lowLemma) return this.write(f, g, w, 0);
    if (lowSize > 1) {
      const lowSide = this.write(f, g, w, this.definitions.variableAt[x]);
      hints.clear();
      hints.push(lowSide);
    }
    this.hintSide(f, g, w, x, 1, highLemma);
    return this.write(f, g, w, 0);
  }

  /** Adds the hints that lead to a conflict when f and g are true, w is false, and x = bit. */
  private hintSide(f: Node, g: Node, w: Node, x: Level, bit: number, lemma: ClauseId): void {
    const { store, definitions, hints } = this;
    const fSide = store.cofactor(f, x, bit);
    const gSide = store.cofactor(g, x, bit);
    const wSide = store.cofactor(w, x, bit);
    // If a cofactor contradicts the assumptions directly, one defining clause is the conflict.
    if (fSide === FALSE || fSide === w) hints.push(definitions.down(f, bit));
    else if (gSide === FALSE || gSide === w) hints.push(definitions.down(g, bit));
    else if (wSide === TRUE || wSide === f || wSide === g) hints.push(definitions.up(w, bit));
    else {
      const fromF = fSide !== f && fSide !== TRUE && fSide !== g && gSide !== wSide;
      const fromG = gSide !== g && gSide !== TRUE && gSide !== f && !(fromF && (fSide === wSide || fSide === gSide));
      if (fromF) hints.push(definitions.down(f, bit));
      if (fromG) hints.push(definitions.down(g, bit));
      if (wSide !== w && wSide !== FALSE) hints.push(definitions.up(w, bit));
      if (lemma !== TRIVIAL) hints.push(lemma);
    }
  }

  /** Writes the clause (not f, not g, w), which also has `literal` unless that is 0. */
  private write(f: Node, g: Node, w: Node, literal: number): ClauseId {
    const { definitions, literals } = this;
    literals.clear();
    if (literal !== 0) literals.push(literal);
    if (f !== TRUE) literals.push(-definitions.literalOf(f));
    literals.push(-definitions.literalOf(g));
    if (w !== FALSE) literals.push(definitions.literalOf(w));
    const id = this.proof.add(literals, this.hints);
    this.lemmas.push(id);
    return id;
  }
}
