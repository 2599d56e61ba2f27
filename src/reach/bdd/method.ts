// The questions that BDDs answer, each as a method that takes turns with the others.

import { TickBudget } from '../../base/budget.js';
import { quote, SpinsatError } from '../../base/errors.js';
import type { Task } from '../../base/task.js';
import { Turns } from '../../base/turns.js';
import { FALSE, TRUE } from '../../circuit/circuit.js';
import type { Bdd } from '../../diagrams/types.js';
import type { Model } from '../model.js';
import { pathThrough } from '../sat/path.js';
import type { System } from '../system.js';
import type { FairSystem } from '../temporal/lasso.js';
import type { Property, Subformula } from '../temporal/property.js';
import type { Knowledge, Verdict } from '../verdict.js';
import { ConjunctiveRelation } from './conjunctive.js';
import { type Graph, labelled, staying } from './ctl.js';
import { DisjunctiveRelation } from './disjunctive.js';
import { actionOrders } from './order.js';
import { search } from './search.js';
import { Space, type Storage } from './space.js';

const TICKS_PER_STEP = 4;
const TICKS_PER_PAUSE = 10_000;
const FIRST_ORDER = { share: 1, delay: 0 } as const;
const OTHER_ORDERS = { share: 0.3, delay: 8_000_000 } as const;

export interface BddJob {
  readonly model: Model;
  /** It has the latches of the model, or fewer that determine the others. */
  readonly system: System;
  readonly knowledge: Knowledge;
  readonly storage: Storage;
  /** A formula of CTL, over the signals of `system`. */
  readonly ctl?: Property;
}

/** Runs a task on its own diagrams, and charges their work to the budget. */
function* charged<Result>(space: Space, budget: TickBudget, task: Task<Result>): Task<Result> {
  try {
    for (let counted = 0; ; ) {
      const step = task.next();
      const { work } = space.dd.statistics;
      budget.spend(Math.max(TICKS_PER_PAUSE, TICKS_PER_STEP * (work - counted)));
      counted = work;
      if (step.done) return step.value;
      yield;
    }
  } finally {
    space.dd.close();
  }
}

/** The states of a circuit in which no input satisfies the constraint, or those of a net or network that cannot change. */
function* deadlocksAmong(space: Space, { deadlock }: Model, states: Bdd): Task<Bdd> {
  const { dd, system } = space;
  if (deadlock !== undefined) return yield* space.satisfying(states, deadlock);
  if (system.constraint === TRUE) return dd.false;
  const [constraint] = yield* space.functionsOf([system.constraint]);
  return yield* dd.andNot(states, yield* dd.exists(constraint, space.inputs));
}

function* statesOfAtom({ space, reachable }: Graph, { signal, name }: Subformula): Task<Bdd> {
  if (space.actions) return yield* space.satisfying(reachable, signal);
  const [atom] = yield* space.functionsOf([signal]);
  const inputs = new Set(space.inputs.variables);
  if ((yield* space.dd.support(atom)).some((variable) => inputs.has(variable)))
    throw new SpinsatError(`--ctl: ${quote(name)} depends on an input, but CTL speaks only of states; LTL can name it`);
  return yield* space.dd.and(reachable, atom);
}

function* explored({ model, knowledge, ctl }: BddJob, space: Space, budget: TickBudget): Task<Verdict> {
  const { dd, system, actions } = space;
  const fairness = ctl ? yield* space.functionsOf(model.fairness) : [];
  const relation = yield* actions ? DisjunctiveRelation.of(space, actions) : ConjunctiveRelation.of(space, fairness);
  const reached = yield* search(space, relation, () => knowledge.violate());
  if ('path' in reached) return { method: 'bdd', path: yield* pathThrough(system, reached.path, budget) };
  const deadlocks = yield* deadlocksAmong(space, model, reached.states);
  const counts = { states: yield* space.count(reached.states), deadlocks: yield* space.count(deadlocks) };
  knowledge.counts = counts;
  if (model.kind === 'network' && system.bad === FALSE && ctl === undefined) {
    const fixedPoints = yield* space.count(yield* deadlocksAmong(space, model, dd.true));
    knowledge.counts = { ...counts, fixedPoints };
  }
  if (ctl === undefined) return { method: 'bdd' };
  const graph = { space, relation, reachable: reached.states, stuttering: actions ? deadlocks : dd.false, fairness };
  const satisfying = yield* labelled(graph, ctl, (atom) => statesOfAtom(graph, atom));
  const satisfyingStates = yield* space.count(satisfying);
  const fails = !(yield* dd.andNot(yield* space.initial(), satisfying)).isFalse;
  knowledge.counts = { ...counts, satisfyingStates };
  return { method: 'bdd', fails };
}

function* exploreInOrder(job: BddJob, budget: TickBudget, order?: number[]): Task<Verdict> {
  // Saturation cannot sift, and for a net little work comes after it.
  const options = { ...job.storage, reorder: job.model.kind !== 'net' };
  const space = new Space(job.system, job.model.actions, options, order);
  return yield* charged(space, budget, explored(job, space, budget));
}

/**
 * Finds a shortest path to a bad state. If there is none, it counts the states, and decides the formula of CTL. If an
 * asynchronous system takes long in its first order, others take turns with it, unless the user has limited the memory.
 */
export function* explore(job: BddJob, budget: TickBudget): Task<Verdict | undefined> {
  const { actions } = job.model;
  if (actions === undefined) return yield* exploreInOrder(job, budget);
  const all = yield* actionOrders(job.system, actions);
  const orders = all.slice(0, job.storage.memory === undefined ? undefined : 1);
  const turns = new Turns<number, Verdict>();
  const budgets = orders.map((order, at) => {
    const [own, { share, delay }] = [new TickBudget(), at === 0 ? FIRST_ORDER : OTHER_ORDERS];
    turns.start(at, { task: exploreInOrder(job, own, order), budget: own, position: () => delay + own.work / share });
    return own;
  });
  const before = budget.work;
  try {
    return yield* turns.run(() => {
      budget.spend(budgets.reduce((sum, { work }) => sum + work, before) - budget.work);
      return false;
    });
  } finally {
    turns.stopAll();
  }
}

function* hasViolation(space: Space, { recurring }: FairSystem): Task<boolean> {
  const { dd } = space;
  const fairness = yield* space.functionsOf(recurring);
  const relation = yield* ConjunctiveRelation.of(space, fairness);
  const reachable = yield* relation.closure(yield* space.initial(), 'forward', dd.true);
  if (!(yield* relation.badAmong(reachable)).isFalse) return true;
  return !(yield* staying({ space, relation, reachable, stuttering: dd.false, fairness }, reachable)).isFalse;
}

/** Proves that a system has neither a bad state nor a fair path. It leaves a counterexample to bounded model checking. */
export function* excludeFairPaths(
  system: FairSystem,
  { knowledge, storage }: Pick<BddJob, 'knowledge' | 'storage'>,
  budget: TickBudget,
): Task<Verdict | undefined> {
  const space = new Space(system, undefined, { ...storage, reorder: true });
  if (!(yield* charged(space, budget, hasViolation(space, system)))) return { method: 'bdd' };
  knowledge.violate();
  return undefined;
}
