// The value of every term under an assignment to the constants. After a constant has changed, only the terms with a changed
// argument are evaluated again, and the change can be taken back.

import type { Substitution } from '../conjuncts.js';
import { applyOperator } from '../evaluate.js';
import type { Term } from '../terms.js';
import type { Plain } from './inverse.js';

/** Evaluating a word takes one more unit of work for so many bits. */
export const BITS_PER_UNIT = 128;

export class Valuation {
  /** In evaluations of short words. */
  work = 0;
  /** The terms that the last `set` has changed, with their values before it. */
  changes: [Term, Plain][] = [];
  /** By the numbers of the terms. */
  private readonly values: Plain[];
  private readonly fixed: Uint8Array;
  /** For each term, the places in the order of those that use it. */
  private readonly users: number[][];
  /** By place in the order. */
  private readonly isStale: Uint8Array;

  /** At first only the terms without constants have values. */
  constructor(
    private readonly substitution: Substitution,
    termCount: number,
  ) {
    this.values = new Array(termCount).fill(false);
    this.users = new Array(termCount).fill(undefined);
    this.fixed = new Uint8Array(termCount);
    this.isStale = new Uint8Array(substitution.order.length);
    substitution.order.forEach((term, place) => {
      const parts = this.partsOf(term);
      this.users[term.id] = [];
      for (const { id } of parts) this.users[id].push(place);
      if (this.isFree(term) || !parts.every((part) => this.isFixed(part))) return;
      this.fixed[term.id] = 1;
      this.values[term.id] = this.evaluated(term);
    });
  }

  /** The arguments of an application, or the definition of a constant. */
  partsOf(term: Term): readonly Term[] {
    const definition = term.op === 'constant' && this.substitution.definitions.get(term);
    return definition ? [definition.value] : term.args;
  }

  isFree(term: Term): boolean {
    return term.op === 'constant' && !this.substitution.definitions.has(term);
  }

  isFixed({ id }: Term): boolean {
    return this.fixed[id] === 1;
  }

  readonly get = ({ id }: Term): Plain => this.values[id];

  /** Gives a term its first value. Precondition: its parts have theirs. */
  start(term: Term, valueOfConstant: (constant: Term) => Plain): void {
    if (!this.isFixed(term)) this.values[term.id] = this.isFree(term) ? valueOfConstant(term) : this.evaluated(term);
  }

  set(constant: Term, value: Plain): void {
    const { isStale } = this;
    this.changes = [];
    this.change(constant, value);
    this.work += isStale.length >> 12;
    for (let place = isStale.indexOf(1); place >= 0; place = isStale.indexOf(1, place)) {
      isStale[place] = 0;
      const term = this.substitution.order[place];
      this.change(term, this.evaluated(term));
    }
  }

  undo(): void {
    for (const [{ id }, value] of this.changes) this.values[id] = value;
  }

  private change(term: Term, value: Plain): void {
    if (this.values[term.id] === value) return;
    this.changes.push([term, this.values[term.id]]);
    this.values[term.id] = value;
    for (const place of this.users[term.id]) this.isStale[place] = 1;
  }

  private evaluated(term: Term): Plain {
    this.work += 1 + term.args.length / 8 + term.sort.width / BITS_PER_UNIT;
    if (term.op === 'constant') return this.get(this.partsOf(term)[0]);
    return (term.value ?? applyOperator(term, term.args.map(this.get))) as Plain;
  }
}
