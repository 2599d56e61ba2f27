// The operations that a refutation strategy has on trusted BDDs. They use up their operands, and work with or
// without a proof.

import { IntStack } from '../base/arrays.js';
import type { Task } from '../base/task.js';
import { ClauseCleaner } from '../cnf/clause-cleaner.js';
import type { Formula } from '../cnf/formula.js';
import { variableOf } from '../cnf/literal.js';
import type { ProofLog } from '../proof/proof-log.js';
import { TRIVIAL } from './implication.js';
import { FALSE, type Node, NodeStore, TRUE } from './node-store.js';
import { AND, type Fuel, Operations, OR, TICKS_A_STEP } from './operations.js';
import { Prover, TRUSTED_TRUE, type TrustedBdd } from './prover.js';

const FEWEST_TO_COLLECT = 1 << 15;
const LEMMAS_A_NODE = 8;

export class Workspace {
  readonly store: NodeStore;
  private readonly operations: Operations;
  private readonly prover: Prover | undefined;
  private readonly cleaner: ClauseCleaner;
  private collectAt = 0;

  constructor(
    readonly formula: Formula,
    nodeBudget: number,
    readonly fuel: Fuel,
    proof?: ProofLog,
  ) {
    this.store = new NodeStore(nodeBudget);
    this.operations = new Operations(this.store, fuel);
    this.prover = proof && new Prover(this.store, proof, fuel, formula.variableCount);
    this.cleaner = new ClauseCleaner(formula);
    this.scheduleCollection();
  }

  /** The BDD of input clause `index` (from 0). */
  *clause(index: number): Task<TrustedBdd> {
    if (!this.cleaner.read(index)) return TRUSTED_TRUE;
    const { items, size } = this.cleaner.literals;
    let root = FALSE;
    for (const literal of items.subarray(0, size).sort().reverse()) {
      root =
        literal & 1
          ? this.store.make(variableOf(literal), TRUE, root)
          : this.store.make(variableOf(literal), root, TRUE);
    }
    this.fuel.ticks -= TICKS_A_STEP * (size + 8);
    return this.prover ? yield* this.prover.trustClause(root, index + 1) : { root, unit: TRIVIAL };
  }

  *conjoin(f: TrustedBdd, g: TrustedBdd): Task<TrustedBdd> {
    return yield* this.replace(f, g, yield* this.operations.apply(AND, f.root, g.root));
  }

  /** The conjunction with `variable` quantified away. Precondition: neither operand has a variable above it. */
  *conjoinAndEliminate(f: TrustedBdd, g: TrustedBdd, variable: number): Task<TrustedBdd> {
    const { operations, store } = this;
    const low = yield* operations.apply(AND, store.cofactor(f.root, variable, 0), store.cofactor(g.root, variable, 0));
    const high = yield* operations.apply(AND, store.cofactor(f.root, variable, 1), store.cofactor(g.root, variable, 1));
    return yield* this.replace(f, g, yield* operations.apply(OR, low, high));
  }

  collecting(): boolean {
    return this.store.size >= this.collectAt || (this.prover?.lemmaCount ?? 0) >= LEMMAS_A_NODE * this.collectAt;
  }

  /** Frees all nodes that `live` do not reach. */
  collect(live: Iterable<Node>): void {
    const roots = new IntStack();
    for (const root of live) roots.push(root);
    this.fuel.ticks -= this.store.size;
    if (this.prover) this.prover.collect(roots);
    else this.store.collect(roots, () => {});
    this.operations.forget();
    this.scheduleCollection();
  }

  /** A collection passes over all nodes there ever were at once, so it waits for garbage in proportion. */
  private scheduleCollection(): void {
    const { size, peak, budget } = this.store;
    this.collectAt = Math.min(Math.max(2 * size, peak >> 1, FEWEST_TO_COLLECT), (size + budget + 1) >> 1);
  }

  private *replace(f: TrustedBdd, g: TrustedBdd, root: Node): Task<TrustedBdd> {
    const { prover } = this;
    if (prover === undefined) return { root, unit: TRIVIAL };
    const known = [f, g, TRUSTED_TRUE].find((trusted) => trusted.root === root);
    const result = known ?? (yield* prover.trustConsequence(f, g, root));
    if (f !== result) prover.release(f);
    if (g !== result) prover.release(g);
    return result;
  }
}
