// Unit propagation with two watched literals (Moskewicz et al.): a clause needs a look only when one of the two
// becomes false. The search for a replacement goes on where it stopped last time (Gent), which keeps long clauses
// from costing quadratic time.

import { type Literal, negated } from '../cnf/literal.js';
import { type ClauseRef, NO_CLAUSE, SEARCH, SIZE } from './arena.js';
import type { Solver } from './solver.js';
import { END, LIST_WORDS, START, WATCH_WORDS } from './watches.js';

/** Returns a clause that has become false, or NO_CLAUSE. */
export function propagate(solver: Solver): ClauseRef {
  const before = solver.propagated;
  let conflict = NO_CLAUSE;
  while (conflict === NO_CLAUSE && solver.propagated < solver.assigned) {
    conflict = visitWatches(solver, negated(solver.trail[solver.propagated++]));
  }
  solver.propagations += solver.propagated - before;
  return conflict;
}

function visitWatches(solver: Solver, falsified: Literal): ClauseRef {
  const { values, watches } = solver;
  const { words } = solver.arena;
  const { lists } = watches;
  let { pool } = watches;
  let from = lists[LIST_WORDS * falsified + START];
  let to = from;
  const end = lists[LIST_WORDS * falsified + END];
  let conflict = NO_CLAUSE;
  solver.ticks += 4 + ((end - from) >> 1);

  while (from < end) {
    const blocker = pool[from];
    const clause = pool[from + 1];
    pool[to] = blocker;
    pool[to + 1] = clause;
    from = (from + WATCH_WORDS) | 0;
    to = (to + WATCH_WORDS) | 0;
    const blockerValue = values[blocker];
    if (blockerValue > 0) continue;
    if (clause < 0) {
      if (blockerValue < 0) {
        conflict = -clause;
        break;
      }
      solver.assign(blocker, -clause);
      continue;
    }

    const other = words[clause] ^ words[clause + 1] ^ falsified;
    if (values[other] > 0) {
      pool[to - WATCH_WORDS] = other;
      continue;
    }
    const at = findReplacement(words, values, clause);
    if (at === 0) {
      if (values[other] < 0) {
        conflict = clause;
        break;
      }
      solver.assign(other, clause);
    } else if (values[words[at]] > 0) {
      pool[to - WATCH_WORDS] = words[at];
    } else {
      words[clause] = other;
      words[clause + 1] = words[at];
      words[at] = falsified;
      watches.push(words[clause + 1], other, clause);
      pool = watches.pool;
      to -= WATCH_WORDS;
    }
  }
  while (from < end) pool[to++] = pool[from++];
  lists[LIST_WORDS * falsified + END] = to;
  return conflict;
}

/** The position of an unwatched literal that is not false, or 0. */
function findReplacement(words: Int32Array, values: Int8Array, clause: ClauseRef): number {
  const middle = (clause + words[clause + SEARCH]) | 0;
  const end = (clause + words[clause + SIZE]) | 0;
  let at = middle;
  while (at < end && values[words[at]] < 0) at++;
  if (at === end) {
    at = clause + 2;
    while (at < middle && values[words[at]] < 0) at++;
    if (at === middle) return 0;
  }
  words[clause + SEARCH] = at - clause;
  return at;
}
