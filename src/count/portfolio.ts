// Runs the counting methods as a portfolio. It is hard to predict which method suits a formula, so they take turns
// until one has finished. Turns are measured in ticks of work and not in time, so the same formula is always counted in
// the same way.

import { TickBudget } from '../base/budget.js';
import type { Statistics } from '../base/engine.js';
import type { Task } from '../base/task.js';
import { Turns } from '../base/turns.js';
import { CdclEngine } from '../cdcl/engine.js';
import type { Formula } from '../cnf/formula.js';
import type { Algebra } from './algebra.js';
import { Compiler } from './bdd/compiler.js';
import { longLiteralCount, withoutLongClauses } from './long-clauses.js';
import { StagedSearch } from './preprocess/staged.js';
import { OutOfMemory, type Problem } from './problem.js';
import type { CountMethod, CountStatistics } from './types.js';
import { verdictOf } from './verdict.js';

type Name = Exclude<CountMethod, 'dual'> | 'cdcl';

export const SLICE = 200_000;
const SHARES = { search: 1, bdd: 0.15, cdcl: 0.3 } as const;
/** In a count over all variables the search is at its best, and refutes by itself. The others get less, and start later. */
const PLAIN_COUNT = { shares: { ...SHARES, bdd: 0.04 }, bddDelay: 20_000_000, cdclDelay: 300_000_000 } as const;
/**
 * Without long clauses, the BDD wins mostly on chains and on "exactly one" constraints, which are made of binary clauses. If a
 * plain count has few of those, the BDD starts later still, because compiling its code is a tenth of a short run.
 */
const FEW_BINARIES = { fraction: 0.05, bddDelay: 150_000_000 } as const;
/** The ticks for which the BDD runs alone, if the settings prefer it. */
const BDD_HEAD_START = 3_000_000;
/** A long clause is one path of a BDD, so the BDD gets the time to try that before the search sets up. */
const BDD_HEAD_START_PER_LONG_LITERAL = 3000;
/** A BDD that is not finished after so many ticks seldom finishes, and its steps grow slow. Later ticks count more. */
const LATE_BDD = { after: 50_000_000, extra: 9 } as const;
/** CDCL joins after so many ticks, only to find out whether the formula has a model. */
const CDCL_DELAY = 5_000_000;

export interface PortfolioSettings {
  readonly method: 'auto' | CountMethod;
  /** In bytes. */
  readonly memory: number;
  /** Whether the BDD gets a head start. Its paths make shorter cubes than those of the search. */
  readonly prefersBdd?: boolean;
  /** Whether the search may add variables to cut up long clauses. That keeps the count, but it lengthens cubes. */
  readonly splitsClauses?: boolean;
}

export interface PortfolioResult<Value, Kind> {
  readonly method: Name;
  readonly value: Value;
  readonly algebra: Kind;
  /** The problem that `value` is about. It has more variables than the given one if long clauses were cut up. */
  readonly problem: Problem;
}

interface Schedule {
  readonly shares: Readonly<Record<Name, number>>;
  readonly bddDelay: number;
  readonly cdclDelay: number;
}

function plainCountOf({ clauseCount, clauseStart }: Formula): Schedule {
  let binaries = 0;
  for (let clause = 0; clause < clauseCount; clause++)
    if (clauseStart[clause + 1] - clauseStart[clause] === 2) binaries++;
  return binaries < FEW_BINARIES.fraction * clauseCount
    ? { ...PLAIN_COUNT, bddDelay: FEW_BINARIES.bddDelay }
    : PLAIN_COUNT;
}

export class Portfolio<Value, Kind extends Algebra<Value>> {
  private readonly turns = new Turns<Name, PortfolioResult<Value, Kind>>(SLICE);
  private readonly sources: { [Method in CountMethod]?: { statistics(): Statistics } } = {};

  constructor(
    private readonly problem: Problem,
    private readonly settings: PortfolioSettings,
    private readonly newAlgebra: () => Kind,
  ) {}

  statistics(): CountStatistics {
    return Object.fromEntries(Object.entries(this.sources).map(([method, source]) => [method, source.statistics()]));
  }

  /**
   * Returns undefined if no method has finished after `ticks` of work. Throws `OutOfMemory` if every method has run out
   * of memory.
   */
  *run(ticks = Number.POSITIVE_INFINITY): Task<PortfolioResult<Value, Kind> | undefined> {
    const { turns } = this;
    const { method, prefersBdd } = this.settings;
    const longLiterals = longLiteralCount(this.problem.formula);
    const isPlainCount =
      this.settings.splitsClauses && longLiterals === 0 && !prefersBdd && !this.problem.isShown.includes(0, 1);
    const { shares, bddDelay, cdclDelay } = isPlainCount
      ? plainCountOf(this.problem.formula)
      : { shares: SHARES, bddDelay: 0, cdclDelay: CDCL_DELAY };
    if (method !== 'bdd') this.start('search', shares.search, 0);
    if (method !== 'search')
      this.start(
        'bdd',
        shares.bdd,
        (prefersBdd ? BDD_HEAD_START : -bddDelay * shares.bdd) + longLiterals * BDD_HEAD_START_PER_LONG_LITERAL,
      );
    if (method === 'auto') this.start('cdcl', shares.cdcl, -cdclDelay * shares.cdcl);
    const hasTicks = (): boolean => turns.count * SLICE < ticks;
    const found = yield* turns.run(() => !hasTicks() || !(turns.has('search') || turns.has('bdd')));
    if (found === undefined && hasTicks()) throw new OutOfMemory();
    return found;
  }

  private start(method: Name, share: number, headStart: number): void {
    const budget = new TickBudget();
    const position = (): number => {
      const work = budget.work - headStart;
      return (work + (method === 'bdd' ? LATE_BDD.extra * Math.max(work - LATE_BDD.after, 0) : 0)) / share;
    };
    this.turns.start(method, { task: this.attempt(method, this.newAlgebra(), budget), budget, position });
  }

  /** Returns undefined if the method gives up. */
  private *attempt(method: Name, algebra: Kind, budget: TickBudget): Task<PortfolioResult<Value, Kind> | undefined> {
    const { problem, settings } = this;
    if (method === 'cdcl') {
      const { status } = yield* verdictOf(new CdclEngine(problem.formula), budget);
      return status === 'UNSAT' ? { method, value: algebra.none(), algebra, problem } : undefined;
    }
    const memory = settings.memory * (settings.method !== 'auto' ? 1 : method === 'search' ? 0.75 : 0.25);
    try {
      const own = method === 'search' && settings.splitsClauses ? yield* withoutLongClauses(problem, budget) : problem;
      const source =
        method === 'search' ? new StagedSearch<Value>(own, memory, budget) : new Compiler(problem, memory, budget);
      this.sources[method] = source;
      return { method, value: yield* source.run(algebra), algebra, problem: own };
    } catch (error) {
      if (!(error instanceof OutOfMemory)) throw error;
      const statistics = this.sources[method]?.statistics();
      if (statistics) this.sources[method] = { statistics: () => statistics };
      return undefined;
    }
  }
}
