// Eliminates variables that are not shown. Replacing the clauses of a variable by all their resolvents on it (Davis and
// Putnam) leaves the models over the other variables as they are, so a projected count stays the same. If the variable is
// the output of a gate, only resolvents with the gate's clauses are needed. For an equivalence that is a substitution.
//
// The search cannot branch on a hidden variable, so such a one is eliminated even if the formula grows somewhat. Its
// blocked clauses, which have no resolvent, go in any case. A defined variable goes only if the formula shrinks.

import type { TickBudget } from '../../base/budget.js';
import type { Task } from '../../base/task.js';
import { type Literal, negated, type Variable } from '../../cnf/literal.js';
import { ClauseSet, type Entry } from './clause-set.js';
import { andGatesOf, type Clause } from './gates.js';
import type { Support } from './support.js';

/** For each round, the number of clauses that the elimination of a hidden variable may add. */
const GROWTHS = [0, 4, 16];
const MOST_PAIRS = 10_000;
const LONGEST_RESOLVENT = { hidden: 20, defined: 6 } as const;

class Eliminator {
  readonly set: ClauseSet;
  private readonly marks: Uint8Array;

  constructor(
    private readonly support: Support,
    private readonly budget: TickBudget,
  ) {
    this.set = new ClauseSet(support.isShown.length - 1, budget);
    this.marks = new Uint8Array(2 * support.isShown.length);
  }

  /** Tries the variables whose clauses have changed, the cheapest first, until none is left or the work reaches `end`. */
  *round(growth: number, end: number): Task<void> {
    const { set, budget } = this;
    const { isTouched } = set;
    isTouched.fill(1, 1);
    while (isTouched.includes(1) && budget.work < end && !set.hasEmptyClause) {
      const candidates = [...isTouched.keys()].filter((variable) => isTouched[variable]);
      const costs = new Map(
        candidates.map((one) => [one, set.entriesWith(2 * one).length * set.entriesWith(2 * one + 1).length]),
      );
      budget.spend(10 * isTouched.length);
      for (const variable of candidates.sort((a, b) => (costs.get(a) as number) - (costs.get(b) as number))) {
        isTouched[variable] = 0;
        if (budget.work < end) yield* this.tryVariable(variable, growth);
        if (budget.spend(100)) yield;
      }
    }
  }

  private *tryVariable(variable: Variable, growth: number): Task<void> {
    const { set, support } = this;
    const sides = [set.entriesWith(2 * variable), set.entriesWith(2 * variable + 1)];
    const count = sides[0].length + sides[1].length;
    if (count === 0) return;
    const gate = this.gateOf(variable, sides);
    if (support.isShown[variable]) return yield* this.substitute(variable, sides, gate);
    const isHidden = !support.isDefined[variable];
    const pairs = gate.size > 0 ? gate.size * count : sides[0].length * sides[1].length;
    if (pairs > MOST_PAIRS && gate.size !== 2) return;
    const resolvents = this.resolventsOf(variable, sides, gate, count + (isHidden ? growth : 0));
    const longest = gate.size === 2 ? Number.POSITIVE_INFINITY : LONGEST_RESOLVENT[isHidden ? 'hidden' : 'defined'];
    if (resolvents?.every(({ length }) => length <= longest)) {
      for (const entry of sides.flat()) set.remove(entry);
      yield* set.addAll(resolvents);
    } else if (isHidden) this.removeBlocked(variable, sides);
  }

  /** The clauses of the smallest AND gate with this output, if there is one. */
  private gateOf(variable: Variable, sides: readonly (readonly Entry[])[]): Set<Entry> {
    const clauses = sides.map((side) => side.map(({ literals }) => literals));
    this.budget.spend(100 + 20 * (clauses[0].length + clauses[1].length));
    for (const sign of [0, 1]) {
      const [long] = andGatesOf(2 * variable + sign, clauses[sign], clauses[1 - sign]).sort(
        (a, b) => a.length - b.length,
      );
      if (long === undefined) continue;
      const opposites = new Set(long.map(negated));
      const isPart = ({ literals }: Entry): boolean =>
        literals.length === 2 && literals.every((one) => opposites.has(one));
      return new Set([sides[sign][clauses[sign].indexOf(long)], ...sides[1 - sign].filter(isPart)]);
    }
    return new Set();
  }

  /** A shown variable that equals a lower one keeps only the two clauses that say so. Its weight thus still counts. */
  private *substitute(variable: Variable, sides: readonly (readonly Entry[])[], gate: Set<Entry>): Task<void> {
    const others = sides.flat().filter((entry) => !gate.has(entry));
    const isReplaced = (literal: Literal): boolean =>
      literal >> 1 <= variable && this.support.isShown[literal >> 1] === 1;
    if (
      gate.size !== 2 ||
      others.length === 0 ||
      ![...gate].every(({ literals }) => literals.length === 2 && literals.every(isReplaced))
    )
      return;
    const resolvents = this.resolventsOf(variable, sides, gate, Number.POSITIVE_INFINITY) as Clause[];
    for (const entry of others) this.set.remove(entry);
    yield* this.set.addAll(resolvents);
  }

  /** Returns undefined if there are more than `most`. */
  private resolventsOf(
    variable: Variable,
    [positive, negative]: readonly (readonly Entry[])[],
    gate: Set<Entry>,
    most: number,
  ): Clause[] | undefined {
    const resolvents: Clause[] = [];
    const [inGate, outside] = [true, false].map((isIn) => negative.filter((entry) => gate.has(entry) === isIn));
    for (const first of positive) {
      const rest = first.literals.filter((literal) => literal !== 2 * variable);
      this.mark(rest, 1);
      for (const { literals } of gate.size === 0 || gate.has(first) ? outside : inGate)
        if (!this.clashes(literals))
          resolvents.push([...rest, ...literals.filter((one) => one >> 1 !== variable && !this.marks[one])]);
      this.mark(rest, 0);
      if (resolvents.length > most) break;
    }
    this.budget.spend(100 * resolvents.length);
    return resolvents.length > most ? undefined : resolvents;
  }

  private removeBlocked(variable: Variable, sides: readonly (readonly Entry[])[]): void {
    for (const sign of [0, 1])
      for (const entry of sides[sign]) {
        const rest = entry.literals.filter((literal) => literal >> 1 !== variable);
        this.mark(rest, 1);
        if (sides[1 - sign].every((other) => other.isRemoved || this.clashes(other.literals))) this.set.remove(entry);
        this.mark(rest, 0);
      }
  }

  private mark(literals: Clause, mark: number): void {
    for (const literal of literals) this.marks[literal] = mark;
    this.budget.spend(20 + literals.length);
  }

  private clashes(literals: Clause): boolean {
    this.budget.spend(10 + 2 * literals.length);
    return literals.some((literal) => this.marks[negated(literal)]);
  }
}

/** Returns clauses with the same models over the shown variables. The defined variables that are left stay defined. */
export function* eliminate(
  clauses: readonly Clause[],
  support: Support,
  budget: TickBudget,
  ticks: number,
): Task<Clause[]> {
  const eliminator = new Eliminator(support, budget);
  yield* eliminator.set.addAll(clauses);
  const end = budget.work + ticks;
  for (const growth of GROWTHS) yield* eliminator.round(growth, end);
  return eliminator.set.clauses;
}
