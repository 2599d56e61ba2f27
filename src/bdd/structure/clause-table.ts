// The view of the clauses that the searches for constraints share. Most formulas have no such constraints, so a search
// starts with `withSharedKeys`, a hash filter that costs a few operations per literal. Arrays and maps are built only
// for the clauses that pass it.

import { IntStack } from '../../base/arrays.js';
import type { TickBudget } from '../../base/budget.js';
import type { Task } from '../../base/task.js';
import { ClauseCleaner } from '../../cnf/clause-cleaner.js';
import type { Formula } from '../../cnf/formula.js';
import type { Literal } from '../../cnf/literal.js';
import { mixBits } from './sets.js';

/** The filter is run again with another hash while it lets less than this fraction of the clauses through. */
const REPEAT_BELOW_FRACTION = 0.7;
const COUNTERS_PER_KEY = 4;
const MAX_COUNTER_BITS = 26;

/**
 * The values of `ClauseTable.partOf`. A clause of an XOR may still be needed as an inequality. A clause of a
 * cardinality constraint is not, because the constraint stands for it.
 */
export const PART_OF_XOR = 1;
export const PART_OF_CARDINALITY = 2;

export class ClauseTable {
  /** By clause: its number of distinct literals, or 0 for a tautology. */
  readonly sizes: Int32Array;
  /** By clause: the kind of recovered constraint that it belongs to, or 0. */
  readonly partOf: Uint8Array;
  private readonly cleaner: ClauseCleaner;

  constructor(
    readonly formula: Formula,
    readonly budget: TickBudget,
  ) {
    this.sizes = new Int32Array(formula.clauseCount);
    this.partOf = new Uint8Array(formula.clauseCount);
    this.cleaner = new ClauseCleaner(formula);
  }

  /** Fills `sizes`. It must be called before any other method. */
  *measureSizes(): Task<void> {
    const { cleaner, sizes } = this;
    for (let clause = 0; clause < sizes.length; clause++) {
      if (cleaner.read(clause)) sizes[clause] = cleaner.literals.size;
      if (this.budget.spend(2 + cleaner.literals.size)) yield;
    }
  }

  /** The clauses that have at least `least` and at most `most` distinct literals. */
  withSize(least: number, most: number): Int32Array {
    const { sizes } = this;
    const clauses = new IntStack();
    for (let clause = 0; clause < sizes.length; clause++)
      if (sizes[clause] >= least && sizes[clause] <= most) clauses.push(clause);
    this.budget.spend(sizes.length >> 1);
    return clauses.view();
  }

  /** The distinct literals of a clause. The stack is overwritten by the next call. */
  read(clause: number): IntStack {
    this.cleaner.read(clause);
    return this.cleaner.literals;
  }

  /** A copy of the distinct literals of a clause, in ascending order. */
  literalsOf(clause: number): Literal[] {
    const { items, size } = this.read(clause);
    const literals: Literal[] = [];
    for (let i = 0; i < size; i++) literals.push(items[i]);
    this.budget.spend(10 + 4 * size);
    return literals.sort((a, b) => a - b);
  }

  /** Keeps each clause whose keys all belong to other clauses too. Hash collisions let a few more through. */
  *withSharedKeys(candidates: Int32Array, keysOf: (literals: IntStack, keys: IntStack) => void): Task<Int32Array> {
    let clauses = candidates;
    for (let salt = 1; clauses.length > 0; salt++) {
      const before = clauses.length;
      clauses = yield* this.filterOnce(clauses, keysOf, mixBits(salt) | 1);
      if (clauses.length >= REPEAT_BELOW_FRACTION * before) break;
    }
    return clauses;
  }

  private *filterOnce(
    clauses: Int32Array,
    keysOf: (literals: IntStack, keys: IntStack) => void,
    salt: number,
  ): Task<Int32Array> {
    const bits = Math.min(32 - Math.clz32(COUNTERS_PER_KEY * clauses.length), MAX_COUNTER_BITS);
    const seen = new Uint8Array(1 << bits);
    const keys = new IntStack();
    const kept = new IntStack();
    for (const isCounting of [true, false]) {
      for (let index = 0; index < clauses.length; index++) {
        keys.clear();
        keysOf(this.read(clauses[index]), keys);
        let isShared = !isCounting;
        for (let i = 0; i < keys.size; i++) {
          const slot = Math.imul(keys.items[i], salt) >>> (32 - bits);
          if (isCounting) seen[slot] = seen[slot] === 0 ? 1 : 2;
          else isShared &&= seen[slot] === 2;
        }
        if (isShared) kept.push(clauses[index]);
        if (this.budget.spend(8 + 2 * keys.size)) yield;
      }
    }
    return kept.view();
  }
}
