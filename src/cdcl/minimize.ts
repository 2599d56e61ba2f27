// Learned-clause minimisation (Sörensson and Biere): a literal can go if the others imply it through the reasons on
// the trail. Shorter clauses propagate sooner and are cheaper to watch.

import { IntStack } from '../base/arrays.js';
import { type Variable, variableOf } from '../cnf/literal.js';
import { NO_CLAUSE } from './arena.js';
import { HINTED, IMPLIED, type Marks, NOT_IMPLIED, SEEN, UNSEEN } from './marks.js';
import type { Solver } from './solver.js';
import type { Tracer } from './tracer.js';

/** Bounds the recursion. A literal that is implied only by a longer path stays. */
const DEEPEST = 200;

export class Minimizer {
  /** By level: how many literals of the clause are on it. */
  private readonly onLevel: Int32Array;
  private readonly removed = new IntStack();
  private readonly path = new IntStack();

  constructor(
    private readonly solver: Solver,
    private readonly marks: Marks,
  ) {
    this.onLevel = new Int32Array(solver.variableCount + 1);
  }

  /** Precondition: the variables of `clause` are SEEN. Its first literal stays. */
  minimize(clause: IntStack): void {
    const { onLevel, removed } = this;
    const { levels } = this.solver;
    const { items, size } = clause;
    for (let i = 1; i < size; i++) onLevel[levels[variableOf(items[i])]]++;
    removed.clear();
    clause.size = 1;
    for (let i = 1; i < size; i++) {
      const variable = variableOf(items[i]);
      // A reason holds another literal of its own level, so a literal alone on its level is not implied.
      if (onLevel[levels[variable]] > 1 && this.reasonIsImplied(variable, 0)) removed.push(variable);
      else items[clause.size++] = items[i];
    }
    for (let i = 1; i < clause.size; i++) onLevel[levels[variableOf(items[i])]] = 0;
  }

  /** Hints the reasons of the removed literals, each after those that it rests on. */
  hintRemoved(tracer: Tracer): void {
    const { removed, path, marks } = this;
    const { arena, reasons, levels } = this.solver;
    const { words } = arena;
    for (let i = 0; i < removed.size; i++) {
      marks.of[removed.items[i]] = IMPLIED;
      path.push(removed.items[i]);
    }
    // Depth first. A negated variable on the path stands for one whose antecedents are done.
    while (path.size > 0) {
      const variable = path.pop();
      if (variable < 0) tracer.hintClause(reasons[-variable]);
      if (variable < 0 || marks.of[variable] !== IMPLIED) continue;
      marks.of[variable] = HINTED;
      path.push(-variable);
      for (let at = reasons[variable], end = arena.endOf(at); at < end; at++) {
        const other = variableOf(words[at]);
        if (marks.of[other] === IMPLIED) path.push(other);
        if (marks.of[other] !== UNSEEN || levels[other] > 0) continue;
        marks.set(other, SEEN);
        tracer.hintUnit(other);
      }
    }
  }

  private reasonIsImplied(variable: Variable, depth: number): boolean {
    const { arena, reasons, levels } = this.solver;
    const { words } = arena;
    const { marks } = this;
    const reason = reasons[variable];
    if (reason === NO_CLAUSE || depth === DEEPEST) return false;
    for (let at = reason, end = arena.endOf(reason); at < end; at++) {
      const other = variableOf(words[at]);
      const mark = marks.of[other];
      if (mark === NOT_IMPLIED) return false;
      if (mark !== UNSEEN || other === variable || levels[other] === 0) continue;
      const implied = this.onLevel[levels[other]] > 0 && this.reasonIsImplied(other, depth + 1);
      marks.set(other, implied ? IMPLIED : NOT_IMPLIED);
      if (!implied) return false;
    }
    return true;
  }
}
