// Bounded variable elimination (Eén and Biere), cheapest variable first. Whenever none is left that fits the bound,
// the next round may add a few more clauses than it removes (Nabeshima, Iwanuma and Inoue).

import { MinHeap } from '../../base/heap.js';
import type { Task } from '../../base/task.js';
import type { Variable } from '../../cnf/literal.js';
import { HEADER } from '../arena.js';
import { discard } from '../clauses.js';
import { REMOVED } from '../extension.js';
import { collect } from '../root.js';
import { FROZEN, LOST, type Solver } from '../solver.js';
import { Occurrences } from './occurrences.js';
import { Resolver } from './resolve.js';
import { Subsumer } from './subsume.js';

const MOST_OCCURRENCES = 2000;
const MOST_GROWTH = 16;
const TICKS_A_TRY = 20;

/** The variables that have lost a clause since they were last tried. */
class Candidates {
  private readonly heap = new MinHeap<Variable>();
  /** By variable: the lowest cost with which it waits, plus 1; or 0. */
  private readonly waiting: Int32Array;

  constructor(
    private readonly solver: Solver,
    private readonly counts: Int32Array,
  ) {
    this.waiting = new Int32Array(solver.variableCount + 1);
    for (let variable = 1; variable <= solver.variableCount; variable++)
      if (solver.notes[variable] & LOST) this.offer(variable);
  }

  offer(variable: Variable): void {
    const cost = this.costOf(variable);
    const known = this.waiting[variable];
    if (cost === 0 || (known !== 0 && known <= cost)) return;
    this.waiting[variable] = cost;
    this.heap.push(cost, variable);
  }

  /** 0 if none is left. */
  take(): Variable {
    const { heap, waiting } = this;
    while (heap.size > 0) {
      const cost = heap.lowestKey;
      const variable = heap.pop();
      if (waiting[variable] !== cost) continue;
      waiting[variable] = 0;
      if (this.costOf(variable) === cost) return variable;
      this.offer(variable);
    }
    return 0;
  }

  /** 0 for a variable that must stay, or that is in no clause. */
  private costOf(variable: Variable): number {
    const { values, notes } = this.solver;
    const positive = this.counts[2 * variable];
    const negative = this.counts[2 * variable + 1];
    if (values[2 * variable] !== 0 || notes[variable] & FROZEN || positive + negative > MOST_OCCURRENCES) return 0;
    return positive * negative + positive + negative;
  }
}

export class Eliminator {
  private growth = 0;

  constructor(private readonly solver: Solver) {}

  /** Whether a round would have anything to look at. */
  get hasWork(): boolean {
    const { notes, values } = this.solver;
    return notes.some((note, variable) => variable > 0 && note & LOST && values[2 * variable] === 0);
  }

  /** Precondition: the clauses are swept. Afterwards level 0 has to settle. */
  *eliminate(effort: number): Task<void> {
    const { solver } = this;
    const occurrences = new Occurrences(solver);
    yield* occurrences.connectAll();
    const subsumer = new Subsumer(solver, occurrences);
    if (solver.uses('subsume')) yield* subsumer.subsumeChanged(effort);
    if (solver.uses('eliminate') && (yield* this.eliminateAll(occurrences, subsumer, effort))) this.relax();
    this.discardOrphans();
    collect(solver);
  }

  /** Returns whether every candidate was tried. */
  private *eliminateAll(occurrences: Occurrences, subsumer: Subsumer, effort: number): Task<boolean> {
    const { solver } = this;
    const { touched } = occurrences;
    const resolver = new Resolver(solver, occurrences);
    const candidates = new Candidates(solver, occurrences.counts);
    touched.clear();
    for (const end = solver.ticks + effort; solver.ticks < end && !solver.isRefuted; solver.ticks += TICKS_A_TRY) {
      const variable = candidates.take();
      if (variable === 0) return true;
      solver.notes[variable] &= ~LOST;
      if (resolver.eliminate(variable, this.growth)) solver.count('eliminatedVariables');
      subsumer.subsumeNew();
      while (touched.size > 0) candidates.offer(touched.pop());
      if (solver.mustPause) yield;
    }
    return false;
  }

  private relax(): void {
    const { notes } = this.solver;
    const isLast = this.growth === MOST_GROWTH;
    for (let variable = 1; variable < notes.length; variable++)
      notes[variable] = isLast ? notes[variable] & ~LOST : notes[variable] | LOST;
    if (!isLast) this.growth = Math.max(2 * this.growth, 1);
  }

  /** The learned clauses with an eliminated variable. */
  private discardOrphans(): void {
    const { solver } = this;
    const { arena, values } = solver;
    for (let clause = HEADER; clause < arena.length; clause = arena.next(clause)) {
      if (!arena.isLearned(clause) || arena.isGarbage(clause)) continue;
      let at = clause;
      while (at < arena.endOf(clause) && values[arena.words[at]] !== REMOVED) at++;
      if (at < arena.endOf(clause)) discard(solver, clause);
    }
  }
}
