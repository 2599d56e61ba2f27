// Runs the method `search` in stages. Preprocessing takes longer than the whole count of an easy formula, so the search
// first has a short try at the formula as it is. After preprocessing it takes turns with a listing of the models, which
// gets the more of the work the more the search is held up by conflicts.

import type { TickBudget } from '../../base/budget.js';
import type { Statistics } from '../../base/engine.js';
import type { Task } from '../../base/task.js';
import type { Algebra, Numbers } from '../algebra.js';
import { OutOfMemory, type Problem, shownCountOf } from '../problem.js';
import { Search } from '../search/search.js';
import { preprocess } from './preprocess.js';
import { independentSupport } from './support.js';

/** The first try takes about as long as preprocessing would. The search's set-up is not part of it. */
const FIRST_TRY = { least: 10_000_000, aLiteral: 4000 } as const;
/** A formula without hidden variables and with few gates seldom gains from preprocessing, so it gets a longer try. */
const SECOND_TRY = 250_000_000;
/** A formula counts as smaller if it has at most this fraction of the shown variables, or of the literals. */
const SMALLER = 0.9;
const TECHNIQUE_TICKS = { least: 40_000_000, aLiteral: 1000, most: 1_000_000_000 } as const;
/** Preprocessing holds the clauses as objects, and twice in a SAT solver. */
const PREPROCESSING = { bytesPerLiteral: 600, mostBytes: 2 ** 30 } as const;
/** The work of the listing for each tick of the search is the search's number of conflicts for each decision. */
const LISTING = { leastShare: 0.5, mostShare: 50, mostModels: 300_000, memoryFraction: 0.2 } as const;
const TURN = 2_000_000;

export class StagedSearch<Value> {
  private search: Search<Value>;
  private readonly counters: { support?: number; listedModels?: number } = {};

  constructor(
    private readonly problem: Problem,
    private readonly memory: number,
    private readonly budget: TickBudget,
  ) {
    this.search = new Search(problem, memory, budget);
  }

  statistics(): Statistics {
    return { ...this.search.statistics(), ...this.counters };
  }

  /** Only counts go through the stages, because a graph must keep all variables. */
  *run(algebra: Algebra<Value>): Task<Value> {
    const { problem, memory, budget } = this;
    const { numbers } = algebra;
    const bytes = PREPROCESSING.bytesPerLiteral * problem.formula.literals.length;
    let task = this.search.run(algebra);
    if (!numbers || bytes > Math.min(memory, PREPROCESSING.mostBytes)) return yield* task;
    const found =
      (yield* this.firstTry(task)) ?? ((yield* this.looksIrreducible()) && (yield* budget.runFor(task, SECOND_TRY)));
    if (found) return found.value;
    const smaller = yield* this.preprocessed(numbers);
    if (smaller !== problem) {
      this.search = new Search(smaller, memory, budget);
      task = this.search.run(algebra);
    }
    // Resolvents that make the formula longer slow CDCL down, so the listing then takes only the support.
    const isLonger = smaller.formula.literals.length > problem.formula.literals.length;
    return yield* this.withListing(task, isLonger ? { ...problem, isShown: smaller.isShown } : smaller, algebra);
  }

  private *firstTry(task: Task<Value>): Task<{ readonly value: Value } | undefined> {
    const { budget, problem } = this;
    while (!this.search.isSetUp) {
      const found = yield* budget.runFor(task, TURN);
      if (found) return found;
    }
    return yield* budget.runFor(task, FIRST_TRY.least + FIRST_TRY.aLiteral * problem.formula.literals.length);
  }

  private *looksIrreducible(): Task<boolean> {
    const { problem, budget } = this;
    const { variableCount } = problem.formula;
    if (shownCountOf(problem) < variableCount) return false;
    return shownCountOf(yield* independentSupport(problem, budget, { ticks: 0 })) > SMALLER * variableCount;
  }

  /** Returns the given problem if preprocessing gains too little to start again. */
  private *preprocessed(numbers: Numbers<Value>): Task<Problem> {
    const { problem, budget } = this;
    const { variableCount, literals } = problem.formula;
    const ticks = Math.min(TECHNIQUE_TICKS.least + TECHNIQUE_TICKS.aLiteral * literals.length, TECHNIQUE_TICKS.most);
    const isKept = problem.isShown.map((_, variable) => +numbers.isWeighted(variable));
    const result = yield* preprocess(problem, budget, { ticks, isKept });
    const support = shownCountOf(result);
    this.counters.support = support;
    return support <= SMALLER * variableCount || result.formula.literals.length <= SMALLER * literals.length
      ? result
      : problem;
  }

  private *withListing(searching: Task<Value>, problem: Problem, algebra: Algebra<Value>): Task<Value> {
    const { budget, search, counters } = this;
    let lister: Search<Value> | undefined;
    let listing: Task<Value> | undefined;
    while (Math.max(search.modelsSoFar, counters.listedModels ?? 0) < LISTING.mostModels) {
      const counted = yield* budget.runFor(searching, TURN);
      if (counted) return counted.value;
      const { conflicts, decisions } = search.statistics();
      const share = Math.min(conflicts / (decisions + 1), LISTING.mostShare);
      if (share < LISTING.leastShare) continue;
      try {
        lister ??= new Search(problem, LISTING.memoryFraction * this.memory, budget);
        listing ??= lister.list(algebra);
        const listed = yield* budget.runFor(listing, share * TURN);
        counters.listedModels = lister.statistics().listedModels;
        if (listed) return listed.value;
      } catch (error) {
        if (error instanceof OutOfMemory) break;
        throw error;
      }
    }
    return yield* searching;
  }
}
