// Bucket elimination (Dechter; for BDDs, Pan and Vardi). Each BDD waits in the bucket of its top variable. From the
// first variable on, a bucket is conjoined, its variable is quantified away, and the result falls into a later
// bucket. Parity constraints stay small under this in any order, where resolution needs exponential proofs.

import type { Task } from '../base/task.js';
import type { Formula } from '../cnf/formula.js';
import type { Variable } from '../cnf/literal.js';
import type { Model } from '../cnf/model.js';
import { FALSE, type Node, TRUE } from './node-store.js';
import { TRUSTED_TRUE, type TrustedBdd } from './prover.js';
import type { Workspace } from './workspace.js';

const NONE = -1;

/** The input clauses by their lowest variable, as linked lists. Empty clauses are under variable 0. */
function sortClauses({ variableCount, clauseCount, clauseStart, literals }: Formula): [Int32Array, Int32Array] {
  const first = new Int32Array(variableCount + 1).fill(NONE);
  const next = new Int32Array(clauseCount);
  for (let clause = clauseCount - 1; clause >= 0; clause--) {
    let lowest = clauseStart[clause] === clauseStart[clause + 1] ? 0 : variableCount;
    for (let at = clauseStart[clause]; at < clauseStart[clause + 1]; at++)
      lowest = Math.min(lowest, Math.abs(literals[at]));
    next[clause] = first[lowest];
    first[lowest] = clause;
  }
  return [first, next];
}

export class BucketElimination {
  /** The variable whose bucket is being worked on. */
  variable: Variable = 0;
  private readonly buckets = new Map<Variable, TrustedBdd[]>();
  /** How many BDDs of the present bucket are used up. */
  private taken = 0;
  /** Two roots for each variable: what its bucket demanded in the end. Kept only for a model. */
  private readonly demands: Int32Array | undefined;

  constructor(
    private readonly workspace: Workspace,
    forModel: boolean,
  ) {
    if (forModel) this.demands = new Int32Array(2 * workspace.formula.variableCount + 2).fill(TRUE);
  }

  /** Returns whether the formula is satisfiable. */
  *run(): Task<boolean> {
    const { workspace } = this;
    const [first, next] = sortClauses(workspace.formula);
    for (; this.variable < first.length; this.variable++) {
      for (let clause = first[this.variable]; clause !== NONE; clause = next[clause]) {
        if (!this.place(yield* workspace.clause(clause))) return false;
        if (workspace.fuel.ticks <= 0) yield;
      }
      if (!(yield* this.eliminate())) return false;
    }
    return true;
  }

  /** From the last variable back, each takes a value that its bucket allows. Precondition: `run` gave true. */
  model(): Model {
    const { store, formula } = this.workspace;
    const { demands } = this;
    if (demands === undefined) throw new Error('the buckets were not kept');
    const model = new Uint8Array(formula.variableCount + 1);
    for (let variable = formula.variableCount; variable > 0; variable--) {
      const allowsFalse =
        store.evaluate(demands[2 * variable], model) && store.evaluate(demands[2 * variable + 1], model);
      model[variable] = allowsFalse ? 0 : 1;
    }
    return model;
  }

  /** The oldest two are conjoined first, which keeps the operands alike in size. Returns false on a contradiction. */
  private *eliminate(): Task<boolean> {
    const { workspace, variable } = this;
    const bucket = this.buckets.get(variable) ?? [];
    while (this.taken < bucket.length) {
      if (workspace.collecting()) workspace.collect(this.liveRoots());
      const f = bucket[this.taken++];
      const g = bucket[this.taken++] ?? TRUSTED_TRUE;
      const last = this.taken >= bucket.length;
      if (last) this.demands?.set([f.root, g.root], 2 * variable);
      if (!this.place(yield* last ? workspace.conjoinAndEliminate(f, g, variable) : workspace.conjoin(f, g)))
        return false;
    }
    this.buckets.delete(variable);
    this.taken = 0;
    return true;
  }

  /** Returns false for FALSE. */
  private place(bdd: TrustedBdd): boolean {
    if (bdd.root === FALSE || bdd.root === TRUE) return bdd.root === TRUE;
    const variable = this.workspace.store.variableOf(bdd.root);
    const bucket = this.buckets.get(variable);
    if (bucket === undefined) this.buckets.set(variable, [bdd]);
    else bucket.push(bdd);
    return true;
  }

  private *liveRoots(): Iterable<Node> {
    if (this.demands) yield* this.demands.subarray(0, 2 * this.variable);
    for (const [variable, bucket] of this.buckets) {
      for (let i = variable === this.variable ? this.taken : 0; i < bucket.length; i++) yield bucket[i].root;
    }
  }
}
