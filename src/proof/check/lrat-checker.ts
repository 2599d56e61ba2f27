// Checks LRAT (Cruz-Filipe, Heule, Hunt, Kaufmann and Schneider-Kamp) one step at a time. A clause is accepted if its
// hints propagate its negation to a conflict (RUP), or do so for each resolvent on its first literal (RAT).
//
// Nothing in this folder imports code of the solvers, not even their literal encoding, so that one mistake cannot be
// made on both sides.

import type { Formula } from '../../cnf/formula.js';
import type { StepSink } from '../proof-log.js';
import { ClauseTable } from './clause-table.js';

/** A certificate does not show what it claims. */
export class Rejection extends Error {}

const HIGHEST_VARIABLE = 2 ** 30 - 1;
/** What `propagate` returns for a conflict, in place of a position. */
const CONFLICT = -1;

function widened<Words extends Int32Array | Uint8Array>(old: Words, fresh: Words): Words {
  fresh.set(old);
  return fresh;
}

export class LratChecker implements StepSink {
  /** Whether the empty clause has been derived. */
  refuted = false;
  addedClauses = 0;
  private readonly clauses: ClauseTable;
  // A literal is stored as 2v, or 2v + 1 for its negation.
  private isFalse = new Uint8Array(0);
  /** The number of live clauses that hold each literal. */
  private occurrences = new Int32Array(0);
  /** The false literals, each once. A step starts with those of its own clause. */
  private trail = new Int32Array(0);
  private trailSize = 0;

  private lastAdded = 0;

  /** A RAT step keeps a formula satisfiable, but may not if more clauses come. Then the steps must be `implied`. */
  constructor(
    { clauseCount, clauseStart, literals }: Formula,
    private readonly steps: 'redundant' | 'implied' = 'redundant',
  ) {
    this.clauses = new ClauseTable(clauseCount, literals.length);
    for (let clause = 0; clause < clauseCount; clause++) {
      this.falsify(literals, clauseStart[clause], clauseStart[clause + 1]);
      this.keep(clause + 1, this.trailSize);
    }
  }

  /** Takes one more clause of the formula. Precondition: its number is new. */
  assume(id: number, literals: Int32Array): void {
    this.falsify(literals, 0, literals.length);
    this.keep(id, this.trailSize);
    if (literals.length === 0) this.refuted = true;
  }

  /** Whether the last step derived a clause that is still live, and has no other literals than these. */
  endsWith(literals: readonly number[]): boolean {
    const { clauses } = this;
    const position = clauses.find(this.lastAdded);
    const allowed = new Set(literals.map((literal) => 2 * Math.abs(literal) + +(literal < 0)));
    return position !== 0 && clauses.arena.subarray(position, clauses.endOf(position)).every((one) => allowed.has(one));
  }

  add(id: number, data: Int32Array, start: number, hintsStart: number, end: number): void {
    if (id <= 0) throw new Rejection(`${id} is not a clause number`);
    if (this.clauses.find(id) !== 0) throw new Rejection(`clause number ${id} is already in use`);
    const tautology = this.falsify(data, start, hintsStart);
    const size = this.trailSize;
    const next = tautology ? CONFLICT : this.propagate(id, data, hintsStart, end);
    if (next !== CONFLICT) {
      if (size === 0) throw new Rejection(`the hints of the empty clause ${id} lead to no conflict`);
      if (this.steps === 'implied') throw new Rejection(`the hints of clause ${id} lead to no conflict`);
      this.checkResolvents(id, data, next, end);
    }
    this.keep(id, size);
    this.addedClauses++;
    this.lastAdded = id;
    if (size === 0) this.refuted = true;
  }

  /** Deleting a clause that is not there is harmless, and other checkers allow it. */
  delete(data: Int32Array, start: number, end: number): void {
    const { clauses, occurrences } = this;
    for (let i = start; i < end; i++) {
      if (data[i] <= 0) throw new Rejection(`${data[i]} is not a clause number`);
      const position = clauses.find(data[i]);
      if (position === 0) continue;
      for (let at = position, last = clauses.endOf(position); at < last; at++) occurrences[clauses.arena[at]]--;
      clauses.remove(data[i]);
    }
  }

  /** Makes DIMACS literals false. Returns whether two of them are opposite. */
  private falsify(data: Int32Array, start: number, end: number): boolean {
    let opposite = 0;
    for (let at = start; at < end; at++) {
      const variable = Math.abs(data[at]);
      if (2 * variable >= this.isFalse.length) this.admit(variable);
      const literal = 2 * variable + (data[at] >>> 31);
      opposite |= this.isFalse[literal ^ 1];
      this.setFalse(literal);
    }
    return opposite !== 0;
  }

