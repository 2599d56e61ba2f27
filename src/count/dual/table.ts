// Counts the models of a residual circuit with few open inputs from its truth table, which is simulated 32 rows to a word.
// That ends the last levels of the search, where a decision would cost more than all the rows below it.

import { countBits } from '../../base/bits.js';
import type { TickBudget } from '../../base/budget.js';
import type { Task } from '../../base/task.js';
import { Kind, nodeOf, type Signal } from '../../circuit/circuit.js';
import { type Cone, OPEN, type Residual } from './residual.js';

/** The columns of the five inputs that vary within a word. */
const COLUMNS = [0xaaaaaaaa, 0xcccccccc, 0xf0f0f0f0, 0xff00ff00, 0xffff0000];
/** Each gate is simulated on a block of so many words at a time, unless all gates together would need more than `all`. */
const WORDS = { block: 64, all: 1 << 22 } as const;
const TICKS = { word: 0.4, gate: 4 } as const;

/** The shown inputs come first, and fill a word at least. */
export function tableInputs(shown: number, hidden: number): number {
  return Math.max(shown, COLUMNS.length) + hidden;
}

export function tableTicks(inputs: number, cone: Cone): number {
  return 2 ** (inputs - COLUMNS.length) * TICKS.word * cone.length;
}

export class TruthTable {
  /** For each node of the cone, twice the number of its block. Block 0 is the constant false. */
  private readonly blocks: Int32Array;
  private words = new Int32Array(0);
  private width = 1;

  constructor(
    private readonly residual: Residual,
    private readonly budget: TickBudget,
  ) {
    this.blocks = new Int32Array(residual.circuit.nodeCount);
  }

  /** The number of assignments of `shown` that some assignment of `hidden` makes a model. Both list nodes of the cone. */
  *count(cone: Cone, shown: readonly number[], hidden: readonly number[]): Task<number> {
    const wordCount = 2 ** (tableInputs(shown.length, hidden.length) - COLUMNS.length);
    const width = Math.min(wordCount, WORDS.block, 2 ** Math.max(0, Math.floor(Math.log2(WORDS.all / cone.length))));
    this.lay(cone, width);
    const projection = new Int32Array(wordCount >> hidden.length);
    const root = this.blockOf(this.residual.root);
    for (let first = 0; first < wordCount; first += width) {
      for (const [at, node] of shown.entries()) this.fill(node, at, first);
      for (const [at, node] of hidden.entries()) this.fill(node, tableInputs(shown.length, at), first);
      this.simulate(cone);
      for (let word = 0; word < width; word++)
        projection[(first + word) % projection.length] |= this.words[(root >> 1) * width + word] ^ -(root & 1);
      if (this.budget.spend(Math.ceil(cone.length * (TICKS.gate + TICKS.word * width)))) yield;
    }
    const rows = projection.reduce((sum, word) => sum + countBits(word), 0);
    return rows >> Math.max(0, COLUMNS.length - shown.length);
  }

  private lay(cone: Cone, width: number): void {
    this.width = width;
    if (this.words.length < (cone.length + 1) * width) this.words = new Int32Array((cone.length + 1) * width);
    this.words.fill(0, 0, width);
    for (let at = 0; at < cone.length; at++) this.blocks[cone[at]] = 2 * (at + 1);
  }

  /** Twice the number of the signal's block, plus 1 if the block is to be negated. */
  private blockOf(signal: Signal): number {
    const value = this.residual.valueOf(signal);
    return value === OPEN ? this.blocks[nodeOf(signal)] | (signal & 1) : value;
  }

  private fill(input: number, column: number, firstWord: number): void {
    const { words, width } = this;
    const start = (this.blocks[input] >> 1) * width;
    for (let word = 0; word < width; word++)
      words[start + word] =
        column < COLUMNS.length ? COLUMNS[column] : -(((firstWord + word) >> (column - COLUMNS.length)) & 1);
  }

  private simulate(cone: Cone): void {
    const { kinds, operands } = this.residual.circuit;
    for (let at = 0; at < cone.length; at++) {
      const gate = cone[at];
      if (kinds[gate] === Kind.input) continue;
      const a = this.blockOf(operands[3 * gate]);
      // The branch that a known condition does not take may have no block.
      const b = this.blockOf(operands[3 * gate + (kinds[gate] === Kind.ite && a === 0 ? 2 : 1)]);
      const target = (at + 1) * this.width;
      if (kinds[gate] === Kind.and) this.and(target, a, b);
      else if (kinds[gate] === Kind.xor) this.xor(target, a, b);
      else this.ite(target, a, b, a <= 1 ? b : this.blockOf(operands[3 * gate + 2]));
    }
  }

  private and(target: number, a: number, b: number): void {
    const { words, width } = this;
    const [first, second, firstMask, secondMask] = [(a >> 1) * width, (b >> 1) * width, -(a & 1), -(b & 1)];
    for (let word = 0; word < width; word++)
      words[target + word] = (words[first + word] ^ firstMask) & (words[second + word] ^ secondMask);
  }

  private xor(target: number, a: number, b: number): void {
    const { words, width } = this;
    const [first, second, mask] = [(a >> 1) * width, (b >> 1) * width, -((a ^ b) & 1)];
    for (let word = 0; word < width; word++) words[target + word] = words[first + word] ^ words[second + word] ^ mask;
  }

  private ite(target: number, a: number, b: number, c: number): void {
    const { words, width } = this;
    const [condition, high, low] = [(a >> 1) * width, (b >> 1) * width, (c >> 1) * width];
    for (let word = 0; word < width; word++) {
      const mask = words[condition + word] ^ -(a & 1);
      words[target + word] = (mask & (words[high + word] ^ -(b & 1))) | (~mask & (words[low + word] ^ -(c & 1)));
    }
  }
}
