// Finds non-negative multipliers with which inequalities add up to a contradiction. By Farkas' lemma they exist
// whenever the inequalities have no solution in real numbers from 0 to 1. The search is the dual simplex method on a
// sparse tableau. Only feasibility matters, so the costs of the objective are random, which keeps the method from
// cycling. Floating-point error cannot cause a wrong answer, because the caller adds the inequalities up again in
// integers.

import type { TickBudget } from '../../base/budget.js';
import type { Task } from '../../base/task.js';
import { Rng } from '../../cnf/generate/rng.js';
import { addTerms, coefficientOf, INEQUALITY, type Linear, type Terms } from './linear.js';

const TOLERANCE = 1e-7;
const MAX_TERMS = 30_000_000;
const MAX_DENOMINATOR = 1000;

/**
 * The tableau has a column for each variable of the formula, and then, from `firstSum` on, one for the left side of
 * each inequality. Each row is an equation whose terms add up to 0, with the coefficient -1 for its basic column.
 */
class Tableau {
  private readonly rows: Terms[];
  private readonly basic: number[];
  private readonly firstSum: number;
  private readonly values: Float64Array;
  private readonly costs: Float64Array;
  private termCount = 0;

  constructor(
    private readonly inequalities: readonly Linear[],
    variableCount: number,
    private readonly budget: TickBudget,
  ) {
    this.firstSum = variableCount + 1;
    this.basic = inequalities.map((_, index) => this.firstSum + index);
    this.rows = inequalities.map(({ variables, coefficients }, index) => ({
      variables: [...variables, this.firstSum + index],
      coefficients: [...coefficients, -1],
    }));
    this.values = new Float64Array(this.firstSum + inequalities.length);
    this.costs = new Float64Array(this.values.length);
    this.chooseStart();
  }

  /** The multipliers as real numbers, or undefined if the inequalities are feasible or the tableau grows too large. */
  *run(): Task<number[] | undefined> {
    while (this.termCount < MAX_TERMS) {
      const leaving = this.mostViolated();
      if (leaving < 0) return undefined;
      const shortfall = this.shortfallOf(this.basic[leaving]);
      const entering = this.ratioTest(this.rows[leaving], this.basic[leaving], Math.sign(shortfall));
      if (entering < 0) return this.multipliersOf(this.rows[leaving]);
      yield* this.pivot(leaving, entering, shortfall);
    }
    return undefined;
  }

  /** Starts each variable at the bound, 0 or 1, that the inequalities favour, with a cost that makes this optimal. */
  private chooseStart(): void {
    const { values, costs, inequalities } = this;
    const rng = new Rng(1);
    for (const { variables, coefficients, constant } of inequalities) {
      const slack = coefficients.reduce((sum, coefficient) => sum + Math.max(coefficient, 0), 1 - constant);
      for (const [i, variable] of variables.entries()) costs[variable] -= coefficients[i] / Math.max(slack, 1);
    }
    for (let variable = 1; variable < this.firstSum; variable++) {
      values[variable] = +(costs[variable] < 0);
      costs[variable] = (1 - 2 * values[variable]) * (1 + rng.fraction());
    }
    for (const [index, { variables, coefficients }] of inequalities.entries())
      values[this.firstSum + index] = variables.reduce(
        (sum, variable, i) => sum + coefficients[i] * values[variable],
        0,
      );
    this.budget.spend(values.length + 30 * inequalities.length);
  }

  /** The amount to add to a column's value to bring it within its bounds. */
  private shortfallOf(column: number): number {
    const value = this.values[column];
    if (column >= this.firstSum) return Math.max(this.inequalities[column - this.firstSum].constant - value, 0);
    return Math.min(Math.max(value, 0), 1) - value;
  }

  private mostViolated(): number {
    let [worst, most] = [-1, 0];
    for (let index = 0; index < this.rows.length; index++) {
      const shortfall = Math.abs(this.shortfallOf(this.basic[index]));
      const score = shortfall > TOLERANCE ? shortfall ** 2 / this.rows[index].variables.length : 0;
      if (score > most) [worst, most] = [index, score];
    }
    return worst;
  }

  /**
   * Of the columns that can move the basic one in `direction`, the one with the lowest cost ratio, or -1 if none can.
   */
  private ratioTest({ variables, coefficients }: Terms, basic: number, direction: number): number {
    let [best, lowest] = [-1, Number.POSITIVE_INFINITY];
    for (const [i, column] of variables.entries()) {
      const canMove = column < this.firstSum && this.values[column] > 0.5 ? -1 : 1;
      if (column === basic || canMove * direction * coefficients[i] < TOLERANCE) continue;
      const ratio = Math.abs(this.costs[column] / coefficients[i]);
      if (ratio < lowest) [best, lowest] = [column, ratio];
    }
    return best;
  }

  private *pivot(leaving: number, entering: number, shortfall: number): Task<void> {
    const { rows, basic, values, costs } = this;
    const pivot = coefficientOf(rows[leaving], entering);
    const row = {
      ...rows[leaving],
      coefficients: rows[leaving].coefficients.map((coefficient) => -coefficient / pivot),
    };
    const cost = costs[entering];
    for (const [i, column] of row.variables.entries()) costs[column] += cost * row.coefficients[i];
    const step = shortfall / pivot;
    values[basic[leaving]] += shortfall;
    values[entering] += step;
    rows[leaving] = row;
    basic[leaving] = entering;
    for (let index = 0; index < rows.length; index++) {
      const factor = index === leaving ? 0 : coefficientOf(rows[index], entering);
      if (factor === 0) continue;
      const before = rows[index].variables.length;
      values[basic[index]] += factor * step;
      rows[index] = addTerms(rows[index], row, factor, INEQUALITY);
      this.termCount += rows[index].variables.length - before;
      if (this.budget.spend(before + row.variables.length)) yield;
    }
    if (this.budget.spend(3 * rows.length)) yield;
  }

  /** Reads the multipliers from a row that no pivot can repair. There, all sum columns have the same sign. */
  private multipliersOf(row: Terms): number[] {
    return this.inequalities.map((_, index) => Math.abs(coefficientOf(row, this.firstSum + index)));
  }
}

/** The smallest integers in the same proportions, or undefined if that needs a denominator above the limit. */
function asIntegers(fractions: readonly number[]): number[] | undefined {
  const least = fractions.reduce((low, x) => (x > TOLERANCE ? Math.min(low, x) : low), Number.POSITIVE_INFINITY);
  for (let denominator = 1; denominator <= MAX_DENOMINATOR; denominator++) {
    const scale = denominator / least;
    if (fractions.every((x) => Math.abs(x * scale - Math.round(x * scale)) < 1e-4))
      return fractions.map((x) => Math.round(x * scale));
  }
  return undefined;
}

/**
 * Integer multipliers for the inequalities, if any are found. The caller must check that the sum is a contradiction.
 */
export function* farkasMultipliers(
  inequalities: readonly Linear[],
  variableCount: number,
  budget: TickBudget,
): Task<number[] | undefined> {
  const fractions = yield* new Tableau(inequalities, variableCount, budget).run();
  return fractions && asIntegers(fractions);
}