  /** Follows positive hints. Returns CONFLICT, or the position after the last of them. */
  private propagate(id: number, hints: Int32Array, start: number, end: number): number {
    const { clauses, isFalse } = this;
    const { arena } = clauses;
    let next = start;
    for (; next < end && hints[next] > 0; next++) {
      const position = this.locate(id, hints[next]);
      let openCount = 0;
      let open = 0;
      for (let at = position, last = clauses.endOf(position); at < last; at++) {
        const falsity = isFalse[arena[at]];
        openCount += 1 - falsity;
        open |= arena[at] & (falsity - 1);
      }
      if (openCount === 0) return CONFLICT;
      if (openCount > 1) throw new Rejection(`hint ${hints[next]} of clause ${id} is neither unit nor false`);
      this.setFalse(open ^ 1);
    }
    return next;
  }

  /** RAT. Each case is a negative hint, naming a clause with the negated pivot, and then that case's own hints. */
  private checkResolvents(id: number, hints: Int32Array, start: number, end: number): void {
    const opposite = this.trail[0] ^ 1;
    if (start === end && this.occurrences[opposite] === 0) return;
    const base = this.trailSize;
    const covered = new Set<number>();
    for (let next = start; next < end; ) {
      const partner = -hints[next++];
      const position = this.locate(id, partner);
      if (!this.holds(position, opposite)) {
        throw new Rejection(`RAT hint ${-partner} of clause ${id} names a clause without the negated first literal`);
      }
      if (!this.assumeRest(position, opposite) && this.propagate(id, hints, next, end) !== CONFLICT) {
        throw new Rejection(`the hints for the resolvent of clause ${id} with clause ${partner} lead to no conflict`);
      }
      this.undo(base);
      covered.add(partner);
      while (next < end && hints[next] > 0) next++;
    }
    if (covered.size === this.occurrences[opposite]) return;
    this.clauses.forEach((partner, position) => {
      if (covered.has(partner) || !this.holds(position, opposite)) return;
      throw new Rejection(`the hints of clause ${id} lead to no conflict, and have no RAT case for clause ${partner}`);
    });
    throw new Rejection(`the RAT cases of clause ${id} are not those of its partners`);
  }

  /** Makes a clause's literals false, but for `skipped`. Returns true if one is true, which is a conflict at once. */
  private assumeRest(position: number, skipped: number): boolean {
    const { clauses } = this;
    for (let at = position, last = clauses.endOf(position); at < last; at++) {
      const literal = clauses.arena[at];
      if (literal === skipped) continue;
      if (this.isFalse[literal ^ 1]) return true;
      this.setFalse(literal);
    }
    return false;
  }

  private holds(position: number, literal: number): boolean {
    const { clauses } = this;
    for (let at = position, last = clauses.endOf(position); at < last; at++) {
      if (clauses.arena[at] === literal) return true;
    }
    return false;
  }

  private locate(id: number, hint: number): number {
    const position = this.clauses.find(hint);
    if (position === 0) throw new Rejection(`hint ${hint} of clause ${id} names a deleted or unknown clause`);
    return position;
  }

  /** Stores the first `size` literals of the trail as a clause, and ends the step. */
  private keep(id: number, size: number): void {
    this.clauses.insert(id, this.trail, size);
    for (let i = 0; i < size; i++) this.occurrences[this.trail[i]]++;
    this.undo(0);
  }

  private setFalse(literal: number): void {
    if (this.isFalse[literal]) return;
    this.isFalse[literal] = 1;
    if (this.trailSize === this.trail.length) this.trail = widened(this.trail, new Int32Array(2 * this.trailSize + 64));
    this.trail[this.trailSize++] = literal;
  }

  private undo(size: number): void {
    const { isFalse, trail } = this;
    for (let i = size; i < this.trailSize; i++) isFalse[trail[i]] = 0;
    this.trailSize = size;
  }

  private admit(variable: number): void {
    if (variable > HIGHEST_VARIABLE)
      throw new Rejection(`variable ${variable} is above the limit of ${HIGHEST_VARIABLE}`);
    const length = 2 * (Math.min(variable + (variable >> 1) + 1024, HIGHEST_VARIABLE) + 1);
    this.isFalse = widened(this.isFalse, new Uint8Array(length));
    this.occurrences = widened(this.occurrences, new Int32Array(length));
  }
}
