// Looks for a model of some variables, on top of the present assignment. This is CDCL with VSIDS, restarts and saved
// phases, and it shares its clauses with the counting search. A component without shown variables is worth 1 if it has a
// model and 0 if not, so this replaces its count (as in GPMC and Ganak). The last model usually still nearly fits, so
// most calls end without a conflict and never fill the heap.

import { bitOf, type Variable, variableOf } from '../../../cdcl/portable/literal.js';
import { Luby } from '../../../cdcl/portable/luby.js';
import { type Bytes, type Int, max, newBytes } from '../../../cdcl/portable/memory.js';
import { Stack } from '../../../cdcl/portable/stack.js';
import type { Learner } from './learner.js';
import { Counter } from './names.js';
import type { Propagator } from './propagator.js';

export enum Answer {
  paused,
  satisfiable,
  unsatisfiable,
}

const RESTART_UNIT = 512;
/** This only keeps the conflicts between two restarts within an `Int`. */
const MAX_LUBY = 1 << 21;
const NO_VARIABLE = 0;

export class SatSearch {
  isRunning: boolean = false;
  /** By variable: its latest value. */
  readonly phases: Bytes;
  private variables: Stack = new Stack();
  private readonly propagator: Propagator;
  private readonly learner: Learner;
  /** By variable: whether it belongs into the heap. This is set at the first conflict. */
  private readonly isMember: Bytes;
  private usesHeap: boolean = false;
  /** The range of the variables, and the place of the next one to decide before any conflict. */
  private start: Int = 0;
  private end: Int = 0;
  private next: Int = 0;
  /** The first level of the SAT search. It has no decision, and holds what is learned about the levels below. */
  private floor: Int = 0;
  private readonly luby: Luby = new Luby(MAX_LUBY);
  private untilRestart: Int = 0;

  constructor(propagator: Propagator, learner: Learner) {
    this.propagator = propagator;
    this.learner = learner;
    this.phases = newBytes(propagator.variableCount + 1);
    this.isMember = newBytes(propagator.variableCount + 1);
  }

  /** Starts a search over a range of a stack of variables. */
  begin(variables: Stack, start: Int, end: Int): void {
    this.propagator.counters[Counter.solverCalls] += 1;
    this.propagator.startLevel();
    this.isRunning = true;
    this.variables = variables;
    this.start = start;
    this.end = end;
    this.next = this.start;
    this.floor = this.propagator.level;
    this.learner.levelWithoutDecision = this.floor;
    this.luby.reset();
    this.untilRestart = RESTART_UNIT;
  }

  run(): Answer {
    const propagator = this.propagator;
    while (!propagator.mustPause()) {
      if (propagator.settle()) {
        const variable = this.pick();
        if (variable === NO_VARIABLE) return Answer.satisfiable;
        propagator.spend(20);
        propagator.decide(2 * variable + 1 - this.phases[variable]);
      } else {
        this.learner.learn();
        if (this.learner.level < this.floor) return Answer.unsatisfiable;
        if (!this.usesHeap) this.fillHeap();
        this.backjump(this.isRestartDue() ? this.floor : max(this.learner.assertionLevel, this.floor));
      }
    }
    return Answer.paused;
  }

  private pick(): Variable {
    const heap = this.learner.heap;
    while (this.usesHeap ? heap.size > 0 : this.next < this.end) {
      const variable = this.usesHeap ? heap.pop() : this.variables.at(this.next++);
      if (this.propagator.values[2 * variable] === 0) return variable;
    }
    return NO_VARIABLE;
  }

  private fillHeap(): void {
    this.usesHeap = true;
    for (let at = this.start; at < this.end; at++) {
      this.isMember[this.variables.at(at)] = 1;
      this.learner.heap.insert(this.variables.at(at));
    }
    this.propagator.spend(30 * (this.end - this.start));
  }

  private isRestartDue(): boolean {
    if (--this.untilRestart > 0) return false;
    this.luby.advance();
    this.untilRestart = RESTART_UNIT * this.luby.value;
    return true;
  }

  private backjump(level: Int): void {
    const propagator = this.propagator;
    const start = propagator.levelStarts[level + 1];
    for (let at = start; at < propagator.trailSize; at++) {
      const variable = variableOf(propagator.trail[at]);
      this.phases[variable] = bitOf(propagator.trail[at]);
      if (this.isMember[variable] !== 0) this.learner.heap.insert(variable);
    }
    propagator.spend((this.usesHeap ? 20 : 4) * (propagator.trailSize - start));
    while (propagator.level > level) propagator.backtrack();
  }

  /** Goes back to the level on which the search began. */
  finish(): void {
    if (this.usesHeap) for (let at = this.start; at < this.end; at++) this.isMember[this.variables.at(at)] = 0;
    this.learner.heap.clear();
    this.usesHeap = false;
    this.backjump(this.floor - 1);
    this.learner.levelWithoutDecision = 0;
    this.isRunning = false;
  }
}
