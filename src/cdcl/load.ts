import { ClauseCleaner } from '../cnf/clause-cleaner.js';
import type { Formula } from '../cnf/formula.js';
import { type Literal, variableOf } from '../cnf/literal.js';
import type { ClauseId } from '../proof/proof-log.js';
import { NO_CLAUSE } from './arena.js';
import type { Solver } from './solver.js';

/** Gives the solver the input clauses. Returns false if that alone refutes the formula. */
export function load(solver: Solver, formula: Formula): boolean {
  const { tracer } = solver;
  const cleaner = new ClauseCleaner(formula);
  const { literals } = cleaner;
  for (let clause = 0; clause < formula.clauseCount; clause++) {
    if (!cleaner.read(clause)) continue;
    let id: ClauseId = clause + 1;
    if (literals.size === 0) {
      tracer?.deriveEmptyFrom(id);
      return false;
    }
    // Some checkers take a clause with a repeated literal for one that is not unit, so hints name a clean copy.
    if (tracer && literals.size < formula.clauseStart[clause + 1] - formula.clauseStart[clause]) {
      tracer.hints.push(id);
      id = tracer.derive(literals);
    }
    if (literals.size > 1) solver.arena.add(literals, id, 0);
    else if (!loadUnit(solver, literals.items[0], id)) return false;
  }
  solver.watches.rebuild(solver.arena);
  return true;
}

function loadUnit(solver: Solver, literal: Literal, id: ClauseId): boolean {
  const { tracer, values } = solver;
  if (values[literal] < 0) {
    tracer?.deriveEmptyFrom(tracer.unitIds[variableOf(literal)], id);
    return false;
  }
  if (values[literal] === 0) {
    solver.assign(literal, NO_CLAUSE);
    if (tracer) tracer.unitIds[variableOf(literal)] = id;
  }
  return true;
}
