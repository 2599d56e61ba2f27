// The step of k-induction (Sheeran, Singh and Stålmarck). If no path from any state has k good states and then a bad
// one, every counterexample has fewer than k transitions, and bounded model checking settles the rest. A shortest
// counterexample repeats no state, so the states of the path may be required to differ. That is said only of those pairs
// that a model has made equal (Eén and Sörensson).

import type { TickBudget } from '../../base/budget.js';
import type { Task } from '../../base/task.js';
import { type Literal, negated } from '../../cnf/literal.js';
import { presentOf } from '../system.js';
import type { Verdict } from '../verdict.js';
import { type SatJob, TICKS_PER_NODE } from './bmc.js';
import { Solver } from './solver.js';
import { Unrolling } from './unrolling.js';

type State = readonly Literal[];

function requireDifferent(solver: Solver, first: State, second: State): void {
  const differences = first.flatMap((literal, at) => {
    if (literal === second[at]) return [];
    const differs = solver.newLiteral();
    solver.add([negated(differs), literal, second[at]]);
    solver.add([negated(differs), negated(literal), negated(second[at])]);
    return [differs];
  });
  solver.add(differences);
}

/** Forbids the repetitions of a state in the solver's model, and returns whether there were any. */
function forbidRepetitions(solver: Solver, states: readonly State[]): boolean {
  const latest = new Map<string, State>();
  for (const state of states) {
    const values = state.map((literal) => solver.value(literal)).join('');
    const earlier = latest.get(values);
    if (earlier !== undefined) requireDifferent(solver, earlier, state);
    latest.set(values, state);
  }
  return latest.size < states.length;
}

/** Precondition: the system is reduced to its cone of influence. */
export function* induce(
  { system, knowledge, certify, maxDepth }: SatJob,
  budget: TickBudget,
): Task<Verdict | undefined> {
  const solver = new Solver(budget, certify);
  const unrolling = new Unrolling(system, solver, 'any state');
  const states: State[] = [];
  try {
    for (let k = 0; k <= maxDepth + 1 && !unrolling.isTooLarge; k++) {
      solver.add([unrolling.literal(k, system.constraint)]);
      states.push(system.latches.map((latch) => unrolling.literal(k, presentOf(system.circuit, latch))));
      const bad = unrolling.literal(k, system.bad);
      do {
        budget.spend(TICKS_PER_NODE * system.circuit.nodeCount + 4 * k * system.latches.length);
        if (yield* solver.isSatisfiable([bad])) continue;
        knowledge.sufficient = Math.min(knowledge.sufficient, k);
        return knowledge.cleared >= k ? { method: 'induction' } : undefined;
      } while (forbidRepetitions(solver, states));
      solver.add([negated(bad)]);
    }
    return undefined;
  } finally {
    solver.release();
  }
}
