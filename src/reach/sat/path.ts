import type { TickBudget } from '../../base/budget.js';
import type { Task } from '../../base/task.js';
import { checkFailed } from '../../cnf/checked-model.js';
import type { Literal } from '../../cnf/literal.js';
import { type Path, presentOf, type System } from '../system.js';
import { Solver } from './solver.js';
import { Unrolling } from './unrolling.js';

/** Finds inputs that lead from each of the states to the next, and make the last one bad. */
export function* pathThrough(system: System, states: readonly Uint8Array[], budget: TickBudget): Task<Path> {
  const solver = new Solver(budget, false);
  try {
    const unrolling = new Unrolling(system, solver, 'any state');
    const literalsOf = (state: Uint8Array, frame: number): Literal[] =>
      system.latches.map((latch, at) => unrolling.literal(frame, presentOf(system.circuit, latch)) ^ (1 - state[at]));
    solver.add([unrolling.literal(0, system.constraint)]);
    const path: Uint8Array[] = [];
    for (const [step, state] of states.entries()) {
      const target = step + 1 < states.length ? literalsOf(states[step + 1], 1) : [unrolling.literal(0, system.bad)];
      if (!(yield* solver.isSatisfiable([...literalsOf(state, 0), ...target])))
        throw checkFailed('bdd', 'model', `no inputs make step ${step} of its counterexample`);
      path.push(unrolling.pathIn(1)[0]);
    }
    return path;
  } finally {
    solver.release();
  }
}
