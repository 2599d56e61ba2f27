// Most learned clauses are never needed again, and all of them slow propagation. Glue predicts which are worth keeping
// (Audemard and Simon): the lowest stay for good, the middle while they are in use (Oh), and of the rest the worst go.

import { type ClauseRef, HEADER, SIZE } from './arena.js';
import type { Solver } from './solver.js';

export const KEPT_GLUE = 2;
const MIDDLE_GLUE = 6;
const INTERVAL = 1000;
const DISCARDED_PART = 0.75;
/** A reduction passes over all clauses, so it waits for a conflict for each this many words of them. */
const WORDS_A_CONFLICT = 2000;

/** The reductions that a clause survives after each use. */
export function graceFor(glue: number): number {
  return glue <= MIDDLE_GLUE ? 2 : 1;
}

export class Reducer {
  reductions = 0;
  private due = INTERVAL;
  /** The length of the trail at level 0 when satisfied clauses were last removed. */
  private sweptUnits = 0;

  constructor(private readonly solver: Solver) {}

  reducing(): boolean {
    return this.solver.conflicts >= this.due;
  }

  /** Precondition: propagation is complete, and the units of level 0 are proved. At level 0 no reason is needed. */
  reduce(): void {
    const { solver } = this;
    const { arena } = solver;
    solver.backtrack(0);
    if (solver.assigned > this.sweptUnits) this.discardSatisfied();
    this.discardWorst();
    solver.tracer?.flushDeletions();
    arena.compact();
    solver.watches.rebuild(arena);
    solver.ticks += arena.length >> 2;
    this.reductions++;
    this.due = solver.conflicts + Math.floor(INTERVAL * Math.sqrt(this.reductions) + arena.length / WORDS_A_CONFLICT);
  }

  private discardSatisfied(): void {
    const { arena, values, assigned } = this.solver;
    for (let clause = HEADER; clause < arena.length; clause = arena.next(clause)) {
      const end = arena.endOf(clause);
      let at = clause;
      while (at < end && values[arena.words[at]] <= 0) at++;
      if (at < end) this.discard(clause);
    }
    this.sweptUnits = assigned;
  }

  private discardWorst(): void {
    const { arena } = this.solver;
    const idle: ClauseRef[] = [];
    for (let clause = HEADER; clause < arena.length; clause = arena.next(clause)) {
      const glue = arena.glueOf(clause);
      if (glue <= KEPT_GLUE || arena.isGarbage(clause)) continue;
      if (arena.graceOf(clause) > 0) arena.rate(clause, glue, arena.graceOf(clause) - 1);
      else idle.push(clause);
    }
    idle.sort((a, b) => arena.glueOf(b) - arena.glueOf(a) || arena.words[b + SIZE] - arena.words[a + SIZE]);
    for (let i = 0; i < DISCARDED_PART * idle.length; i++) this.discard(idle[i]);
  }

  private discard(clause: ClauseRef): void {
    this.solver.tracer?.delete(clause);
    this.solver.arena.discard(clause);
  }
}
