// The strongly connected components of the implications of the binary clauses, by Tarjan's method without recursion.

import { IntStack } from '../../base/arrays.js';
import { type Literal, negated } from '../../cnf/literal.js';
import type { Solver } from '../solver.js';
import { WATCH_WORDS } from '../watches.js';

const DONE = 2 ** 30;

/** The components of two or more literals. Precondition: the watches are fresh, so binary clauses come first. */
export function equivalenceClasses({ watches, values }: Solver): Literal[][] {
  const { pool } = watches;
  const classes: Literal[][] = [];
  const entered = new Int32Array(values.length);
  const lowest = new Int32Array(values.length);
  const waiting = new IntStack();
  // Pairs of a literal and the next of its implications to follow.
  const path = new IntStack();
  let clock = 0;

  const enter = (literal: Literal): void => {
    entered[literal] = lowest[literal] = ++clock;
    waiting.push(literal);
    path.push(literal);
    path.push(watches.startOf(negated(literal)));
  };
  const close = (first: Literal): void => {
    const end = waiting.size;
    do lowest[waiting.pop()] = DONE;
    while (waiting.items[waiting.size] !== first);
    if (end - waiting.size > 1) classes.push([...waiting.items.subarray(waiting.size, end)]);
  };

  for (let root = 2; root < values.length; root++) {
    if (entered[root] === 0 && values[root] === 0) enter(root);
    while (path.size > 0) {
      const literal = path.items[path.size - 2];
      const at = path.items[path.size - 1];
      if (at === watches.endOf(negated(literal)) || pool[at + 1] > 0) {
        path.size -= 2;
        if (lowest[literal] === entered[literal]) close(literal);
      } else if (entered[pool[at]] === 0) enter(pool[at]);
      else {
        lowest[literal] = Math.min(lowest[literal], lowest[pool[at]]);
        path.items[path.size - 1] += WATCH_WORDS;
      }
    }
  }
  return classes;
}
