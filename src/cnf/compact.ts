// Engines keep arrays by variable. A header that claims millions of variables, or one clause that names variable
// 50,000,000, must not cost that much memory, so engines get the formula without the unused numbers.

import type { Formula } from './formula.js';
import type { Model } from './model.js';

export class Compaction {
  /** The same clauses in the same order, over no more variables than they need. */
  readonly formula: Formula;
  /** The input's number of each variable; absent where the numbers are unchanged. */
  private readonly inputVariable: Int32Array | undefined;

  constructor(readonly input: Formula) {
    const { literals } = input;
    let highest = 0;
    for (let at = 0; at < literals.length; at++) highest = Math.max(highest, Math.abs(literals[at]));
    this.formula = { ...input, variableCount: highest };
    if (highest <= literals.length) return;

    const used = distinctVariables(literals);
    const renumbered = literals.map((literal) => Math.sign(literal) * positionIn(used, Math.abs(literal)));
    this.formula = { ...input, variableCount: used.length - 1, literals: renumbered };
    this.inputVariable = used;
  }

  /** Whether `inputLiteral` changes any literal. */
  get renumbers(): boolean {
    return this.inputVariable !== undefined || this.formula.variableCount !== this.input.variableCount;
  }

  /** A literal in the input's numbering. A proof's extension variables go above all the input's variables. */
  inputLiteral(literal: number): number {
    const variable = Math.abs(literal);
    const extension = variable - this.formula.variableCount;
    const restored =
      extension > 0 ? this.input.variableCount + extension : (this.inputVariable?.[variable] ?? variable);
    return literal < 0 ? -restored : restored;
  }

  /** A model of the input. Variables in no clause are false. */
  inputModel(model: Model): Model {
    const restored = new Uint8Array(this.input.variableCount + 1);
    for (let variable = 1; variable <= this.formula.variableCount; variable++) {
      restored[this.inputLiteral(variable)] = model[variable];
    }
    return restored;
  }
}

/** 0 and then the variables of `literals`, ascending. */
function distinctVariables(literals: Int32Array): Int32Array {
  const variables = new Int32Array(literals.length + 1);
  variables.set(literals.map(Math.abs));
  return variables.sort().filter((variable, index) => index === 0 || variable !== variables[index - 1]);
}

function positionIn(sorted: Int32Array, value: number): number {
  let low = 0;
  let high = sorted.length - 1;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (sorted[middle] < value) low = middle + 1;
    else high = middle;
  }
  return low;
}
