// Learns the first-UIP clause of each conflict, and forgets the half that has been idle longest when they are too many.

import { type Literal, negated, variableOf } from '../../cnf/literal.js';
import { type Clause, type Propagator, REMOVED } from './propagator.js';

/** Enters a clause in a proof, and returns its number. */
export type Justify = (literals: readonly Literal[], hints: readonly number[]) => number;

const FIRST_LIMIT = 4000;
const LIMIT_STEP = 300;
const CONFLICTS_A_HALVING = 128;

export class Learner {
  conflicts = 0;
  /** By variable: the recent conflicts in which it took part. */
  readonly activity: Float64Array;
  private learnedLiterals = 0;
  private learned: Clause[] = [];
  private limit = FIRST_LIMIT;
  /** By variable: the latest conflict whose analysis has met it. */
  private readonly seenIn: Float64Array;

  constructor(
    private readonly propagator: Propagator,
    private readonly justify?: Justify,
  ) {
    this.activity = new Float64Array(propagator.levels.length);
    this.seenIn = new Float64Array(propagator.levels.length);
  }

  get bytes(): number {
    return 8 * this.learnedLiterals + 200 * this.learned.length;
  }

  /** Precondition: there is a conflict, above level 0. The clause is asserted when the next level starts. */
  learn(): void {
    const { propagator, activity } = this;
    if (++this.conflicts % CONFLICTS_A_HALVING === 0) for (let i = 0; i < activity.length; i++) activity[i] /= 2;
    const { literals, hints } = this.analyze(propagator.conflict as Clause);
    if (literals.length === 0) return;
    const clause = { literals, id: this.justify?.(literals, hints.reverse()) ?? 0, lastUse: this.conflicts };
    propagator.unwatched.push(clause);
    if (literals.length === 1) return;
    if (this.learned.length >= this.limit) this.reduce();
    propagator.watch(clause);
    this.learned.push(clause);
    this.learnedLiterals += literals.length;
  }

  /** The literal of the present level comes first, and then one of the highest level below. */
  private analyze(conflict: Clause): { literals: Literal[]; hints: number[] } {
    const { levels, reasons, trail, level } = this.propagator;
    const { seenIn, conflicts } = this;
    const [literals, hints]: number[][] = [[0], []];
    let [open, at] = [0, trail.size];
    for (let clause = conflict; ; ) {
      clause.lastUse = conflicts;
      hints.push(clause.id);
      for (const literal of clause.literals) {
        const variable = variableOf(literal);
        // A proof is simpler without the units of level 0.
        if (seenIn[variable] === conflicts || (levels[variable] === 0 && !this.justify)) continue;
        seenIn[variable] = conflicts;
        this.activity[variable]++;
        if (levels[variable] === level) open++;
        else if (literals.push(literal) > 2 && levels[variable] > levels[variableOf(literals[1])])
          [literals[1], literals[literals.length - 1]] = [literal, literals[1]];
      }
      if (open === 0) return { literals: [], hints };
      do at--;
      while (seenIn[variableOf(trail.items[at])] !== conflicts);
      if (--open === 0) break;
      clause = reasons[variableOf(trail.items[at])] as Clause;
    }
    literals[0] = negated(trail.items[at]);
    return { literals, hints };
  }

  /** A removed clause still serves as the reason that it is. */
  private reduce(): void {
    const worth = ({ literals, lastUse }: Clause): number => (literals.length <= 3 ? this.conflicts : lastUse);
    this.learned.sort((a, b) => worth(b) - worth(a) || a.literals.length - b.literals.length);
    for (const clause of this.learned.splice(this.learned.length >> 1)) {
      clause.lastUse = REMOVED;
      this.learnedLiterals -= clause.literals.length;
    }
    this.propagator.forgetRemoved();
    this.limit += LIMIT_STEP;
  }
}
