// Decides one question, with the methods in turns. No method is best for all systems. Bounded model checking finds short
// counterexamples first. BDDs find deep ones and count states, and on a small system they are the fastest of all.
// Induction and property directed reachability prove properties of systems too large for BDDs. When signal correspondence
// has made a circuit smaller, all start again on that.

import { TickBudget } from '../base/budget.js';
import type { Task } from '../base/task.js';
import { Turns } from '../base/turns.js';
import { FALSE, fanoutsOf } from '../circuit/circuit.js';
import { DiagramLimitError } from '../diagrams/types.js';
import { excludeFairPaths, explore } from './bdd/method.js';
import type { Storage } from './bdd/space.js';
import type { Model } from './model.js';
import type { Question } from './question.js';
import { type SatJob, searchBounded } from './sat/bmc.js';
import { Correspondence } from './sat/correspondence.js';
import { induce } from './sat/induction.js';
import { proveByPdr } from './sat/pdr.js';
import { coneOfInfluence, type System } from './system.js';
import type { ReachSettings } from './types.js';
import { Knowledge, type Verdict } from './verdict.js';

const NAMES = ['bmc', 'induction', 'pdr', 'bdd', 'correspondence'] as const;
type Name = (typeof NAMES)[number];

/**
 * Each method's share of the work, the work that a method of share 1 does before it starts, and its share later on. A
 * plan favours one method, but only until that has done `FAVOURED_TICKS` of work.
 */
type Plan = Readonly<Partial<Record<Name, readonly [share: number, delay: number, later?: number]>>>;

/** The BDDs of a system with at most this many latches and inputs are usually small. */
const FEW_VARIABLES = 80;
const PLANS = {
  small: { bdd: [6, 0, 1], bmc: [1, 200_000], pdr: [0.5, 1e6, 1.5], correspondence: [0.5, 1e6], induction: [0.1, 2e6] },
  large: {
    bmc: [1, 0],
    correspondence: [0.15, 4e6],
    pdr: [0.1, 4e6, 1.5],
    bdd: [0.05, 30e6, 1],
    induction: [0.03, 20e6, 0.1],
  },
  bmc: { bmc: [1, 0, 0.2], correspondence: [0.1, 25e6], induction: [0.05, 1e6, 0.1] },
  pdr: { bmc: [0.3, 0], correspondence: [0.4, 3e6], pdr: [1, 1e6] },
  bdd: { bdd: [1, 0] },
  // Bounded search finds at once that a net is not 1-safe, where BDDs might first explore for long.
  net: { bdd: [1, 0], bmc: [0.1, 2e7] },
} as const satisfies Record<string, Plan>;
const FAVOURED_TICKS = 60_000_000;
/** Once another method has proved the property, BDDs get this much more work to count the states. */
const TICKS_FOR_COUNTING = { small: 200_000_000, large: 50_000_000 } as const;
const CORRESPONDENCE_STEPS = [1, 2, 4];
/** Starting again is worth it if a latch has gone, or if at most this fraction of the gates is left. */
const WORTHWHILE = 0.8;

function gateCountOf({ circuit, latches, bad, constraint }: System): number {
  const fanouts = fanoutsOf(circuit, [bad, constraint, ...latches.map(({ next }) => next)]);
  return fanouts.reduce((count, uses) => count + +(uses > 0), 0);
}

/** The work of a method, which carries over when it starts again, and its part in the plan. */
class Account {
  readonly budget = new TickBudget();

  constructor(
    public share = 1,
    private delay = 0,
  ) {}

  readonly position = (): number => this.delay + this.budget.work / this.share;

  /** Changes the share of future work, and leaves the past as it is. */
  reshare(share: number): void {
    const { work } = this.budget;
    this.delay += work / this.share - work / share;
    this.share = share;
  }
}

export class Decision {
  readonly knowledge = new Knowledge();
  verdict: Verdict | undefined;
  /** Whether signals have been merged, which rests on proofs of CDCL. */
  isReduced = false;
  private readonly turns = new Turns<Name, Verdict>();
  private readonly accounts: Readonly<Record<Name, Account>>;
  private readonly plan: Plan;
  private system: System;

  constructor(
    private readonly model: Model,
    readonly question: Question,
    private readonly settings: ReachSettings,
    private readonly storage: Storage,
  ) {
    this.system = question.system;
    this.plan = this.chosenPlan();
    const accounts = NAMES.map((name) => [name, new Account(this.plan[name]?.[0], this.plan[name]?.[1])]);
    this.accounts = Object.fromEntries(accounts);
  }

