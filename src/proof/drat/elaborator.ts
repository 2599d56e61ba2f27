// Turns DRAT into LRAT, one step at a time, by finding the hints. Nothing rests on this being right: the LRAT checker
// judges what comes out. Each literal that the clauses force gets a unit clause. As in drat-trim, those are never
// taken back, even where the proof deletes their reasons.

import { grown, IntStack } from '../../base/arrays.js';
import type { Task } from '../../base/task.js';
import type { Formula } from '../../cnf/formula.js';
import { Rejection } from '../check/lrat-checker.js';
import type { ClauseSink } from '../formats.js';
import type { ClauseId, StepSink } from '../proof-log.js';
import { ID, SIZE } from './clause-index.js';
import { NONE, Propagator } from './propagator.js';

const CLAUSES_A_TURN = 1 << 14;

export class Elaborator implements ClauseSink {
  private readonly state = new Propagator();
  private isRefuted = false;
  private lastId: ClauseId;
  /** The present clause, without repeats. */
  private readonly clause = new IntStack();
  /** The LRAT step that is being put together: literals, and then hints. */
  private readonly step = new IntStack();
  private readonly chain = new IntStack();
  private readonly deleted = new IntStack();
  /** By variable: its unit clause, or 0. */
  private unitIds: Int32Array = new Int32Array(0);
  /** By literal. A mark is valid if it equals `stamp`. */
  private marks: Int32Array = new Int32Array(0);
  private stamp = 0;
  /** By literal, from the first RAT step on. */
  private occurrences: Map<number, number[]> | undefined;

  constructor(
    private readonly formula: Formula,
    private readonly sink: StepSink,
  ) {
    this.lastId = formula.clauseCount;
  }

  /** Must come first. */
  *load(): Task<void> {
    const { clauseCount, clauseStart, literals } = this.formula;
    for (let id = 1; id <= clauseCount && !this.isRefuted; id++) {
      const isTautology = !this.read(literals, clauseStart[id - 1], clauseStart[id]);
      const isClean = !isTautology && this.clause.size === clauseStart[id] - clauseStart[id - 1];
      if (!isClean && !isTautology) {
        this.open();
        this.step.push(id);
      }
      if (!isTautology) this.keep(isClean ? id : this.commit(this.clause.size));
      if (!isClean) this.deleted.push(id);
      if (id % CLAUSES_A_TURN === 0) yield;
    }
  }

  add(data: Int32Array, start: number, end: number): void {
    if (this.isRefuted || !this.read(data, start, end)) return;
    const { state, clause } = this;
    const literals = clause.view();
    if (literals.some((literal) => state.values[literal] > 0)) return;
    this.tidy();
    const top = state.trail.size;
    for (const literal of literals) if (state.values[literal] === 0) state.assign(literal ^ 1, NONE);
    const conflict = state.propagate();
    if (conflict !== NONE) {
      this.open();
      this.hintConflict(conflict);
    } else if (!literals.some((_, pivot) => this.hintResolvents(pivot))) {
      throw new Rejection(
        clause.size === 0
          ? 'the empty clause does not follow by unit propagation'
          : 'this clause is neither RUP nor RAT',
      );
    }
    state.undo(top);
    this.keep(this.commit(clause.size));
  }

  delete(data: Int32Array, start: number, end: number): void {
    if (this.isRefuted || !this.read(data, start, end) || this.clause.size < 2) return;
    const id = this.state.clauses.remove(this.clause.items, 0, this.clause.size);
    if (id !== 0) this.deleted.push(id);
  }

  /** Returns false for a tautology. */
  private read(data: Int32Array, start: number, end: number): boolean {
    const { clause, state } = this;
    const stamp = ++this.stamp;
    clause.clear();
    for (let at = start; at < end; at++) {
      const literal = state.literalOf(data[at]);
      if (state.values.length > this.marks.length) {
        this.marks = grown(this.marks, state.values.length);
        this.unitIds = grown(this.unitIds, state.values.length >> 1);
      }
      if (this.marks[literal ^ 1] === stamp) return false;
      if (this.marks[literal] !== stamp) clause.push(literal);
      this.marks[literal] = stamp;
    }
    return true;
  }

  private tidy(): void {
    const { deleted, state } = this;
    if (deleted.size > 0) this.sink.delete(deleted.items, 0, deleted.size);
    deleted.clear();
    if (!state.clauses.compacting()) return;
    state.compact();
    this.occurrences = undefined;
  }

  /** Stores the present clause, and follows what it forces. */
  private keep(id: ClauseId): void {
    const { state, clause } = this;
    const { items, size } = clause;
    let open = 0;
    for (let i = 0; i < size; i++) if (state.values[items[i]] >= 0) [items[i], items[open++]] = [items[open], items[i]];
    const position = state.clauses.add(id, items, 0, size);
    if (this.occurrences) this.list(this.occurrences, position);
    if (size > 1) state.watch(position);
    const top = state.trail.size;
    if (open === 1 && state.values[items[0]] === 0) state.assign(items[0], position);
    const conflict = open === 0 ? position : state.propagate();
    for (let at = top; at < state.trail.size; at++) {
      const literal = state.trail.items[at];
      this.unitIds[literal >> 1] = this.strengthen(state.reasons[literal >> 1], literal);
    }
    if (conflict === NONE) return;
    this.strengthen(conflict, NONE);
    this.isRefuted = true;
  }

