import { trueLiteral, type Variable } from '../cnf/literal.js';
import { NO_CLAUSE } from './arena.js';
import type { Solver } from './solver.js';

/** The unassigned variable with the highest score. Precondition: there is one. */
export function nextDecision({ order, values }: Solver): Variable {
  while (values[2 * order.best] !== 0) order.removeBest();
  return order.best;
}

/** Opens a new level, on which the best variable takes its saved phase. */
export function decide(solver: Solver): void {
  const variable = nextDecision(solver);
  solver.decisions.push(solver.assigned);
  solver.assign(trueLiteral(variable, solver.phases[variable]), NO_CLAUSE);
}
