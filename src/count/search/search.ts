// Runs the counting search of portable/ for an algebra. The host's part is to rank the variables by a tree decomposition,
// to hold the values that are no small numbers, and to keep the memory within its limit.

import type { TickBudget } from '../../base/budget.js';
import type { Statistics } from '../../base/engine.js';
import type { Task } from '../../base/task.js';
import type { Literal } from '../../cnf/literal.js';
import type { Algebra } from '../algebra.js';
import { OutOfMemory, type Problem } from '../problem.js';
import { decompose } from './decomposition.js';
import { Handles } from './handles.js';
import { Kernel } from './kernel.js';
import { COUNTERS, Counter, Role } from './portable/names.js';
import type { Search as PortableSearch } from './portable/search.js';

/** The memory for the lists that do not grow. */
const BYTES_PER_LITERAL = 20;
const BYTES_PER_VARIABLE = 150;
/** A tree decomposition takes more memory. It is skipped if it would pass the memory limit or `mostBytes`. */
const DECOMPOSITION = { bytesPerLiteral: 600, mostBytes: 2 ** 29 } as const;
/** The region of the cache in WebAssembly has a limit of its own, and so has the JavaScript heap with the values. */
const MOST_CACHED_BYTES = 2 ** 30 + 2 ** 27;
/** An instance that has used more memory is not kept for a later search. */
const MOST_SPARE_BYTES = 2 ** 25;
const LEAST_COLLECTED_BYTES = 2 ** 24;
const CENTRALITY_WEIGHT = 100;
const HIGHEST_CENTRALITY_WEIGHT = 1e7;
const TABLE_VARIABLES = 14;

export interface SearchSettings {
  /** Enters a learned clause in a proof, and returns its number. */
  readonly justify?: (literals: readonly Literal[], hints: readonly number[]) => number;
  /** Components of at most so many variables, up to 20, are counted by their truth table. Tests lower it to reach the rest. */
  readonly tableVariables?: number;
  readonly inJavaScript?: boolean;
}

export class Search<Value> {
  readonly kernel: Kernel;
  /** Roughly how many models the search has counted, as far as those are plain numbers. */
  modelsSoFar = 0;
  /** Whether probing and the tree decomposition are over. */
  isSetUp = false;
  private readonly handles = new Handles<Value>();
  private counters: Float64Array;
  private width = 0;
  private readonly fixedBytes: number;
  private peakBytes = 0;
  /** The bytes of the handles after their last collection. */
  private keptBytes = 0;

  constructor(
    private readonly problem: Problem,
    private readonly memory: number,
    private readonly budget: TickBudget,
    private readonly settings: SearchSettings = {},
  ) {
    const { justify, inJavaScript } = settings;
    this.fixedBytes =
      BYTES_PER_LITERAL * problem.formula.literals.length + BYTES_PER_VARIABLE * problem.formula.variableCount;
    if (this.fixedBytes > memory) throw new OutOfMemory();
    const kernel = new Kernel(problem, budget, {
      host: this.handles,
      writesProof: justify !== undefined,
      inJavaScript,
    });
    const { functions, state } = kernel;
    this.kernel = kernel;
    this.counters = kernel.build.view(Float64Array, functions.counters(state), COUNTERS);
    if (justify)
      this.handles.justify = () =>
        justify(
          [...kernel.itemsOf(functions.learnedLiterals(state))],
          [...kernel.itemsOf(functions.learnedHints(state))].reverse(),
        );
  }

  statistics(): Statistics {
    return {
      ...Object.fromEntries(Array.from(this.counters, (count, counter) => [Counter[counter], count])),
      width: this.width,
    };
  }

  run(algebra: Algebra<Value>): Task<Value> {
    return this.runWith(algebra, this.search(algebra));
  }

  /** Counts by listing the models one by one. Precondition: the algebra has `numbers`. */
  list(algebra: Algebra<Value>): Task<Value> {
    return this.runWith(algebra, this.listing());
  }

