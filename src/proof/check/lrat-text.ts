// Text LRAT: `ID LITERALS 0 HINTS 0` adds a clause, and `ID d IDS 0` deletes some.

import { quote } from '../../base/errors.js';
import type { Formula } from '../../cnf/formula.js';
import { LratChecker, Rejection } from './lrat-checker.js';

type Expecting = 'id' | 'literals' | 'hints' | 'deletions';

const ONLY_LRAT = 'spinsat checks text LRAT, not DRAT or binary proofs';

/** Feeds the tokens of a proof to the checker. Whatever follows the empty clause is ignored. */
export class LratText {
  readonly kind = 'proof';
  private readonly checker: LratChecker;
  private expecting: Expecting = 'id';
  private id = 0;
  private step = new Int32Array(1024);
  private size = 0;
  private hintsStart = 0;
  private line = 0;

  constructor(formula: Formula) {
    this.checker = new LratChecker(formula);
  }

  get complete(): boolean {
    return this.checker.refuted;
  }

  integer(value: number, line: number): void {
    if (this.expecting === 'id') {
      if (value < 0) throw new Rejection(`${value} is not a clause number; ${ONLY_LRAT}`);
      this.id = value;
      this.size = 0;
      this.line = line;
      this.expecting = 'literals';
    } else if (value !== 0) {
      this.append(value);
    } else if (this.expecting === 'literals') {
      this.hintsStart = this.size;
      this.expecting = 'hints';
    } else {
      this.closeStep(line);
    }
  }

  word(text: string): boolean {
    if (text === 'd' && this.expecting === 'literals' && this.size === 0) {
      this.expecting = 'deletions';
      return false;
    }
    if (/^-?[1-9]\d*$/.test(text)) throw new Rejection(`${quote(text)} is above the limit of ${2 ** 31 - 1}`);
    if (text.startsWith('{')) throw new Rejection('this is JSON; check takes the output of a run without --json');
    throw new Rejection(`expected a number but found ${quote(text)}; ${ONLY_LRAT}`);
  }

  end(): void {
    if (this.complete) return;
    const place = this.expecting === 'id' ? 'without the empty clause' : 'in the middle of a step';
    throw new Rejection(`the proof ends ${place}; it may be cut short`);
  }

  private closeStep(line: number): void {
    try {
      if (this.expecting === 'deletions') this.checker.delete(this.step, 0, this.size);
      else this.checker.add(this.id, this.step, 0, this.hintsStart, this.size);
    } catch (error) {
      // Read as LRAT, a DRAT proof has steps of two lines each.
      if (error instanceof Rejection && line > this.line) error.message += `; ${ONLY_LRAT}`;
      throw error;
    }
    this.expecting = 'id';
  }

  private append(value: number): void {
    if (this.size === this.step.length) {
      const longer = new Int32Array(2 * this.size);
      longer.set(this.step);
      this.step = longer;
    }
    this.step[this.size++] = value;
  }
}
