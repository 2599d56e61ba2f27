// The clauses during elimination. No clause of the set subsumes another, that is, has only literals of the other. If one
// would but for a single opposite literal, the other loses that literal (self-subsuming resolution). Resolvents often
// repeat each other, so elimination gets much further this way (Eén and Biere's SatELite).

import type { TickBudget } from '../../base/budget.js';
import type { Task } from '../../base/task.js';
import { type Literal, negated, variableOf } from '../../cnf/literal.js';
import type { Clause } from './gates.js';

export interface Entry {
  readonly literals: Clause;
  /** One bit for each variable, modulo 32, which rules most subsumptions out. */
  readonly signature: number;
  isRemoved: boolean;
}

/** No subsumption is looked for among more clauses than this. */
const MOST_COMPARED = 1000;

export class ClauseSet {
  literalCount = 0;
  hasEmptyClause = false;
  /** By variable: whether its clauses have changed. The user of the set clears it. */
  readonly isTouched: Uint8Array;
  private readonly entries: Entry[] = [];
  private readonly occurrences: Entry[][];
  private readonly marks: Uint8Array;

  constructor(
    variableCount: number,
    private readonly budget: TickBudget,
  ) {
    this.isTouched = new Uint8Array(variableCount + 1);
    this.marks = new Uint8Array(2 * variableCount + 2);
    this.occurrences = Array.from(this.marks, () => []);
  }

  get clauses(): Clause[] {
    return this.hasEmptyClause
      ? [[]]
      : this.entries.filter(({ isRemoved }) => !isRemoved).map(({ literals }) => literals);
  }

  entriesWith(literal: Literal): readonly Entry[] {
    const entries = this.occurrences[literal].filter(({ isRemoved }) => !isRemoved);
    this.budget.spend(20 + 3 * this.occurrences[literal].length);
    this.occurrences[literal] = entries;
    return entries.slice();
  }

  *addAll(clauses: readonly Clause[]): Task<void> {
    const waiting = clauses.toSorted((a, b) => b.length - a.length);
    while (waiting.length > 0) {
      this.add(waiting.pop() as Clause, waiting);
      if (this.budget.ticks <= 0) yield;
    }
  }

  remove(entry: Entry): void {
    if (entry.isRemoved) return;
    entry.isRemoved = true;
    this.literalCount -= entry.literals.length;
    for (const literal of entry.literals) this.isTouched[variableOf(literal)] = 1;
  }

  /** Clauses that become shorter go into `waiting`. */
  private add(literals: Clause, waiting: Clause[]): void {
    if (literals.length === 0) this.hasEmptyClause = true;
    if (this.hasEmptyClause) return;
    const entry = { literals, signature: 0, isRemoved: false };
    for (const literal of literals) {
      entry.signature |= 1 << variableOf(literal);
      this.marks[literal] = 1;
    }
    const isNew = !this.isReplaced(entry, waiting);
    if (isNew) this.simplifyOthers(entry, waiting);
    for (const literal of literals) this.marks[literal] = 0;
    this.budget.spend(50 + 20 * literals.length);
    if (!isNew) return;
    for (const literal of literals) {
      this.occurrences[literal].push(entry);
      this.isTouched[variableOf(literal)] = 1;
    }
    this.literalCount += literals.length;
    this.entries.push(entry);
  }

  /** Whether a clause of the set subsumes or shortens the marked one. */
  private isReplaced({ literals, signature }: Entry, waiting: Clause[]): boolean {
    for (const literal of literals) {
      const others = this.occurrences[literal];
      if (others.length > MOST_COMPARED) continue;
      this.budget.spend(2 * others.length);
      for (const other of others) {
        if ((other.signature & ~signature) !== 0 || other.isRemoved || other.literals.length > literals.length)
          continue;
        const opposite = this.compare(other.literals, other.literals.length);
        if (opposite > 0) waiting.push(literals.filter((one) => one !== negated(opposite)));
        if (opposite >= 0) return true;
      }
    }
    return false;
  }

  private simplifyOthers({ literals, signature }: Entry, waiting: Clause[]): void {
    const countOf = (literal: Literal): number =>
      this.occurrences[literal].length + this.occurrences[negated(literal)].length;
    const rarest = literals.reduce((best, literal) => (countOf(literal) < countOf(best) ? literal : best));
    if (countOf(rarest) > MOST_COMPARED && literals.length > 1) return;
    this.budget.spend(2 * countOf(rarest));
    for (const literal of [rarest, negated(rarest)])
      for (const other of this.occurrences[literal]) {
        const opposite =
          (signature & ~other.signature) !== 0 || other.isRemoved ? -1 : this.compare(other.literals, literals.length);
        if (opposite >= 0) this.remove(other);
        if (opposite > 0) waiting.push(other.literals.filter((one) => one !== opposite));
      }
  }

  /**
   * Returns −1 unless the clause shares `needed` variables with the marked one, and at most one of them has the opposite
   * sign. Then it returns that literal, or 0.
   */
  private compare(clause: Clause, needed: number): number {
    let [shared, opposite] = [0, 0];
    this.budget.spend(5 + 2 * clause.length);
    for (const literal of clause) {
      if (this.marks[literal]) shared++;
      else if (this.marks[negated(literal)] && opposite === 0) opposite = literal;
    }
    return shared + +(opposite > 0) === needed ? opposite : -1;
  }
}
