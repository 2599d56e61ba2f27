// Bounded model checking (Biere, Cimatti, Clarke and Zhu): CDCL is asked for a path of 0, 1, 2, ... transitions to a bad
// state, so the first path that it finds is a shortest one. One solver answers all the questions, and keeps what it has
// learned (Eén and Sörensson).

import type { TickBudget } from '../../base/budget.js';
import type { Task } from '../../base/task.js';
import { negated } from '../../cnf/literal.js';
import type { System } from '../system.js';
import type { Knowledge, Verdict } from '../verdict.js';
import { mappedCellsOf } from './cuts.js';
import { KEEPING_VARIABLES, Solver } from './solver.js';
import { Unrolling } from './unrolling.js';

export interface SatJob {
  readonly system: System;
  readonly knowledge: Knowledge;
  readonly certify: boolean;
  /** The most transitions of a path that is searched for. */
  readonly maxDepth: number;
}

export const TICKS_PER_NODE = 10;
/** A better mapping is not worth its time for a search that ends before this depth, nor its memory for more nodes. */
const MAPPING = { depth: 5, nodes: 200_000 } as const;
/** All questions but the last are refuted, and CDCL's focused mode is the better one for that. */
const FOCUSED = { without: [...KEEPING_VARIABLES.without, 'stable'], interval: 2000 } as const;

export function* searchBounded(
  { system, knowledge, certify, maxDepth }: SatJob,
  budget: TickBudget,
): Task<Verdict | undefined> {
  const solver = new Solver(budget, certify, FOCUSED);
  const unrolling = new Unrolling(system, solver, 'initial state');
  try {
    for (let depth = 0; depth <= maxDepth && !unrolling.isTooLarge; depth++) {
      if (depth === MAPPING.depth && system.circuit.nodeCount <= MAPPING.nodes)
        unrolling.cells = yield* mappedCellsOf(system, budget);
      solver.add([unrolling.literal(depth, system.constraint)]);
      const bad = unrolling.literal(depth, system.bad);
      if (budget.spend(TICKS_PER_NODE * system.circuit.nodeCount)) yield;
      if (depth >= knowledge.cleared) {
        if (yield* solver.isSatisfiable([bad])) return { method: 'bmc', path: unrolling.pathIn(depth + 1) };
        // The constraint has ended all paths.
        if (solver.failed.length === 0) return { method: 'bmc' };
        knowledge.cleared = depth + 1;
      }
      if (knowledge.cleared >= knowledge.sufficient) return { method: 'induction' };
      solver.add([negated(bad)]);
    }
    return undefined;
  } finally {
    solver.release();
  }
}
