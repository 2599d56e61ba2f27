// The state that the techniques share: the clauses, and the assignment with its history.

import { IntStack } from '../base/arrays.js';
import type { Formula } from '../cnf/formula.js';
import { type Literal, negated, variableOf } from '../cnf/literal.js';
import type { ProofLog } from '../proof/proof-log.js';
import { Arena, type ClauseRef } from './arena.js';
import { Tracer } from './tracer.js';
import { Vsids } from './vsids.js';
import { Watches } from './watches.js';

export class Solver {
  readonly variableCount: number;
  readonly arena: Arena;
  readonly watches: Watches;
  readonly order: Vsids;
  /** Absent if no proof is wanted. */
  readonly tracer: Tracer | undefined;

  /** By literal: 1 if true, -1 if false, 0 if unassigned. */
  readonly values: Int8Array;
  /** By variable: the decision level, and the clause that forced it. Reasons at level 0 go stale once proved. */
  readonly levels: Int32Array;
  readonly reasons: Int32Array;
  /** By variable: the value that it had last, which is the one it is given next (Pipatsrisawat and Darwiche). */
  readonly phases: Uint8Array;

  /** The true literals, in the order of assignment. */
  readonly trail: Int32Array;
  assigned = 0;
  propagated = 0;
  /** For each level above 0, the position of its decision on the trail. */
  readonly decisions = new IntStack();

  conflicts = 0;
  propagations = 0;
  /** The work of the present slice. */
  ticks = 0;

  constructor(formula: Formula, proof: ProofLog | undefined) {
    const { variableCount } = formula;
    this.variableCount = variableCount;
    this.arena = new Arena(formula.clauseCount, formula.literals.length);
    this.watches = new Watches(variableCount);
    this.order = new Vsids(variableCount);
    this.values = new Int8Array(2 * variableCount + 2);
    this.levels = new Int32Array(variableCount + 1);
    this.reasons = new Int32Array(variableCount + 1);
    this.phases = new Uint8Array(variableCount + 1);
    this.trail = new Int32Array(variableCount);
    this.tracer = proof && new Tracer(proof, this.arena, variableCount);
  }

  get level(): number {
    return this.decisions.size;
  }

  assign(literal: Literal, reason: ClauseRef): void {
    const variable = variableOf(literal);
    this.values[literal] = 1;
    this.values[negated(literal)] = -1;
    this.levels[variable] = this.decisions.size;
    this.reasons[variable] = reason;
    this.trail[this.assigned++] = literal;
  }

  /** Undoes all levels above `level`. */
  backtrack(level: number): void {
    if (level >= this.level) return;
    const { trail, values, phases, order } = this;
    const kept = this.decisions.items[level];
    for (let at = kept; at < this.assigned; at++) {
      const literal = trail[at];
      values[literal] = values[negated(literal)] = 0;
      phases[variableOf(literal)] = ~literal & 1;
      order.insert(variableOf(literal));
    }
    this.assigned = this.propagated = kept;
    this.decisions.size = level;
  }
}