  private *runWith(algebra: Algebra<Value>, task: Task<Value>): Task<Value> {
    this.handles.algebra = algebra;
    this.assignRoles(algebra);
    const value = (yield* this.kernel.start()) ? yield* task : algebra.none();
    this.counters = this.counters.slice();
    if (this.fixedBytes + this.peakBytes < MOST_SPARE_BYTES) this.kernel.build.release();
    return value;
  }

  private assignRoles(algebra: Algebra<Value>): void {
    const { kernel } = this;
    const { functions, state } = kernel;
    const { isShown, isDefined } = this.problem;
    const roles = kernel.build.view(Int8Array, functions.rolesOf(state), isShown.length);
    for (let variable = 1; variable < roles.length; variable++) {
      if (isShown[variable]) roles[variable] = algebra.numbers?.isWeighted(variable) ? Role.weighted : Role.shown;
      else roles[variable] = isDefined?.[variable] ? Role.defined : Role.hidden;
    }
  }

  private *listing(): Task<Value> {
    const { kernel } = this;
    const { functions, state } = kernel;
    const lister = functions.startListing(state);
    while (!kernel.working(() => functions.list(lister))) {
      this.peakBytes = functions.clauseBytes(state);
      if (this.fixedBytes + this.peakBytes > Math.min(this.memory, MOST_CACHED_BYTES)) throw new OutOfMemory();
      yield;
    }
    return this.handles.get(functions.total(lister));
  }

  private *search(algebra: Algebra<Value>): Task<Value> {
    const { kernel } = this;
    const { functions, state } = kernel;
    const search = functions.startSearch(
      state,
      algebra.numbers !== undefined,
      this.settings.tableVariables ?? TABLE_VARIABLES,
    );
    yield* this.rankVariables(search);
    this.isSetUp = true;
    for (;;) {
      const isDone = kernel.working(() => functions.run(search));
      if (isDone) return this.handles.get(functions.result(search));
      this.limitMemory(search, algebra);
      this.modelsSoFar = functions.modelsSoFar(search);
      yield;
    }
  }

  /**
   * Gives central variables of the tree decomposition a bonus. The smaller its width is for the size of the formula,
   * the larger the bonus.
   */
  private *rankVariables(search: PortableSearch): Task<void> {
    const { kernel } = this;
    const { formula } = this.problem;
    const size = kernel.functions.largestComponent(search);
    if (
      size === 0 ||
      DECOMPOSITION.bytesPerLiteral * formula.literals.length > Math.min(this.memory, DECOMPOSITION.mostBytes)
    )
      return;
    const { width, centrality } = yield* decompose(
      kernel.clausesIn(kernel.functions.openClauses(kernel.state, search)),
      formula.variableCount,
      this.budget,
    );
    const weight = Math.min((CENTRALITY_WEIGHT * Math.exp(size / width)) / size, HIGHEST_CENTRALITY_WEIGHT);
    kernel.build
      .view(Float64Array, kernel.functions.bonusOf(search), centrality.length)
      .set(centrality.map((share) => weight * share));
    this.width = width;
  }

  private limitMemory(search: PortableSearch, algebra: Algebra<Value>): void {
    const { handles } = this;
    const { functions, state } = this.kernel;
    const searchBytes = functions.clauseBytes(state) + functions.stackBytes(search);
    const room = Math.min(this.memory - this.fixedBytes - searchBytes - algebra.bytes, MOST_CACHED_BYTES);
    if (room < 0) throw new OutOfMemory();
    const cacheBytes = functions.cacheBytes(search);
    const isFull = cacheBytes + handles.bytes > room;
    this.peakBytes = Math.max(this.peakBytes, searchBytes + cacheBytes);
    if (isFull) functions.evict(search, room / 2 / (cacheBytes + handles.bytes));
    else if (handles.bytes < 2 * this.keptBytes + cacheBytes / 4 + LEAST_COLLECTED_BYTES) return;
    handles.collect(() => functions.keepValues(state, search));
    this.keptBytes = handles.bytes;
  }
}
