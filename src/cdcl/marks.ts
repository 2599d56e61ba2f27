import { IntStack } from '../base/arrays.js';
import type { Variable } from '../cnf/literal.js';

/** What conflict analysis knows about a variable. */
export const UNSEEN = 0;
/** It is in the learned clause, was resolved away, or is false at level 0. */
export const SEEN = 1;
/** The literals of the learned clause imply it. */
export const IMPLIED = 2;
export const NOT_IMPLIED = 3;
/** It is implied, and its reason is among the hints already. */
export const HINTED = 4;

/** A mark for each variable, cleared in time proportional to those that were set. */
export class Marks {
  readonly of: Uint8Array;
  readonly marked = new IntStack();

  constructor(variableCount: number) {
    this.of = new Uint8Array(variableCount + 1);
  }

  /** Precondition: the variable is UNSEEN. */
  set(variable: Variable, mark: number): void {
    this.of[variable] = mark;
    this.marked.push(variable);
  }

  clear(): void {
    while (this.marked.size > 0) this.of[this.marked.pop()] = UNSEEN;
  }
}
