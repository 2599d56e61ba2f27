// Sparse Gaussian elimination modulo a prime. It finds the multiples of the rows that add up to a contradiction 0 = c,
// or else an echelon form. It writes no proof, as summation.ts afterwards proves the sum of just those rows. To keep
// the rows sparse, the pivot row is the shortest one, and the pivot variable is the one whose elimination touches the
// fewest terms (after Markowitz).

import type { TickBudget } from '../../base/budget.js';
import { MinHeap } from '../../base/heap.js';
import type { Task } from '../../base/task.js';
import type { Variable } from '../../cnf/literal.js';
import { add, coefficientOf, type Linear, reduced } from './linear.js';

/** A row of the echelon form, with a variable that no later row has. */
export interface Pivot {
  readonly row: Linear;
  readonly variable: Variable;
}

/** Either a multiplier for each row, such that the rows add up to a contradiction, or the echelon form. */
export type Solution = { readonly multipliers: readonly number[] } | { readonly pivots: readonly Pivot[] };

/** The factor f with coefficient + f · pivot ≡ 0. The moduli are small, so trying each factor is fast enough. */
function cancelling(coefficient: number, pivot: number, modulus: number): number {
  let factor = 1;
  while ((coefficient + factor * pivot) % modulus !== 0) factor++;
  return factor;
}

class Elimination {
  private readonly rows: (Linear | undefined)[];
  /** By variable: the rows that contain it. Rows that no longer do stay listed until `rowsWith` drops them. */
  private readonly rowsByVariable = new Map<Variable, number[]>();
  private readonly queue = new MinHeap<number>();
  /** The row operations, as triples (target, source, factor) for target += factor · source. */
  private readonly steps: number[] = [];

  constructor(
    private readonly given: readonly Linear[],
    private readonly budget: TickBudget,
  ) {
    this.rows = [...given];
  }

  *run(): Task<Solution> {
    const { rows, queue, budget } = this;
    for (const [index, row] of this.given.entries()) {
      this.enter(index, row, row.variables);
      if (budget.ticks <= 0) yield;
    }
    const pivots: Pivot[] = [];
    while (queue.size > 0) {
      const [length, index] = [queue.lowestKey, queue.pop()];
      const row = rows[index];
      if (row?.variables.length !== length) continue;
      if (length === 0 && row.constant !== 0) return { multipliers: this.multipliersOf(index, row.modulus) };
      rows[index] = undefined;
      if (length === 0) continue;
      const variable = this.cheapestVariable(row);
      pivots.push({ row, variable });
      for (const target of this.rowsWith(variable)) {
        const old = rows[target] as Linear;
        const factor = cancelling(coefficientOf(old, variable), coefficientOf(row, variable), row.modulus);
        this.steps.push(target, index, factor);
        this.enter(
          target,
          add(old, row, factor),
          row.variables.filter((other) => coefficientOf(old, other) === 0),
        );
        if (budget.spend(2 * old.variables.length)) yield;
      }
    }
    return { pivots };
  }

  private enter(index: number, row: Linear, newVariables: readonly Variable[]): void {
    this.rows[index] = row;
    this.queue.push(row.variables.length, index);
    for (const variable of newVariables)
      if (!this.rowsByVariable.get(variable)?.push(index)) this.rowsByVariable.set(variable, [index]);
    this.budget.spend(30 + 10 * newVariables.length);
  }

  private rowsWith(variable: Variable): number[] {
    const listed = this.rowsByVariable.get(variable) ?? [];
    const present = listed.filter((index) => this.rows[index] && coefficientOf(this.rows[index], variable) !== 0);
    const distinct = present.length > 1 ? [...new Set(present)] : present;
    this.rowsByVariable.set(variable, distinct);
    this.budget.spend(10 + 6 * listed.length);
    return distinct;
  }

  /** The variable of a row whose elimination touches the fewest terms. */
  private cheapestVariable({ variables }: Linear): Variable {
    const costs = variables.map((variable) =>
      this.rowsWith(variable).reduce(
        (sum, index) => sum + variables.length + (this.rows[index]?.variables.length ?? 0),
        0,
      ),
    );
    return variables[costs.indexOf(costs.reduce((a, b) => Math.min(a, b)))];
  }

  /**
   * Finds the multiple of each given row that went into the contradiction, by replaying the steps backward. That works
   * because a row never changes after it has been a pivot.
   */
  private multipliersOf(contradiction: number, modulus: number): number[] {
    const { steps } = this;
    const multipliers = this.given.map((_, index) => +(index === contradiction));
    for (let at = steps.length - 3; at >= 0; at -= 3)
      multipliers[steps[at + 1]] = reduced(
        multipliers[steps[at + 1]] + steps[at + 2] * multipliers[steps[at]],
        modulus,
      );
    return multipliers;
  }
}

/** Precondition: all rows have the same prime modulus. */
export function solveCongruences(rows: readonly Linear[], budget: TickBudget): Task<Solution> {
  return new Elimination(rows, budget).run();
}

/** Back substitution: sets the pivot variables of `model` so that all rows hold. Precondition: the modulus is 2. */
export function substituteBack(pivots: readonly Pivot[], model: Uint8Array): void {
  for (const { row, variable } of pivots.toReversed())
    model[variable] ^= row.variables.reduce((parity, other) => parity ^ model[other], row.constant);
}
