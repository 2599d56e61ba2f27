// The incremental CDCL solver as the methods of model checking use it. Literals may be constants, work is counted on a
// budget, and each refutation goes through the LRAT checker. Models are not checked here: a counterexample is replayed
// on the input instead.

import { IntStack } from '../../base/arrays.js';
import type { TickBudget } from '../../base/budget.js';
import type { Task } from '../../base/task.js';
import { IncrementalCdcl } from '../../cdcl/incremental.js';
import { DEFAULT_TUNING, type Tuning } from '../../cdcl/tuning.js';
import { FALSE, TRUE } from '../../circuit/circuit.js';
import { checkFailed } from '../../cnf/checked-model.js';
import { formulaOf } from '../../cnf/formula.js';
import { type Literal, negated, toDimacs } from '../../cnf/literal.js';
import { LratChecker, Rejection } from '../../proof/check/lrat-checker.js';
import { ProofLog } from '../../proof/proof-log.js';

/** The work outside the solver, in its ticks. */
const TICKS = { call: 400, word: 8 } as const;

/**
 * Later frames use the variables of earlier ones, and each such use would bring all removed clauses back. The unrolling
 * has merged equal gates already.
 */
export const KEEPING_VARIABLES: Tuning = {
  ...DEFAULT_TUNING,
  without: ['eliminate', 'substitute', 'congruence', 'fraig'],
};

/** Drops false and repeated literals. Returns undefined if the clause is always true. */
function simplified(clause: readonly Literal[]): Literal[] | undefined {
  const kept: Literal[] = [];
  const seen = clause.length > 16 ? new Set<Literal>() : undefined;
  for (const literal of clause) {
    if (literal === TRUE || (seen ? seen.has(negated(literal)) : kept.includes(negated(literal)))) return undefined;
    if (literal === FALSE || (seen ? seen.has(literal) : kept.includes(literal))) continue;
    kept.push(literal);
    seen?.add(literal);
  }
  return kept;
}

export class Solver {
  variableCount = 0;
  /** After a refutation, the assumptions that it needed. */
  failed: readonly Literal[] = [];
  private readonly cdcl: IncrementalCdcl;
  private readonly proof: { readonly log: ProofLog; readonly checker: LratChecker } | undefined;
  /** The clauses that the solver has not seen yet, each as a place for its number, its size and its literals. */
  readonly pending = new IntStack();
  /** An array of each small length, in which the checker is given clauses. */
  private readonly views = Array.from({ length: 8 }, (_, length) => new Int32Array(length));
  private model: Uint8Array = new Uint8Array(0);

  constructor(
    private readonly budget: TickBudget,
    certify: boolean,
    tuning = KEEPING_VARIABLES,
  ) {
    if (certify) this.proof = { log: new ProofLog(0), checker: new LratChecker(formulaOf([]), { rupOnly: true }) };
    this.cdcl = new IncrementalCdcl(this.proof?.log, tuning);
  }

  newLiteral(): Literal {
    return 2 * ++this.variableCount;
  }

  add(clause: readonly Literal[]): void {
    const literals = simplified(clause);
    if (literals === undefined) return;
    this.open(literals.length);
    for (const literal of literals) this.pending.push(literal);
  }

  /** Begins a clause, whose literals must be pushed onto `pending`. They must be of different variables, and no constants. */
  open(size: number): void {
    this.pending.push(0);
    this.pending.push(size);
  }

  /** The value of a literal in the last model. One that the model does not have counts as a false variable. */
  value(literal: Literal): number {
    return (literal > TRUE && literal >> 1 < this.model.length ? this.model[literal >> 1] : 0) ^ (literal & 1);
  }

  /** Whether the clauses have a model in which the assumptions are true. */
  *isSatisfiable(assumptions: readonly Literal[]): Task<boolean> {
    const { cdcl, budget } = this;
    const assumed = simplified(assumptions.map(negated))?.map(negated);
    this.failed = assumptions;
    if (budget.spend(TICKS.call + this.variableCount / 4)) yield;
    if (assumed === undefined) return false;
    this.load();
    for (const search = cdcl.solve(assumed); ; yield) {
      const before = cdcl.solver.ticks;
      cdcl.solver.pauseAt = before + Math.max(1, Math.ceil(budget.ticks));
      const { done, value } = search.next();
      budget.spend(cdcl.solver.ticks - before);
      this.checkProof(done && 'failed' in value ? value.failed : undefined);
      if (!done) continue;
      if ('model' in value) this.model = value.model;
      else this.failed = value.failed;
      return 'model' in value;
    }
  }

  /** Lets a later solver use the memory. */
  release(): void {
    this.cdcl.release();
  }

  /** Numbers the pending clauses, and hands them to the checker and the solver. */
  private load(): void {
    const { cdcl, proof, pending, views } = this;
    const { items, size } = pending;
    // No variable is ever removed, so the solver only has to know the highest.
    cdcl.prepareFor([2 * Math.max(1, this.variableCount)]);
    for (let at = 0; proof && at < size; at += 2 + items[at + 1]) {
      const length = items[at + 1];
      const literals = views[length] ?? new Int32Array(length);
      for (let i = 0; i < length; i++) literals[i] = toDimacs(items[at + 2 + i]);
      items[at] = proof.log.nextId;
      proof.log.skipId();
      proof.checker.assume(items[at], literals);
    }
    if (size > 0) cdcl.addAll(pending.view());
    this.budget.spend(TICKS.word * size);
    pending.clear();
  }

  private checkProof(failed: readonly Literal[] | undefined): void {
    if (this.proof === undefined) return;
    const { log, checker } = this.proof;
    try {
      log.seal();
      while (log.backlog > 0) log.replayBlock(checker);
      if (failed && !checker.refuted && !checker.endsWith(failed.map((literal) => -toDimacs(literal))))
        throw new Rejection('it does not end in the negation of the failed assumptions');
    } catch (error) {
      throw error instanceof Rejection ? checkFailed('cdcl', 'proof', error.message) : error;
    }
  }
}
