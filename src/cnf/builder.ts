import { SpinsatError } from '../base/errors.js';
import type { Task } from '../base/task.js';
import { allocateFormula, type Formula } from './formula.js';

const SMALLEST_BLOCK = 1 << 12;
const LARGEST_BLOCK = 1 << 22;

/** Collects zero-terminated clauses in blocks, so that memory follows what has been read and nothing is moved twice. */
export class FormulaBuilder {
  /** Clauses that their 0 has closed. */
  clauseCount = 0;
  /** Literals so far, those of an open clause too. */
  literalCount = 0;
  /** Literals of the clause that is not closed yet. */
  openLength = 0;
  /** Closed clauses up to the last one that is not empty. */
  solidCount = 0;
  highestVariable = 0;
  private readonly blocks: Int32Array[] = [];
  private block = new Int32Array(SMALLEST_BLOCK);
  private used = 0;

  append(values: Int32Array): void {
    if (this.used + values.length > this.block.length) {
      this.blocks.push(this.block.subarray(0, this.used));
      this.block = new Int32Array(Math.max(values.length, Math.min(2 * this.block.length, LARGEST_BLOCK)));
      this.used = 0;
    }
    this.block.set(values, this.used);
    this.used += values.length;

    let { clauseCount, openLength, solidCount, highestVariable } = this;
    for (let i = 0; i < values.length; i++) {
      const value = values[i];
      if (value !== 0) {
        highestVariable = Math.max(highestVariable, Math.abs(value));
        openLength++;
        continue;
      }
      clauseCount++;
      if (openLength > 0) solidCount = clauseCount;
      openLength = 0;
    }
    this.literalCount += values.length - (clauseCount - this.clauseCount);
    this.clauseCount = clauseCount;
    this.openLength = openLength;
    this.solidCount = solidCount;
    this.highestVariable = highestVariable;
  }

  /** The formula of the first `clauseCount` clauses. Precondition: the closed clauses after them are empty. */
  *build(variableCount: number, clauseCount: number): Task<Formula> {
    if (clauseCount < this.solidCount) throw new SpinsatError('internal error: clauses would be lost');
    const formula = allocateFormula(variableCount, clauseCount, this.literalCount - this.openLength);
    const cursor = { clause: 0, literal: 0 };
    this.blocks.push(this.block.subarray(0, this.used));
    for (let block = this.blocks.shift(); block !== undefined; block = this.blocks.shift()) {
      splitInto(formula, block, cursor);
      yield;
    }
    return formula;
  }
}

function splitInto(formula: Formula, block: Int32Array, cursor: { clause: number; literal: number }): void {
  const { literals, clauseStart, clauseCount } = formula;
  let { clause, literal } = cursor;
  for (let i = 0; i < block.length && clause < clauseCount; i++) {
    if (block[i] === 0) clauseStart[++clause] = literal;
    else literals[literal++] = block[i];
  }
  cursor.clause = clause;
  cursor.literal = literal;
}
