// Unit propagation over the live clauses of a DRAT proof, with two watched literals. Variables are numbered as they
// turn up, so memory does not follow their names. A literal is 2v, or 2v + 1 for the negation.

import { grown, IntStack } from '../../base/arrays.js';
import { ClauseIndex, ID, SIZE } from './clause-index.js';

/** In place of a clause's position. */
export const NONE = 0;

export class Propagator {
  readonly clauses = new ClauseIndex();
  readonly trail = new IntStack();
  /** By literal: 1, -1, or 0 if it has no value. */
  values: Int32Array = new Int32Array(0);
  /** By variable: the clause that forced it. */
  reasons: Int32Array = new Int32Array(0);
  /** By variable: its DIMACS number. */
  private readonly names = [0];
  private readonly variables = new Map<number, number>();
  /** By literal: pairs of a blocking literal and a clause. Those of removed clauses go when they are next met. */
  private readonly watches: number[][] = [[], []];
  private propagated = 0;

  literalOf(dimacs: number): number {
    let variable = this.variables.get(Math.abs(dimacs));
    if (variable === undefined) {
      variable = this.names.push(Math.abs(dimacs)) - 1;
      this.variables.set(Math.abs(dimacs), variable);
      this.watches.push([], []);
      if (2 * variable + 2 > this.values.length) {
        this.values = grown(this.values, 2 * variable + 2);
        this.reasons = grown(this.reasons, this.values.length >> 1);
      }
    }
    return 2 * variable + (dimacs >>> 31);
  }

  dimacsOf(literal: number): number {
    return literal & 1 ? -this.names[literal >> 1] : this.names[literal >> 1];
  }

  assign(literal: number, reason: number): void {
    this.values[literal] = 1;
    this.values[literal ^ 1] = -1;
    this.reasons[literal >> 1] = reason;
    this.trail.push(literal);
  }

  /** Precondition: all before `size` on the trail has been propagated. */
  undo(size: number): void {
    const { trail, values } = this;
    while (trail.size > size) {
      const literal = trail.pop();
      values[literal] = values[literal ^ 1] = 0;
    }
    this.propagated = size;
  }

  /** By its first two literals. */
  watch(clause: number): void {
    const { words } = this.clauses;
    this.watches[words[clause]].push(words[clause + 1], clause);
    this.watches[words[clause + 1]].push(words[clause], clause);
  }

  /** All positions of clauses are stale afterwards. */
  compact(): void {
    const { clauses, watches } = this;
    clauses.compact();
    for (const list of watches) if (list.length > 0) list.length = 0;
    clauses.visitAll((clause) => {
      if (clauses.words[clause + SIZE] > 1) this.watch(clause);
    });
  }

  /** Returns a false clause, or NONE. */
  propagate(): number {
    while (this.propagated < this.trail.size) {
      const conflict = this.visit(this.trail.items[this.propagated++] ^ 1);
      if (conflict !== NONE) return conflict;
    }
    return NONE;
  }

  private visit(falsified: number): number {
    const { values, watches } = this;
    const { words } = this.clauses;
    const list = watches[falsified];
    let conflict = NONE;
    let kept = 0;
    for (let next = 0; next < list.length; next += 2) {
      let blocker = list[next];
      const clause = list[next + 1];
      if (conflict === NONE && values[blocker] <= 0) {
        if (words[clause + ID] === 0) continue;
        blocker = words[clause] ^ words[clause + 1] ^ falsified;
        if (values[blocker] <= 0) {
          const end = clause + words[clause + SIZE];
          let at = clause + 2;
          while (at < end && values[words[at]] < 0) at++;
          if (at < end) {
            watches[words[at]].push(blocker, clause);
            words[clause] = blocker;
            words[clause + 1] = words[at];
            words[at] = falsified;
            continue;
          }
          if (values[blocker] < 0) conflict = clause;
          else this.assign(blocker, clause);
        }
      }
      list[kept++] = blocker;
      list[kept++] = clause;
    }
    while (list.length > kept) list.pop();
    return conflict;
  }
}
