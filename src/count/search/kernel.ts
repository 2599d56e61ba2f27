// The host's side of the portable code. It hands the clauses in, runs each kind of work in slices, and reads the
// assignment.

import { IntStack } from '../../base/arrays.js';
import type { TickBudget } from '../../base/budget.js';
import type { Task } from '../../base/task.js';
import { ClauseCleaner } from '../../cnf/clause-cleaner.js';
import type { Literal, Variable } from '../../cnf/literal.js';
import type { Problem } from '../problem.js';
import { type Build, buildFor, type Functions, javaScriptBuild } from './builds.js';
import { Handles } from './handles.js';
import { HEADER, ID, NO_CLAUSE, SIZE } from './portable/clauses.js';
import type { Host } from './portable/platform.js';
import type { State } from './portable/state.js';

/** The portable code does so many of its own ticks in the time of one tick of a count. */
const SPEED = 6;
/** The work of probing is limited, because on a long chain of implications it grows with the square of the length. */
const PROBING_PER_LITERAL = 1000;
const MOST_PROBING = 50_000_000;
const WORDS_A_CALL = 1 << 14;

export interface Clause {
  readonly literals: readonly Literal[];
  /** Its number in a proof. */
  readonly id: number;
}

export interface KernelSettings {
  readonly host?: Host;
  readonly writesProof?: boolean;
  readonly inJavaScript?: boolean;
}

export class Kernel {
  readonly build: Build;
  readonly functions: Functions;
  readonly state: State;
  /** By variable. */
  readonly levels: Int32Array;
  readonly trail: Int32Array;
  private readonly reasons: Int32Array;

  constructor(
    private readonly problem: Pick<Problem, 'formula' | 'clauseIds'>,
    private readonly budget: TickBudget,
    { host = new Handles(), writesProof = false, inJavaScript }: KernelSettings = {},
  ) {
    const { variableCount } = problem.formula;
    this.build = inJavaScript ? javaScriptBuild : buildFor(host);
    const { functions, view } = this.build;
    this.functions = functions;
    this.state = functions.create(host, variableCount, writesProof);
    this.levels = view(Int32Array, functions.levelsOf(this.state), variableCount + 1);
    this.reasons = view(Int32Array, functions.reasonsOf(this.state), variableCount + 1);
    this.trail = view(Int32Array, functions.trailOf(this.state), variableCount + 1);
  }

  get level(): number {
    return this.functions.level(this.state);
  }

  /** Where the present level starts on the trail. */
  get levelStart(): number {
    return this.functions.levelStart(this.state);
  }

  get trailSize(): number {
    return this.functions.trailSize(this.state);
  }

  /** The clause that is false, if there is one. */
  get conflict(): Clause | undefined {
    return this.clauseAt(this.functions.conflict(this.state));
  }

  /** 1 if the literal is true, -1 if it is false, and else 0. */
  truthOf(literal: Literal): number {
    return this.functions.truthOf(this.state, literal);
  }

  /** A decision has no reason. */
  reasonOf(variable: Variable): Clause | undefined {
    return this.clauseAt(this.reasons[variable]);
  }

  /** A view of a stack of the portable code. It is valid until the next work. */
  itemsOf(stack: State['transfer']): Int32Array {
    return this.build.view(Int32Array, this.functions.itemsOf(stack), this.functions.sizeOf(stack));
  }

  /** Calls a function that works until the slice is used up. */
  working<Result>(call: () => Result): Result {
    const { functions, state, budget } = this;
    const before = functions.ticks(state);
    functions.pauseAfter(state, SPEED * Math.max(budget.ticks, 1));
    const result = call();
    budget.spend(Math.ceil((functions.ticks(state) - before) / SPEED));
    return result;
  }

  /** Loads the clauses, propagates their units and probes for failed literals. Returns false after a conflict. */
  *start(): Task<boolean> {
    const { functions, state, budget } = this;
    const { variableCount, literals } = this.problem.formula;
    yield* this.load();
    const end = budget.work + Math.min(PROBING_PER_LITERAL * literals.length, MOST_PROBING + 20 * literals.length);
    let [literal, fixed] = [2, 0];
    do {
      if (budget.ticks <= 0) yield;
      literal = this.working(() => functions.probe(state, literal));
      if (literal > 2 * variableCount + 1 && fixed < this.trailSize) [literal, fixed] = [2, this.trailSize];
    } while (literal <= 2 * variableCount + 1 && budget.work < end && !this.conflict);
    return !this.conflict;
  }

  /** Vivifies for about so many ticks, and returns all clauses. No search may follow. */
  *vivified(ticks: number): Task<Literal[][]> {
    const { functions, state, budget } = this;
    const end = budget.work + ticks;
    for (let clause = HEADER; clause !== NO_CLAUSE && budget.work < end; ) {
      if (budget.ticks <= 0) yield;
      clause = this.working(() => functions.vivify(state, clause));
    }
    return this.clausesIn(functions.vivifiedClauses(state));
  }

  /** Reads a list of clauses that each end in a 0. */
  clausesIn(stack: State['transfer']): Literal[][] {
    const clauses: Literal[][] = [[]];
    for (const literal of this.itemsOf(stack)) {
      if (literal !== 0) clauses[clauses.length - 1].push(literal);
      else clauses.push([]);
    }
    clauses.pop();
    return clauses;
  }

  /** The clauses that are not true yet, without their false literals. */
  open(clauses: Iterable<readonly Literal[]>): Literal[][] {
    const open: Literal[][] = [];
    for (const clause of clauses)
      if (clause.every((literal) => this.truthOf(literal) <= 0))
        open.push(clause.filter((literal) => this.truthOf(literal) === 0));
    return open;
  }

  /** The literals of level 0 as unit clauses. */
  units(): Literal[][] {
    return Array.from(this.trail.subarray(0, this.trailSize), (literal) => [literal]);
  }

  private *load(): Task<void> {
    const { functions, state, budget } = this;
    const { formula, clauseIds } = this.problem;
    const [cleaner, words] = [new ClauseCleaner(formula), new IntStack()];
    const { literals } = cleaner;
    for (let index = 0; index <= formula.clauseCount; index++) {
      if (index < formula.clauseCount && cleaner.read(index)) {
        words.push(clauseIds?.[index] ?? index + 1);
        words.push(literals.size);
        for (let i = 0; i < literals.size; i++) words.push(literals.items[i]);
      }
      if (words.size < WORDS_A_CALL && index < formula.clauseCount) continue;
      this.build.view(Int32Array, functions.transferOf(state, words.size), words.size).set(words.view());
      functions.loadClauses(state);
      if (budget.spend(10 * words.size)) yield;
      words.clear();
    }
  }

  private clauseAt(clause: number): Clause | undefined {
    if (clause === NO_CLAUSE) return undefined;
    const { functions, state } = this;
    const literals: Literal[] = [];
    for (let i = 0, size = functions.clauseWord(state, clause - SIZE); i < size; i++)
      literals.push(functions.clauseWord(state, clause + i));
    return { literals, id: functions.clauseWord(state, clause - ID) };
  }
}
