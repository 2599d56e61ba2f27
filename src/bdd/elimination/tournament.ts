// Chooses an order and a schedule. The pairs are ranked by width, and tried in rounds under growing budgets; after each
// round the half that got furthest goes on. A proof costs several times the operations that it justifies, so these
// attempts only decide, and the winner runs again to write the proof, or to keep what a model needs.

import type { Verdict } from '../../base/engine.js';
import type { Task } from '../../base/task.js';
import { type Job, PRIORITY } from '../job.js';
import type { Order } from '../order.js';
import { ORDERINGS } from '../orders/orderings.js';
import type { Workspace } from '../workspace.js';
import { BucketElimination } from './buckets.js';
import { LinearScan } from './scan.js';
import { clausesByLevel, type Schedule } from './schedule.js';
import { bucketWidth, scanWidth } from './width.js';

const FIRST_NODES = 1 << 14;
const GROWTH = 4;
const TICKS_A_NODE = 200;
/** So many entrants are given the whole node budget, one after the other. */
const FINALISTS = 2;
/** Up to this width an answer is likely. */
const NARROW = 32;
/** Above this, looking for a better order than the input's would take too much memory from the other engines. */
const MOST_LITERALS_TO_ORDER = 3_000_000;

interface Entrant {
  readonly strategy: 'bucket' | 'scan';
  readonly order: Order;
  readonly width: number;
  readonly schedule: (workspace: Workspace, forModel: boolean) => Schedule;
  eliminated: number;
}

/** Each order, and whether it is the user's own. Then a scan takes the clauses as they stand, so the user steers both. */
function* ordersOf(job: Job): Task<[Order, boolean][]> {
  const { order, ordering } = job.settings;
  const chosen = yield* job.chosenOrder();
  if (chosen) return [[chosen, order !== undefined || ordering === 'input']];
  const orders: [Order, boolean][] = [];
  for (const name of job.formula.literals.length > MOST_LITERALS_TO_ORDER ? (['input'] as const) : ORDERINGS)
    orders.push([yield* job.orderings.order(name), name === 'input']);
  return orders;
}

function* entrantsOf(job: Job): Task<Entrant[]> {
  const { formula, fuel } = job;
  const entrants: Entrant[] = [];
  for (const [order, keepsClauseOrder] of yield* ordersOf(job)) {
    if (job.allows('bucket')) {
      const schedule: Entrant['schedule'] = (workspace, forModel) => new BucketElimination(workspace, forModel);
      entrants.push({
        strategy: 'bucket',
        order,
        width: yield* bucketWidth(formula, order, fuel),
        schedule,
        eliminated: 0,
      });
    }
    if (job.allows('scan')) {
      const sequence = keepsClauseOrder
        ? new Int32Array(formula.clauseCount).map((_, clause) => clause)
        : clausesByLevel(formula, order, Math.max);
      const schedule: Entrant['schedule'] = (workspace, forModel) => new LinearScan(workspace, sequence, forModel);
      entrants.push({ strategy: 'scan', order, width: scanWidth(formula, sequence, fuel), schedule, eliminated: 0 });
    }
  }
  return entrants.sort((a, b) => a.width - b.width);
}

/** Whether the formula is satisfiable, or undefined if a budget ran out. */
function* attempt(job: Job, entrant: Entrant, nodes: number, ticks: number): Task<boolean | undefined> {
  const workspace = job.workspace(entrant.order, false, nodes);
  const schedule = entrant.schedule(workspace, false);
  const result = yield* job.withinBudget(workspace, job.fuel.ration(schedule.run(), ticks));
  entrant.eliminated = schedule.eliminated;
  job.counters.eliminated = Math.max(job.counters.eliminated ?? 0, schedule.eliminated);
  return result?.value;
}

function* conclude(job: Job, { strategy, order, schedule }: Entrant, satisfiable: boolean): Task<Verdict | undefined> {
  if (!satisfiable && job.proof === undefined) return { status: 'UNSAT', strategy };
  job.priority = PRIORITY.decided;
  const workspace = job.workspace(order, !satisfiable);
  const second = schedule(workspace, satisfiable);
  if ((yield* job.withinBudget(workspace, second.run())) === undefined) return undefined;
  if (!satisfiable) return { status: 'UNSAT', strategy };
  const bits = second.model();
  return { status: 'SAT', strategy, model: bits.map((_, variable) => bits[order.levelOf[variable]]) };
}

/** Gives undefined if every finalist outgrows the node budget. */
export function* eliminate(job: Job): Task<Verdict | undefined> {
  job.priority = PRIORITY.usual;
  let entrants = yield* entrantsOf(job);
  if (entrants[0].width <= NARROW) job.priority = PRIORITY.narrow;
  const most = job.settings.nodes;
  for (let nodes = Math.max(FIRST_NODES, job.formula.literals.length); ; nodes *= GROWTH) {
    const isFinal = nodes >= most || entrants.length === 1;
    for (const entrant of isFinal ? entrants.slice(0, FINALISTS) : entrants) {
      const ticks = isFinal ? Number.POSITIVE_INFINITY : TICKS_A_NODE * nodes;
      const satisfiable = yield* attempt(job, entrant, isFinal ? most : nodes, ticks);
      if (satisfiable !== undefined) return yield* conclude(job, entrant, satisfiable);
    }
    if (isFinal) return undefined;
    entrants = entrants.sort((a, b) => b.eliminated - a.eliminated).slice(0, Math.max(FINALISTS, entrants.length >> 1));
  }
}
