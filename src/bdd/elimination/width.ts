// The width of an elimination schedule is the largest number of variables that one of its BDDs can have. It can be
// computed from the clauses' sets of variables alone. A BDD of width w has at most 2^w nodes but often far fewer, so
// widths are used only to rank the attempts.

import type { TickBudget } from '../../base/budget.js';
import type { Task } from '../../base/task.js';
import type { Formula } from '../../cnf/formula.js';
import type { Level, Order } from '../order.js';
import { lastPlaces } from './scan.js';
import { clausesByLevel, extremeLevel } from './schedule.js';

/** Computing a larger width exactly would cost as much as an attempt with BDDs. */
const MAX_COUNTED_WIDTH = 128;

/**
 * Simulates bucket elimination on sets of variables. Once the width exceeds the limit, the result is the limit plus the
 * number of levels left, so an order that gets further ranks better.
 */
export function* bucketWidth(formula: Formula, order: Order, budget: TickBudget): Task<number> {
  const { variableCount, clauseStart, literals } = formula;
  const clauses = clausesByLevel(formula, order, Math.min);
  const waiting = new Map<Level, Set<Level>>();
  let width = 0;
  for (let level = 0, next = 0; level <= variableCount; level++) {
    const bucket = waiting.get(level) ?? new Set<Level>();
    waiting.delete(level);
    for (; next < clauses.length && extremeLevel(formula, order, clauses[next], Math.min) === level; next++) {
      const [start, end] = [clauseStart[clauses[next]], clauseStart[clauses[next] + 1]];
      for (let at = start; at < end; at++) bucket.add(order.levelOf[Math.abs(literals[at])]);
      budget.spend(8 * (end - start));
    }
    width = Math.max(width, bucket.size);
    if (width > MAX_COUNTED_WIDTH) return MAX_COUNTED_WIDTH + variableCount - level;
    bucket.delete(level);
    const parent = Math.min(...bucket);
    for (const other of waiting.get(parent) ?? []) bucket.add(other);
    if (bucket.size > 0) waiting.set(parent, bucket);
    if (budget.spend(16 + 8 * bucket.size)) yield;
  }
  return width;
}

/** The largest number of variables that a scan has met but not yet quantified, at any one time. */
export function scanWidth(formula: Formula, sequence: Int32Array, budget: TickBudget): number {
  const changes = new Int32Array(sequence.length + 1);
  const fromEnd = lastPlaces(formula, sequence.toReversed());
  for (const [variable, last] of lastPlaces(formula, sequence).entries()) {
    if (last < 0) continue;
    changes[sequence.length - 1 - fromEnd[variable]]++;
    changes[last + 1]--;
  }
  let [open, width] = [0, 0];
  for (const change of changes) {
    open += change;
    width = Math.max(width, open);
  }
  budget.spend(4 * formula.literals.length);
  return width;
}
