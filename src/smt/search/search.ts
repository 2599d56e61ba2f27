// Looks for a model on the words, before any gate is built. This is the propagation-based local search of Niemetz, Preiner
// and Biere: a false assertion hands the value that it wants down to a constant (inverse.ts), which takes it. A multiplier
// of a thousand bits then costs one multiplication, and not a million gates. Of several such moves the search takes the
// best, and as in clause weighting, an assertion that stays false counts for more and more.
//
// The search cannot show that there is no model. So it gets only a fraction of the time that the gates would take.

import type { Task } from '../../base/task.js';
import { Rng } from '../../cnf/generate/rng.js';
import { Narrowing } from '../blast/narrowing.js';
import type { Fact, Substitution } from '../conjuncts.js';
import { SMT_LIMITS } from '../limits.js';
import type { Model } from '../model.js';
import type { Script } from '../script.js';
import { BOOL } from '../sorts.js';
import type { Term } from '../terms.js';
import { argumentFor, isUseful, type Plain, type Wish } from './inverse.js';
import { BITS_PER_UNIT, Valuation } from './valuation.js';

const MOVES_PER_STEP = 10;
/** The units of work that the search gets: for each gate that it may save, and at most for each term. */
const WORK = { aGate: 0.5, aTerm: 500, most: 2_000_000 } as const;
const WORK_PER_PAUSE = 5000;
const QUADRATIC = /^bv([us]?mulo?|[us]div|[us]rem|smod)$/;

type Move = readonly [constant: Term, value: Plain];

class WordSearch {
  private readonly rng = new Rng(1);
  private readonly valuation: Valuation;
  private readonly narrowing: Narrowing;
  private readonly facts = new Map<Term, { readonly holds: boolean; weight: number }>();
  private falsified: Term[] = [];

  constructor(
    private readonly script: Script,
    private readonly substitution: Substitution,
  ) {
    const valuation = new Valuation(substitution, script.terms.count);
    this.valuation = valuation;
    this.narrowing = new Narrowing(substitution.others, (term) =>
      valuation.isFixed(term) ? (valuation.get(term) as bigint) : undefined,
    );
  }

  *run(): Task<Model | undefined> {
    const { valuation, substitution } = this;
    if (!substitution.others.every((fact) => this.admit(fact))) return undefined;
    let pauseAt = WORK_PER_PAUSE;
    const isPauseDue = (): boolean => {
      if (valuation.work < pauseAt) return false;
      pauseAt = valuation.work + WORK_PER_PAUSE;
      return true;
    };
    for (const term of substitution.order) {
      valuation.start(term, this.firstValue);
      if (isPauseDue()) yield;
    }
    this.falsified = [...this.facts.keys()].filter(this.isFalsified);
    for (const limit = valuation.work + this.budget(); this.falsified.length > 0; this.step()) {
      if (valuation.work > limit) return undefined;
      if (isPauseDue()) yield;
    }
    const used = new Set(substitution.order);
    return this.script.constants.map((constant) => (used.has(constant) ? valuation.get : this.firstValue)(constant));
  }

  /** Returns false if the fact can never hold. */
  private admit({ term, holds }: Fact): boolean {
    if (this.valuation.isFixed(term)) return this.valuation.get(term) === holds;
    if (this.facts.get(term)?.holds === !holds) return false;
    this.facts.set(term, { holds, weight: 1 });
    return true;
  }

  private budget(): number {
    const { order } = this.substitution;
    let [gates, size] = [0, order.length];
    for (const term of order) {
      if (term.args.length === 0 || this.valuation.isFixed(term)) continue;
      const { width } = term.args[term.args.length - 1].sort;
      size += Math.floor(width / BITS_PER_UNIT);
      gates += QUADRATIC.test(term.op) ? 3 * width * width : width;
    }
    return Math.min(WORK.aGate * gates, WORK.aTerm * size, WORK.most);
  }

  private readonly firstValue = (constant: Term): Plain =>
    constant.sort === BOOL ? false : this.narrowing.nearest(constant, 0n);

  private readonly isFalsified = (term: Term): boolean => this.valuation.get(term) !== this.facts.get(term)?.holds;

  /** Makes the first move that gains weight, or else the one that loses least. */
  private step(): void {
    const { valuation, rng, falsified } = this;
    let best: { move: Move; gain: number } | undefined;
    for (let tried = 0; tried < MOVES_PER_STEP; tried++) {
      const move = this.moveFor(falsified[rng.below(falsified.length)]);
      if (move === undefined) continue;
      valuation.set(...move);
      const gain = this.gain();
      if (gain > 0) {
        this.keep();
        return;
      }
      if (best === undefined || gain > best.gain) best = { move, gain };
      valuation.undo();
    }
    for (const term of falsified) (this.facts.get(term) as { weight: number }).weight++;
    valuation.work += falsified.length / 4;
    if (best === undefined) return;
    valuation.set(...best.move);
    this.keep();
  }

  private gain(): number {
    let gain = 0;
    for (const [term, before] of this.valuation.changes) {
      const fact = term.sort === BOOL && this.facts.get(term);
      if (fact) gain += before === fact.holds ? -fact.weight : fact.weight;
    }
    return gain;
  }

  private keep(): void {
    const { valuation } = this;
    valuation.work += this.falsified.length / 4;
    this.falsified = this.falsified.filter(this.isFalsified);
    for (const [term, before] of valuation.changes)
      if (term.sort === BOOL && before === this.facts.get(term)?.holds) this.falsified.push(term);
  }

  /** Follows one path from a false fact down to a constant. It can end early, at a term that nothing can change. */
  private moveFor(fact: Term): Move | undefined {
    const { valuation, rng } = this;
    let [term, wanted, isExact]: [Term, Plain, boolean] = [fact, !valuation.get(fact), true];
    while (!valuation.isFree(term)) {
      const parts = valuation.partsOf(term);
      valuation.work += 3 + parts.length / 4 + term.sort.width / BITS_PER_UNIT;
      if (term.op === 'constant') {
        term = parts[0];
        continue;
      }
      const wish: Wish = { term, values: parts.map(valuation.get), wanted };
      const useful = parts.flatMap((part, at) => (!valuation.isFixed(part) && isUseful(wish, at) ? at : []));
      if (useful.length === 0) return undefined;
      const at = useful[rng.below(useful.length)];
      if (term.sort === BOOL) isExact = term.op === '=';
      [term, wanted] = [parts[at], argumentFor(rng, wish, at, isExact)];
    }
    const value = typeof wanted === 'bigint' ? this.narrowing.nearest(term, wanted) : wanted;
    return value === valuation.get(term) ? undefined : [term, value];
  }
}

/** Gives a model if it finds one soon. The same script always gives the same one. */
export function* searchModel(script: Script, substitution: Substitution): Task<Model | undefined> {
  // The values of all terms are kept, so they have the limit that their bits would have.
  const bits = substitution.order.reduce((sum, { sort }) => sum + sort.width, 0);
  return bits > SMT_LIMITS.gates ? undefined : yield* new WordSearch(script, substitution).run();
}
