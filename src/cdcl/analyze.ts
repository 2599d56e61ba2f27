// First-UIP learning (Marques-Silva and Sakallah; Zhang et al.): the conflict is resolved with the reasons on the
// trail until one literal of the present level is left. The clause then forces that literal at an earlier level.

import { IntStack } from '../base/arrays.js';
import { negated, variableOf } from '../cnf/literal.js';
import type { ClauseId } from '../proof/proof-log.js';
import { type ClauseRef, NO_CLAUSE } from './arena.js';
import { Marks, SEEN, UNSEEN } from './marks.js';
import { Minimizer } from './minimize.js';
import { graceFor, KEPT_GLUE } from './reduce.js';
import type { Solver } from './solver.js';
import type { Tracer } from './tracer.js';

export class Analyzer {
  private readonly learned = new IntStack();
  /** The conflict and then the reasons, as they were resolved. */
  private readonly resolved = new IntStack();
  private readonly marks: Marks;
  private readonly minimizer: Minimizer;
  /** By level: the last count of glue that met it. */
  private readonly levelStamps: Float64Array;
  private stamp = 0;

  constructor(private readonly solver: Solver) {
    this.marks = new Marks(solver.variableCount);
    this.minimizer = new Minimizer(solver, this.marks);
    this.levelStamps = new Float64Array(solver.variableCount + 1);
  }

  /**
   * Learns a clause and returns its glue.
   * Precondition: `conflict` is false, and the level is above 0.
   * Postcondition: the solver is at the level where the clause is unit, and has assigned its literal.
   */
  learn(conflict: ClauseRef): number {
    const { solver, learned } = this;
    this.resolveToUip(conflict);
    this.minimizer.minimize(learned);
    const id = solver.tracer ? this.trace(solver.tracer) : 0;
    solver.ticks += 8 * this.marks.marked.size;
    this.marks.clear();
    solver.order.decay();

    const glue = this.countLevels(learned.items, 0, learned.size);
    solver.backtrack(this.watchDeepestSecond());
    if (learned.size === 1) {
      solver.assign(learned.items[0], NO_CLAUSE);
      if (solver.tracer) solver.tracer.unitIds[variableOf(learned.items[0])] = id;
      return glue;
    }
    const clause = solver.arena.add(learned, id, glue);
    solver.arena.rate(clause, glue, graceFor(glue));
    solver.watches.attach(solver.arena, clause);
    solver.assign(learned.items[0], clause);
    return glue;
  }

  private resolveToUip(conflict: ClauseRef): void {
    const { learned, marks } = this;
    const { trail, reasons } = this.solver;
    this.resolved.clear();
    learned.size = 1;
    let at = this.solver.assigned;
    let open = this.resolve(conflict);
    for (;;) {
      do at--;
      while (marks.of[variableOf(trail[at])] === UNSEEN);
      if (open === 1) break;
      open += this.resolve(reasons[variableOf(trail[at])]) - 1;
    }
    learned.items[0] = negated(trail[at]);
  }

  /** Takes in a clause's new literals. Returns how many of them are on the present level. */
  private resolve(clause: ClauseRef): number {
    const { marks } = this;
    const { arena, levels, level, order, tracer } = this.solver;
    const { words } = arena;
    this.resolved.push(clause);
    this.refresh(clause);
    let open = 0;
    for (let at = clause, end = arena.endOf(clause); at < end; at++) {
      const variable = variableOf(words[at]);
      if (marks.of[variable] !== UNSEEN) continue;
      marks.set(variable, SEEN);
      if (levels[variable] === 0) {
        tracer?.hintUnit(variable);
        continue;
      }
      order.bump(variable);
      if (levels[variable] === level) open++;
      else this.learned.push(words[at]);
    }
    return open;
  }

  /** A learned clause that takes part in a conflict is kept longer, and may turn out to have a lower glue. */
  private refresh(clause: ClauseRef): void {
    const { arena } = this.solver;
    if (arena.glueOf(clause) <= KEPT_GLUE) return;
    const glue = Math.min(arena.glueOf(clause), this.countLevels(arena.words, clause, arena.endOf(clause)));
    arena.rate(clause, glue, graceFor(glue));
  }

  private countLevels(literals: Int32Array, start: number, end: number): number {
    const { levelStamps } = this;
    const { levels } = this.solver;
    const stamp = ++this.stamp;
    let count = 0;
    for (let at = start; at < end; at++) {
      const level = levels[variableOf(literals[at])];
      count += +(levelStamps[level] !== stamp);
      levelStamps[level] = stamp;
    }
    return count;
  }

  private trace(tracer: Tracer): ClauseId {
    this.minimizer.hintRemoved(tracer);
    while (this.resolved.size > 0) tracer.hintClause(this.resolved.pop());
    return tracer.derive(this.learned);
  }

  /** Moves the literal of the highest other level to the second place, and returns that level. */
  private watchDeepestSecond(): number {
    const { items, size } = this.learned;
    const { levels } = this.solver;
    let deepest = 0;
    for (let i = 1; i < size; i++) {
      const literal = items[i];
      if (levels[variableOf(literal)] <= deepest) continue;
      deepest = levels[variableOf(literal)];
      items[i] = items[1];
      items[1] = literal;
    }
    return deepest;
  }
}
