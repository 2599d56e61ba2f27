import type { Task } from '../base/task.js';
import { cleanClauses } from '../cnf/clause-cleaner.js';
import { Compaction } from '../cnf/compact.js';
import type { Formula } from '../cnf/formula.js';
import { ownVariableCount } from '../cnf/formula.js';
import type { Literal } from '../cnf/literal.js';

/** The input of a counting method. */
export interface Problem {
  readonly formula: Formula;
  /** For each variable, whether it is in the projection. Models that differ only in other variables count as one. */
  readonly isShown: Uint8Array;
  /** For each hidden variable, whether it is known to be a function of the shown ones. */
  readonly isDefined?: Uint8Array;
  /** The clauses' numbers in a proof, if these are not 1, 2, 3 and so on. */
  readonly clauseIds?: readonly number[];
}

/**
 * Builds the problem without the input's unused variables; `compaction` translates the numbers back. Without `shown`,
 * all variables are shown.
 */
export function problemOf(
  input: Formula,
  shown?: Pick<ReadonlySet<number>, 'has'>,
): Problem & { readonly compaction: Compaction } {
  const compaction = new Compaction(input, 1);
  const { formula } = compaction;
  const isShown = new Uint8Array(formula.variableCount + 1).map(
    (_, variable) => +(variable > 0 && (shown?.has(compaction.inputLiteral(variable)) ?? true)),
  );
  return { formula, isShown, compaction };
}

/** The variables that cubes and samples are about, in ascending order. */
export function namedVariables(input: Formula, shown?: ReadonlySet<number>): Int32Array {
  return shown ? Int32Array.from(shown).sort() : new Int32Array(ownVariableCount(input)).map((_, index) => index + 1);
}

/** The clauses that are no tautologies, without repeated literals. */
export function* clausesOf(formula: Formula): Generator<Literal[]> {
  for (const [literals] of cleanClauses(formula)) yield literals;
}

export function shownCountOf({ isShown }: Pick<Problem, 'isShown'>): number {
  return isShown.reduce((sum, bit) => sum + bit, 0);
}

/** A method needs more memory than it may have. */
export class OutOfMemory extends Error {}

/** Gives undefined if the task runs out of memory, so that its method drops out of the turns. */
export function* unlessOutOfMemory<Result>(task: Task<Result>): Task<Result | undefined> {
  try {
    return yield* task;
  } catch (error) {
    if (error instanceof OutOfMemory) return undefined;
    throw error;
  }
}