  /** The clause with only `literal`, or none, as all others of `reason` are false for good. */
  private strengthen(reason: number, literal: number): ClauseId {
    const { step, state } = this;
    const { words } = state.clauses;
    if (literal !== NONE && words[reason + SIZE] === 1) return words[reason + ID];
    step.clear();
    if (literal !== NONE) step.push(state.dimacsOf(literal));
    for (let at = reason; at < reason + words[reason + SIZE]; at++)
      if (words[at] !== literal) step.push(this.unitIds[words[at] >> 1]);
    step.push(words[reason + ID]);
    return this.commit(+(literal !== NONE));
  }

  private open(): void {
    this.step.clear();
    for (let i = 0; i < this.clause.size; i++) this.step.push(this.state.dimacsOf(this.clause.items[i]));
  }

  private commit(literalCount: number): ClauseId {
    this.sink.add(++this.lastId, this.step.items, 0, literalCount, this.step.size);
    return this.lastId;
  }

  /**
   * Hints the way to a clause that is false once the present clause and `partner` are, but for the pivot.
   * `denied` is a literal of the partner that is true here.
   */
  private hintConflict(conflict: number, partner = NONE, denied = NONE): void {
    const { state, marks, step, chain, clause, unitIds } = this;
    const { words } = state.clauses;
    const given = ++this.stamp;
    const needed = ++this.stamp;
    for (let i = 0; i < clause.size; i++) marks[clause.items[i] & ~1] = given;
    for (let at = partner; partner !== NONE && at < partner + words[partner + SIZE]; at++)
      if (state.values[words[at]] < 0 || words[at] === denied) marks[words[at] & ~1] = given;
    chain.clear();
    for (let reason = conflict, place = state.trail.size, open = 0; ; open--) {
      chain.push(words[reason + ID]);
      for (let at = reason, end = reason + words[reason + SIZE]; at < end; at++) {
        if (marks[words[at] & ~1] >= given) continue;
        marks[words[at] & ~1] = needed;
        if (unitIds[words[at] >> 1] !== 0) step.push(unitIds[words[at] >> 1]);
        else open++;
      }
      if (open === 0) break;
      do place--;
      while (marks[state.trail.items[place] & ~1] !== needed);
      reason = state.reasons[state.trail.items[place] >> 1];
    }
    while (chain.size > 0) step.push(chain.pop());
  }

  /** RAT: moves literal number `index` to the front, and hints a conflict for each clause with its negation. */
  private hintResolvents(index: number): boolean {
    const { state, clause, step } = this;
    const pivot = clause.items[index];
    if (this.unitIds[pivot >> 1] !== 0) return false;
    [clause.items[0], clause.items[index]] = [pivot, clause.items[0]];
    this.open();
    const base = state.trail.size;
    return this.partnersOf(pivot ^ 1).every((partner) => {
      step.push(-state.clauses.words[partner + ID]);
      const isRefuted = this.hintResolvent(partner, pivot ^ 1);
      state.undo(base);
      return isRefuted;
    });
  }

  private hintResolvent(partner: number, opposite: number): boolean {
    const { state, clause } = this;
    const { words } = state.clauses;
    const rest = [...words.subarray(partner, partner + words[partner + SIZE])].filter(
      (literal) => literal !== opposite,
    );
    const satisfied = rest.filter((literal) => state.values[literal] > 0);
    if (satisfied.some((literal) => clause.view().includes(literal ^ 1))) return true;
    // The earliest, so that none of the others is among its reasons.
    const denied = satisfied.find((literal) => this.unitIds[literal >> 1] !== 0) ?? this.earliestOf(satisfied);
    if (denied === NONE) for (const literal of rest) if (state.values[literal] === 0) state.assign(literal ^ 1, NONE);
    const variable = denied >> 1;
    const conflict = denied === NONE ? state.propagate() : state.reasons[variable];
    if (this.unitIds[variable] !== 0) this.step.push(this.unitIds[variable]);
    else if (conflict !== NONE) this.hintConflict(conflict, partner, denied);
    else return false;
    return true;
  }

  private earliestOf(literals: readonly number[]): number {
    const { items, size } = this.state.trail;
    let earliest = NONE;
    for (let at = size - 1, left = literals.length; left > 0; at--) {
      if (!literals.includes(items[at])) continue;
      earliest = items[at];
      left--;
    }
    return earliest;
  }

  private partnersOf(literal: number): number[] {
    const { clauses } = this.state;
    if (this.occurrences === undefined) {
      const occurrences = new Map<number, number[]>();
      clauses.visitAll((position) => this.list(occurrences, position));
      this.occurrences = occurrences;
    }
    return this.occurrences.get(literal)?.filter((position) => clauses.words[position + ID] !== 0) ?? [];
  }

  private list(occurrences: Map<number, number[]>, position: number): void {
    const { words } = this.state.clauses;
    for (let at = position; at < position + words[position + SIZE]; at++)
      if (!occurrences.get(words[at])?.push(position)) occurrences.set(words[at], [position]);
  }
}
