// Writes a quantification into the kernel's tables by variable. Each has a number, under which the computed table
// remembers its results.

import { type Edge, XOR } from '../edges.js';
import type { Quantification } from '../types.js';
import type { Kernel } from './kernel.js';

export const nameClash = (): Error => new Error('a variable is renamed to one that the function depends on');

/** The kernel takes the number as a signed word, and would read a lower one as an edge. */
const LOWEST_NUMBER = -(2 ** 31);

export class QuantificationTables {
  private numbers = new WeakMap<Quantification, number>();
  private lastNumber = XOR;
  private loaded: Quantification | undefined;

  constructor(private readonly kernel: Kernel) {}

  /** Returns the third operand of the kernel's call. */
  load(quantification: Quantification): number {
    if (this.loaded !== quantification) {
      this.unload();
      this.write(quantification);
    }
    if (!this.numbers.has(quantification)) {
      if (this.lastNumber === LOWEST_NUMBER) this.forgetNumbers();
      this.numbers.set(quantification, --this.lastNumber);
    }
    return this.numbers.get(quantification) as number;
  }

  unload(): void {
    const { quantified, namesBefore, namesAfter } = this.kernel.tables;
    const { variables = [], before = [], after = [] } = this.loaded ?? {};
    for (const variable of variables) quantified[variable] = 0;
    for (const [from] of before) namesBefore[from] = from;
    for (const [from] of after) namesAfter[from] = from;
    this.loaded = undefined;
  }

  /** Returns the result of an operation, unless its renaming broke the order. */
  checked(edge: Edge): Edge {
    if (this.kernel.code.namesClash.value) throw nameClash();
    return edge;
  }

  private forgetNumbers(): void {
    this.numbers = new WeakMap();
    this.lastNumber = XOR;
    this.kernel.tables.results.fill(0);
  }

  private write(quantification: Quantification): void {
    const { quantified, namesBefore, namesAfter, levels } = this.kernel.tables;
    const { variables, before = [], after = [] } = quantification;
    let lastLevel = -1;
    for (const variable of variables) {
      quantified[variable] = 1;
      lastLevel = Math.max(lastLevel, levels[variable]);
    }
    for (const [renaming, names] of [[before, namesBefore] as const, [after, namesAfter] as const]) {
      for (const [from, to] of renaming) {
        if (Math.abs(levels[from] - levels[to]) !== 1) throw new Error(`variables ${from} and ${to} are no neighbours`);
        names[from] = to;
        lastLevel = Math.max(lastLevel, levels[from], levels[to]);
      }
    }
    this.kernel.code.lastLevel.value = lastLevel;
    this.kernel.code.isSymmetric.value = Number(before.length === 0);
    this.loaded = quantification;
  }
}
