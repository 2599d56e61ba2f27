// The clauses of the variables that were eliminated or substituted. A model of the rest becomes one of all, if the
// stack is read from its top and each clause that is false gets its witness flipped (Järvisalo, Heule and Biere).
//
//   | literals ... | witness | id | size |

import { IntStack } from '../base/arrays.js';
import { type Literal, type Variable, variableOf } from '../cnf/literal.js';
import type { Model } from '../cnf/model.js';
import type { ClauseId } from '../proof/proof-log.js';
import type { Tracer } from './tracer.js';

/** The value of both literals of a removed variable. It keeps decisions away, and no clause can meet it. */
export const REMOVED = 2;
const FOOTER = 3;

export class Extension {
  removedCount = 0;
  /** Whether the clauses stay in the proof, so that they can come back. */
  isReversible = false;
  private readonly stack = new IntStack();

  constructor(
    private readonly values: Int8Array,
    private readonly tracer: Tracer | undefined,
  ) {}

  /** The clause is `literals[start .. end)`. */
  push(witness: Literal, id: ClauseId, literals: Int32Array, start: number, end: number): void {
    const { stack } = this;
    for (let at = start; at < end; at++) stack.push(literals[at]);
    stack.push(witness);
    stack.push(id);
    stack.push(end - start);
    if (!this.isReversible) this.tracer?.delete(id);
  }

  remove(variable: Variable): void {
    this.values[2 * variable] = this.values[2 * variable + 1] = REMOVED;
    this.removedCount++;
  }

  extend(model: Model): void {
    const { items } = this.stack;
    for (let top = this.stack.size; top > 0; top -= FOOTER + items[top - 1]) {
      const end = top - FOOTER;
      let at = end - items[top - 1];
      while (at < end && model[variableOf(items[at])] === (items[at] & 1)) at++;
      if (at === end) model[variableOf(items[end])] ^= 1;
    }
  }

  /** Frees all removed variables, and gives their clauses back. Precondition: it is reversible. */
  restore(onClause: (literals: IntStack, id: ClauseId) => void): void {
    const { stack, values } = this;
    for (let literal = 2; literal < values.length; literal++) if (values[literal] === REMOVED) values[literal] = 0;
    this.removedCount = 0;
    const literals = new IntStack();
    while (stack.size > 0) {
      const size = stack.pop();
      const id = stack.pop();
      stack.pop();
      for (literals.clear(); literals.size < size; ) literals.push(stack.pop());
      onClause(literals, id);
    }
  }
}
