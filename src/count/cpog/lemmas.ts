// Derives the first half of a CPOG proof, which shows that the formula implies the root of its graph. The search proves
// a lemma for each branch and each component as it finishes it. The lemma says that the node of that branch or
// component is true, unless one of its conditions is; the conditions are literals that are false now.
//
// The conditions are the literals that the propagations used. If only input clauses propagated, they are false wherever
// the component occurs again. A learned clause can bring in other conditions, and then a cached lemma applies only
// where those are false too.

import type { IntStack } from '../../base/arrays.js';
import type { TickBudget } from '../../base/budget.js';
import { type Literal, negated, toDimacs, variableOf } from '../../cnf/literal.js';
import type { Algebra } from '../algebra.js';
import type { Clause, Kernel } from '../search/kernel.js';
import type { Derivation } from './derivation.js';
import { exclusionHints } from './exclusion.js';

/** The clause `conditions ∨ node`. The lemma of a branch also contains the negation of its decision. */
export interface Lemma {
  readonly id: number;
  /** The node of the graph, or 0 if there is no model. */
  readonly node: number;
  readonly conditions: readonly Literal[];
}

const BYTES_PER_LEMMA = 100;

export class Lemmas implements Algebra<Lemma> {
  /** By variable: the latest lemma that has needed it. */
  private readonly neededBy: Int32Array;
  private stamp = 0;

  constructor(
    private readonly derivation: Derivation,
    private readonly kernel: Kernel,
    /** The variables after this one are left out of the graph. */
    private readonly lastLeaf: number,
    private readonly budget: TickBudget,
  ) {
    this.neededBy = new Int32Array(kernel.levels.length);
  }

  get bytes(): number {
    return this.derivation.bytes;
  }

  all(literals: IntStack, _free: IntStack, parts: readonly Lemma[]): Lemma {
    const { derivation } = this;
    const isLeaf = (literal: Literal): boolean => variableOf(literal) <= this.lastLeaf;
    const fixed = [...literals.view()].filter(isLeaf);
    const node = derivation.product([
      ...[...this.decision().filter(isLeaf), ...fixed].map(toDimacs),
      ...parts.map((part) => part.node),
    ]);
    const falsified = [fixed.map(negated), ...parts.map(({ conditions }) => conditions)];
    return this.closeBranch(node, falsified, [...parts.map(({ id }) => id), derivation.definitionOf(node)]);
  }

  none(part?: Lemma): Lemma {
    if (part) return this.closeBranch(0, [part.conditions], [part.id]);
    const { literals, id } = this.kernel.conflict as Clause;
    return this.closeBranch(0, [literals], [id]);
  }

  either(literal: Literal, ifTrue: Lemma, ifFalse: Lemma): Lemma {
    const { derivation } = this;
    const isSum = ifTrue.node !== 0 && ifFalse.node !== 0;
    const node = isSum ? this.sum(literal, ifTrue.node, ifFalse.node) : ifTrue.node || ifFalse.node;
    const terms = isSum ? [derivation.definitionOf(node) + 1, derivation.definitionOf(node) + 2] : [];
    const conditions = [...new Set([...ifTrue.conditions, ...ifFalse.conditions])];
    return this.conclude(node, conditions, [], [...terms, ifTrue.id, ifFalse.id]);
  }

  isNone({ node }: Lemma): boolean {
    return node === 0;
  }

  applies({ conditions }: Lemma): boolean {
    return conditions.every((literal) => this.kernel.truthOf(literal) < 0);
  }

  bytesOf({ conditions }: Lemma): number {
    return BYTES_PER_LEMMA + 8 * conditions.length;
  }

  private sum(literal: Literal, ifTrue: number, ifFalse: number): number {
    const { derivation, lastLeaf, budget } = this;
    if (variableOf(literal) <= lastLeaf) return derivation.sum(ifTrue, ifFalse);
    const terms = literal & 1 ? ([ifFalse, ifTrue] as const) : ([ifTrue, ifFalse] as const);
    return derivation.sum(ifTrue, ifFalse, exclusionHints(derivation, lastLeaf, terms, budget));
  }

  /** The decision of the present level, or nothing at level 0. */
  private decision(): Literal[] {
    const { level, levelStart, trail } = this.kernel;
    return level === 0 ? [] : [trail[levelStart]];
  }

  /**
   * Proves the lemma of a branch. `lastHints` end in a conflict once the `falsified` literals are false. The literals
   * of the present level are traced back through their reasons to its decision.
   */
  private closeBranch(node: number, falsified: readonly (readonly Literal[])[], lastHints: readonly number[]): Lemma {
    const { levels, trail, trailSize, level, levelStart } = this.kernel;
    const { neededBy } = this;
    const stamp = ++this.stamp;
    const [conditions, hints]: number[][] = [[], []];
    const need = (literals: readonly Literal[]): void => {
      for (const literal of literals) {
        if (neededBy[variableOf(literal)] !== stamp && levels[variableOf(literal)] < level) conditions.push(literal);
        neededBy[variableOf(literal)] = stamp;
      }
    };
    falsified.forEach(need);
    for (let at = trailSize - 1; at >= levelStart; at--) {
      const reason = neededBy[variableOf(trail[at])] === stamp && this.kernel.reasonOf(variableOf(trail[at]));
      if (!reason) continue;
      hints.push(reason.id);
      need(reason.literals);
    }
    return this.conclude(node, conditions, this.decision().map(negated), [...hints.reverse(), ...lastHints]);
  }

  private conclude(node: number, conditions: Literal[], more: readonly Literal[], hints: readonly number[]): Lemma {
    const literals = [...conditions, ...more].map(toDimacs);
    if (node !== 0) literals.push(node);
    return { id: this.derivation.lemma(literals, hints), node, conditions };
  }
}
