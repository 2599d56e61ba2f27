// Shows that two sums are equal although their adders are arranged differently, which takes clauses exponentially long.
// Each full adder obeys a linear law: sum = a + b + c - 2 carry. The difference of two words is a linear form in their
// bits. Replacing the latest sum in it by its law, again and again, makes the carries cancel, and leaves a constant if both
// words add up the same bits. This is the linear part of the backward rewriting by which Ciesielski and others verify
// multipliers. It works on bits, so it sees through the extractions, masks and shifts that hide a sum from ring.ts.

import { isNegated, nodeOf, type Signal } from '../../circuit/circuit.js';

interface Adder {
  readonly operands: readonly Signal[];
  readonly sum: Signal;
  /** The adders of a word's highest column have none, so their law holds only modulo 2. */
  readonly carry: Signal | undefined;
}

/** All comparisons together may use each adder so often on average, which keeps their time linear. */
const USES_PER_ADDER = 4;
/** A form with more nodes is given up. */
const MOST_NODES = 4096;

/** A sum of multiples of nodes, modulo 2^width. Node 0 stands for the number 1. */
class LinearForm {
  /** In ascending order. */
  readonly nodes: number[] = [];
  private readonly coefficients = new Map<number, bigint>();

  constructor(private readonly width: number) {}

  add(signal: Signal, coefficient: bigint): void {
    if (isNegated(signal)) this.addNode(0, coefficient);
    if (nodeOf(signal) > 0) this.addNode(nodeOf(signal), isNegated(signal) ? -coefficient : coefficient);
  }

  /** Takes the latest node out, and returns it with its coefficient. */
  pop(): [number, bigint] {
    const node = this.nodes.pop() ?? 0;
    const coefficient = BigInt.asUintN(this.width, this.coefficients.get(node) ?? 0n);
    this.coefficients.delete(node);
    return [node, coefficient];
  }

  private addNode(node: number, coefficient: bigint): void {
    const before = this.coefficients.get(node);
    this.coefficients.set(node, (before ?? 0n) + coefficient);
    if (before === undefined) this.nodes.splice(this.nodes.findLastIndex((other) => other < node) + 1, 0, node);
  }
}

export class Adders {
  private readonly bySum = new Map<number, Adder>();
  private budget = 0;

  record(adder: Adder): void {
    const node = nodeOf(adder.sum);
    if (adder.operands.some((operand) => nodeOf(operand) >= node) || this.bySum.get(node)?.carry !== undefined) return;
    this.bySum.set(node, adder);
    this.budget += USES_PER_ADDER;
  }

  /** Returns undefined unless the laws of the adders show that the words are always equal, or never. */
  areEqual(a: readonly Signal[], b: readonly Signal[]): boolean | undefined {
    const hasSum = (bits: readonly Signal[]): boolean => bits.some((bit) => this.bySum.has(nodeOf(bit)));
    if (2 * a.length > MOST_NODES || !hasSum(a) || !hasSum(b)) return undefined;
    const form = new LinearForm(a.length);
    for (const [at, bit] of a.entries()) {
      form.add(bit, 1n << BigInt(at));
      form.add(b[at], -1n << BigInt(at));
    }
    while (form.nodes.length <= MOST_NODES) {
      const [node, coefficient] = form.pop();
      if (node === 0) return coefficient === 0n;
      if (coefficient === 0n) continue;
      const adder = this.bySum.get(node);
      if (adder === undefined || this.budget <= 0) return undefined;
      if (adder.carry === undefined && coefficient !== 1n << BigInt(a.length - 1)) return undefined;
      this.budget--;
      // The node is the sum, or 1 minus the sum.
      const factor = isNegated(adder.sum) ? -coefficient : coefficient;
      form.add(adder.sum & 1, coefficient);
      for (const operand of adder.operands) form.add(operand, factor);
      if (adder.carry !== undefined) form.add(adder.carry, -2n * factor);
    }
    return undefined;
  }
}
