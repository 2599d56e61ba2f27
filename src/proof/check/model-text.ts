// A solver's output in the competition format: `s SATISFIABLE`, and `v` lines that end in 0.

import { quote } from '../../base/errors.js';
import type { Formula } from '../../cnf/formula.js';
import { type Model, modelFault } from '../../cnf/model.js';
import { Rejection } from './lrat-checker.js';

const UNASSIGNED = 2;

export class ModelText {
  line = 1;
  readonly complete = false;
  readonly isInStep = false;
  private readonly model: Model;
  private closed = false;

  constructor(private readonly formula: Formula) {
    this.model = new Uint8Array(formula.variableCount + 1).fill(UNASSIGNED);
  }

  /** Whether a certificate that starts with this word is a solver's output. MiniSat's result files start with SAT. */
  static opensWith(word: string): boolean {
    return /^(s|v|SAT|UNSAT)$/i.test(word);
  }

  integers(values: Int32Array, lines: Float64Array, count: number): void {
    for (let i = 0; i < count; i++) {
      this.line = lines[i];
      this.integer(values[i]);
    }
  }

  integer(literal: number): void {
    const variable = Math.abs(literal);
    const value = literal > 0 ? 1 : 0;
    if (this.closed) throw new Rejection('values follow the 0 that ends the model');
    if (variable > this.formula.variableCount) {
      throw new Rejection(`the model names variable ${variable}, but the formula has ${this.formula.variableCount}`);
    }
    if (literal === 0) this.closed = true;
    else if (this.model[variable] === 1 - value) throw new Rejection(`variable ${variable} is both true and false`);
    else this.model[variable] = value;
  }

  word(text: string, _line: number, opensLine: boolean): boolean {
    if ((opensLine && /^[sv]$/i.test(text)) || /^SAT(ISFIABLE)?$/i.test(text)) return false;
    if (/^(UNSAT(ISFIABLE)?|UNKNOWN)$/i.test(text)) {
      throw new Rejection(`the solver answered ${text}, so there is no model; a proof certifies unsatisfiability`);
    }
    throw new Rejection(`expected a literal but found ${quote(text)}`);
  }

  end(): void {
    if (!this.closed) throw new Rejection('the model has no closing 0; it may be cut short');
    const fault = modelFault(this.formula, this.model);
    if (fault !== undefined) throw new Rejection(fault);
  }
}