  /** It leaves `verdict` undefined if all methods have reached their limits. */
  *run(): Task<void> {
    const { turns, accounts, knowledge } = this;
    try {
      for (const name of NAMES)
        if (name in this.plan && (name !== 'correspondence' || this.model.kind === 'circuit')) this.start(name);
      this.verdict = yield* turns.run(
        () => knowledge.isViolated || Math.max(accounts.bmc.budget.work, accounts.bdd.budget.work) > FAVOURED_TICKS,
      );
      for (const name of NAMES) accounts[name].reshare(this.plan[name]?.[2] ?? accounts[name].share);
      this.verdict ??= yield* turns.run(() => knowledge.isViolated);
      if (this.verdict === undefined && knowledge.isViolated) {
        for (const name of ['induction', 'pdr', 'correspondence'] as const) turns.stop(name);
        if (this.question.fair) turns.stop('bdd');
        if (!turns.has('bmc') && !turns.has('bdd')) this.start('bmc');
        this.verdict = yield* turns.run();
      }
      if (this.verdict && !this.verdict.path && !this.question.fair) yield* this.count();
    } finally {
      this.close();
    }
  }

  close(): void {
    this.turns.stopAll();
  }

  private get size(): 'small' | 'large' {
    const { circuit, latches } = this.question.system;
    const freeInputs = this.model.actions ? 0 : circuit.inputs.length - latches.length;
    return this.system.latches.length + freeInputs <= FEW_VARIABLES ? 'small' : 'large';
  }

  private chosenPlan(): Plan {
    const { method } = this.settings;
    if (this.question.violation !== undefined) return PLANS[method === 'auto' ? this.size : method];
    return method === 'bdd' || this.system.bad === FALSE ? PLANS.bdd : PLANS.net;
  }

  private start(name: Name): void {
    const { budget, position } = this.accounts[name];
    this.turns.start(name, { task: this.taskOf(name, budget), budget, position });
  }

  private taskOf(name: Name, budget: TickBudget): Task<Verdict | undefined> {
    if (name === 'bdd') return this.useDiagrams(budget);
    if (name === 'correspondence') return this.reduce(budget);
    return { bmc: searchBounded, induction: induce, pdr: proveByPdr }[name](this.satJob(), budget);
  }

  private satJob(): SatJob {
    const { certify, maxDepth = Number.POSITIVE_INFINITY } = this.settings;
    return { system: coneOfInfluence(this.system), knowledge: this.knowledge, certify, maxDepth };
  }

  private *useDiagrams(budget: TickBudget): Task<Verdict | undefined> {
    const { fair, ctl } = this.question;
    const job = { model: this.model, system: this.system, knowledge: this.knowledge, storage: this.storage, ctl };
    try {
      return yield* fair ? excludeFairPaths(fair, job, budget) : explore(job, budget);
    } catch (error) {
      const isAlone = this.settings.method === 'bdd' || this.question.violation === undefined;
      if (isAlone || !(error instanceof DiagramLimitError)) throw error;
      return undefined;
    }
  }

  private *reduce(budget: TickBudget): Task<undefined> {
    for (const steps of CORRESPONDENCE_STEPS) {
      const { system } = this;
      const reduced = yield* new Correspondence(system, budget, this.settings).reduced(steps);
      // Each further attempt is less likely to help.
      this.accounts.correspondence.reshare(this.accounts.correspondence.share / 4);
      const isSettled = reduced.bad === FALSE && system.bad !== FALSE;
      if (
        !isSettled &&
        reduced.latches.length === system.latches.length &&
        gateCountOf(reduced) > WORTHWHILE * gateCountOf(system)
      )
        continue;
      [this.system, this.isReduced] = [reduced, true];
      for (const name of ['bmc', 'induction', 'pdr', ...(this.question.fair ? [] : (['bdd'] as const))] as const)
        if (this.turns.has(name)) this.start(name);
    }
    return undefined;
  }

  private *count(): Task<void> {
    const { turns, accounts } = this;
    for (const name of ['bmc', 'induction', 'pdr'] as const) turns.stop(name);
    const begun = accounts.bdd.budget.work;
    const other = yield* turns.run(
      () => !turns.has('bdd') || accounts.bdd.budget.work > begun + TICKS_FOR_COUNTING[this.size],
    );
    // If BDDs find a counterexample after all, its replay decides.
    if (other?.path) this.verdict = other;
  }
}
