// Adds any number of words and products at once. Their bits are thrown into columns by weight, a "bit heap" as de Dinechin
// calls it, and full adders then reduce each column to one bit. Since a column is sorted first, the order of the summands
// does not matter: equal bits become a carry, and opposite bits a constant. A negative bit -b is written as (not b) - 1,
// after Baugh and Wooley, so subtraction, negative coefficients and sign extension cost no more gates than addition.

import { FALSE, not, type Signal, TRUE } from '../../circuit/circuit.js';
import { type Bits, bitsOfValue, type Gates } from './gates.js';

/** `signal * sign * 2^position`. */
interface Digit {
  readonly signal: Signal;
  readonly position: number;
  readonly sign: number;
}

/** A run of equal bits at the top of a word, from position k on, is worth -2^k. */
function digitsOf(bits: Bits): Digit[] {
  let top = bits.length - 1;
  while (top > 0 && bits[top - 1] === bits[top]) top--;
  const signAt = (position: number): number => (position === top && top < bits.length - 1 ? -1 : 1);
  return bits
    .slice(0, top + 1)
    .map((signal, position) => ({ signal, position, sign: signAt(position) }))
    .filter(({ signal }) => signal !== FALSE);
}

/** The binary digits, or Reitwiesner's non-adjacent form if that has fewer: 15 is 16 - 1. */
function digitsOfValue(value: bigint, width: number): Digit[] {
  if (value === 1n) return [{ signal: TRUE, position: 0, sign: 1 }];
  const bits = bitsOfValue(value, width);
  const [plain, signed] = [digitsOf(bits), [] as Digit[]];
  for (let position = 0, carry = 0; position < width; position++) {
    if (bits[position] === carry) continue;
    carry = bits[position + 1] ?? 0;
    signed.push({ signal: TRUE, position, sign: carry === 1 ? -1 : 1 });
  }
  return signed.length < plain.length ? signed : plain;
}

export class BitHeap {
  private readonly columns: Signal[][];
  /** For each column, the sum of its constant bits, which may be negative. */
  private readonly ones: number[];
  private size = 0;

  constructor(
    private readonly gates: Gates,
    private readonly width: number,
  ) {
    this.columns = Array.from({ length: width + 1 }, () => []);
    this.ones = new Array(width + 1).fill(0);
  }

  addValue(value: bigint): this {
    if (value !== 0n)
      for (const [position, bit] of bitsOfValue(value, this.width).entries()) this.ones[position] += bit;
    return this;
  }

  /** Precondition: 0 <= coefficient < 2^width. */
  addMultiple(bits: Bits, coefficient = 1n): this {
    return this.addDigits(digitsOfValue(coefficient, this.width), digitsOf(bits));
  }

  addProduct(a: Bits, b: Bits): this {
    return this.addDigits(digitsOf(b), digitsOf(a));
  }

  sum(): Bits {
    const { ones } = this;
    const bits: Signal[] = [];
    let carries: Signal[] = [];
    for (let position = 0; position < this.width; position++) {
      // Own bits and carries alternate, which for a product gives the rows of the usual array multiplier.
      const own = this.merged(position);
      const operands = own.slice(0, 1);
      for (let at = 0; at < Math.max(own.length - 1, carries.length); at++) {
        if (at + 1 < own.length) operands.push(own[at + 1]);
        if (at < carries.length) operands.push(carries[at]);
      }
      if (ones[position] & 1) operands.push(TRUE);
      ones[position + 1] += ones[position] >> 1;
      carries = [];
      bits.push(this.reduced(operands, position + 1 < this.width ? carries : undefined));
    }
    return bits;
  }

  private addDigits(rows: readonly Digit[], digits: readonly Digit[]): this {
    // Up to half of the partial products fall outside the word, and each of the others takes a full adder.
    this.size += (rows.length * digits.length) / 2;
    this.gates.expect(4 * this.size);
    for (const row of rows)
      for (const digit of digits) {
        const position = row.position + digit.position;
        if (position >= this.width) break;
        const [signal, sign] = [this.gates.and(row.signal, digit.signal), row.sign * digit.sign];
        if (signal <= TRUE) this.ones[position] += sign * signal;
        else {
          this.columns[position].push(sign < 0 ? not(signal) : signal);
          if (sign < 0) this.ones[position]--;
        }
      }
    return this;
  }

  private merged(position: number): Signal[] {
    const kept: Signal[] = [];
    for (const signal of this.columns[position].sort((a, b) => a - b)) {
      const last = kept.at(-1);
      if (last !== signal && last !== not(signal)) kept.push(signal);
      else if (kept.pop() === signal) this.columns[position + 1].push(signal);
      else this.ones[position]++;
    }
    return kept;
  }

  /** Returns the last bit of the operands' sum, and puts the carries into `carries`. */
  private reduced(operands: readonly Signal[], carries: Signal[] | undefined): Signal {
    const { gates } = this;
    let sum = operands[0] ?? FALSE;
    for (let at = 1; at < operands.length; at += 2) {
      const [b, c] = [operands[at], operands[at + 1] ?? FALSE];
      const a = sum;
      const carry = carries && gates.majority(a, b, c);
      if (carry !== undefined && carry !== FALSE) carries?.push(carry);
      sum = gates.xor(gates.xor(a, b), c);
      gates.adders.record({ operands: [a, b, c], sum, carry });
    }
    return sum;
  }
}
