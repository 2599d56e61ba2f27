// Writes the solver's steps as LRAT. Literals that are false at level 0 are left out of learned clauses, so each gets
// a unit clause in the proof, to be named as a hint in their place.

import { IntStack } from '../base/arrays.js';
import { type Literal, toDimacs, type Variable, variableOf } from '../cnf/literal.js';
import type { ClauseId, ProofLog } from '../proof/proof-log.js';
import type { Arena, ClauseRef } from './arena.js';

export class Tracer {
  /** By variable: the unit clause of its value at level 0, or 0. */
  readonly unitIds: Int32Array;
  /** The hints of the next step, in the order in which they become unit. */
  readonly hints = new IntStack();
  private readonly literals = new IntStack();
  private readonly deleted = new IntStack();

  constructor(
    private readonly proof: ProofLog,
    private readonly arena: Arena,
    variableCount: number,
  ) {
    this.unitIds = new Int32Array(variableCount + 1);
  }

  hintUnit(variable: Variable): void {
    this.hints.push(this.unitIds[variable]);
  }

  hintClause(clause: ClauseRef): void {
    this.hints.push(this.arena.idOf(clause));
  }

  /** Adds a clause with the hints given so far. */
  derive(clause: IntStack): ClauseId {
    for (let i = 0; i < clause.size; i++) this.literals.push(toDimacs(clause.items[i]));
    return this.commit();
  }

  /** Precondition: all other literals of `reason` are false at level 0, and proved so. */
  deriveUnit(literal: Literal, reason: ClauseRef): void {
    this.hintFalseLiterals(reason, literal);
    this.literals.push(toDimacs(literal));
    this.unitIds[variableOf(literal)] = this.commit();
  }

  /** Precondition: all literals of `conflict` are false at level 0, and proved so. */
  deriveEmpty(conflict: ClauseRef): void {
    this.hintFalseLiterals(conflict, 0);
    this.commit();
  }

  /** Adds the empty clause from input clauses that are empty, or opposite units. */
  deriveEmptyFrom(...ids: ClauseId[]): void {
    for (const id of ids) this.hints.push(id);
    this.commit();
  }

  /** The clause may still be a hint until the next `flushDeletions`. */
  delete(id: ClauseId): void {
    this.deleted.push(id);
  }

  flushDeletions(): void {
    this.proof.delete(this.deleted);
    this.deleted.clear();
  }

  private hintFalseLiterals(clause: ClauseRef, except: Literal): void {
    const { words } = this.arena;
    for (let at = clause, end = this.arena.endOf(clause); at < end; at++) {
      if (words[at] !== except) this.hintUnit(variableOf(words[at]));
    }
    this.hintClause(clause);
  }

  private commit(): ClauseId {
    const id = this.proof.add(this.literals, this.hints);
    this.literals.clear();
    this.hints.clear();
    return id;
  }
}
