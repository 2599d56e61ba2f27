// Word-level rewriting of sums and products. Each gets a polynomial as its normal form, and terms with the same polynomial
// share their gates. The gates are built only when some bit is needed, and either from the polynomial or as the script
// wrote the term, whichever is cheaper. So multiplying out never makes the circuit larger, nor undoes its sharing.
//
// The words of the polynomials are identified by their bits. Extractions, concatenations, shifts by constants and bitwise
// functions thus need no rules here: the circuit's structural hashing has normalised them already.

import type { Task } from '../../base/task.js';
import { FALSE, isNegated, not, type Signal, TRUE } from '../../circuit/circuit.js';
import { BitHeap } from './bit-heap.js';
import { type Bits, bitsOfValue, type Gates, valueOfBits } from './gates.js';
import {
  constant,
  constantOf,
  isSmall,
  keyOf,
  multiplied,
  normalised,
  type Polynomial,
  scaled,
  variable,
} from './polynomial.js';

type Summand = readonly [coefficient: bigint, word: Word];

/** The value of a term. Until it has bits, it has summands or factors from which to build them. */
export interface Word {
  readonly width: number;
  bits?: Bits;
  form?: Polynomial;
  readonly summands?: readonly Summand[];
  readonly factors?: readonly [Word, Word];
  /** A sum that is used more than once is built by itself, and not merged into the sums that use it. */
  isShared?: boolean;
}

export const wordOf = (bits: Bits): Word => ({ width: bits.length, bits });

/** The number of additions that a polynomial takes. A multiplication counts as `width` of them. */
function costOf(polynomial: Polynomial, width: number): number {
  return polynomial.reduce((cost, { factors: { length } }) => cost + (length === 0 ? 0 : 1 + (length - 1) * width), 0);
}

export class Ring {
  /** The words of the polynomials, by their numbers. */
  private readonly variables: Word[] = [];
  private readonly byBits = new Map<string, Polynomial>();
  private readonly byForm = new Map<string, Word>();
  private readonly equations = new Map<string, Signal>();

  constructor(private readonly gates: Gates) {}

  value(value: bigint, width: number): Word {
    return { width, bits: bitsOfValue(value, width), form: constant(value) };
  }

  sum(summands: readonly Summand[]): Word {
    const { width } = summands[0][1];
    const form = this.combined(summands, width);
    return this.interned({ width, summands }, isSmall(form) ? form : undefined);
  }

  product(a: Word, b: Word): Word {
    const [first, second] = [this.formOf(a), this.formOf(b)];
    const [left, right] = [constantOf(first), constantOf(second)];
    if (left !== undefined) return this.sum([[left, b]]);
    if (right !== undefined) return this.sum([[right, a]]);
    return this.interned({ width: a.width, factors: [a, b] }, multiplied(first, second, a.width));
  }

  /** A remainder has gates of its own, but its polynomial says that it is dividend - quotient * divisor. */
  remainder(bits: Bits, dividend: Word, quotient: Bits, divisor: Word): Word {
    const width = bits.length;
    const product = multiplied(this.formOf(wordOf(quotient)), this.formOf(divisor), width);
    const form = product && normalised([...this.formOf(dividend), ...scaled(product, -1n)], width);
    if (form === undefined || !isSmall(form) || valueOfBits(bits) !== undefined) return wordOf(bits);
    const word = this.interned({ width, bits }, form);
    word.bits ??= bits;
    return word;
  }

  *equal(a: Word, b: Word): Task<Signal> {
    const { width } = a;
    if (a.bits && b.bits && !a.form?.at(-1)?.factors.length && !b.form?.at(-1)?.factors.length)
      return this.gates.equalSums(a.bits, b.bits);
    const [left, right] = [this.formOf(a), this.formOf(b)];
    const difference = normalised([...left, ...scaled(right, -1n)], width);
    if (constantOf(difference) !== undefined) return difference.length === 0 ? TRUE : FALSE;
    const opposite = normalised(scaled(difference, -1n), width);
    const [key] = [keyOf(difference, width), keyOf(opposite, width)].sort();
    const known = this.equations.get(key);
    if (known !== undefined) return known;
    const hasCancelled = costOf(difference, width) < costOf(left, width) + costOf(right, width);
    const sides = hasCancelled && costOf(difference, width) <= this.costAsWritten(a) + this.costAsWritten(b);
    const [first, second] = sides ? this.sidesOf(difference, width) : [a, b];
    const signal = this.gates.equalSums(yield* this.bitsOf(first), yield* this.bitsOf(second));
    this.equations.set(key, signal);
    return signal;
  }

  *bitsOf(root: Word): Task<Bits> {
    for (const stack = [root]; stack.length > 0; ) {
      const word = stack[stack.length - 1];
      const parts = word.bits ? [] : (word.factors ?? this.flattened(word).map(([, part]) => part));
      const isByForm = !word.bits && this.isCheaperByForm(word);
      const needed = isByForm ? this.variablesOf(word.form as Polynomial) : parts;
      const waiting = stack.length;
      for (const part of needed) if (!part.bits) stack.push(part);
      if (stack.length > waiting) continue;
      stack.pop();
      if (word.bits) continue;
      this.gates.store(word.width);
      word.bits = isByForm ? this.builtByForm(word.form as Polynomial, word.width) : this.builtAsWritten(word);
      const key = word.bits.join();
      if (word.form && !this.byBits.has(key)) this.byBits.set(key, word.form);
      yield;
    }
    return root.bits as Bits;
  }

  private combined(summands: readonly Summand[], width: number): Polynomial {
    return normalised(
      summands.flatMap(([coefficient, word]) => scaled(this.formOf(word), coefficient)),
      width,
    );
  }

  private formOf(word: Word): Polynomial {
    word.form ??= this.formOfBits(word.bits as Bits);
    return word.form;
  }

  /** Of a word and its complement, only one becomes a variable: not x is -x - 1. */
  private formOfBits(bits: Bits): Polynomial {
    const value = valueOfBits(bits);
    if (value !== undefined) return constant(value);
    const [key, complement] = [bits.join(), bits.map(not)];
    const known = this.byBits.get(key);
    if (known !== undefined) return known;
    const isComplement = this.byBits.has(complement.join()) || bits.every(isNegated);
    const form = isComplement
      ? normalised(scaled([...constant(1n), ...this.formOfBits(complement)], -1n), bits.length)
      : this.newVariable(wordOf(bits));
    this.byBits.set(key, form);
    return form;
  }

  private newVariable(word: Word): Polynomial {
    word.form = variable(this.variables.push(word) - 1);
    word.isShared = true;
    this.byForm.set(keyOf(word.form, word.width), word);
    return word.form;
  }

  /** The one word that has this polynomial. Without a polynomial, the word becomes a variable. */
  private interned(word: Word, form: Polynomial | undefined): Word {
    if (form === undefined) {
      this.newVariable(word);
      return word;
    }
    const [value, key] = [constantOf(form), keyOf(form, word.width)];
    if (value !== undefined) return this.value(value, word.width);
    const known = this.byForm.get(key);
    if (known === undefined) this.byForm.set(key, Object.assign(word, { form }));
    else known.isShared = true;
    return known ?? word;
  }

  /** Two words that are equal exactly if the polynomial is 0. Neither has a negative coefficient. */
  private sidesOf(polynomial: Polynomial, width: number): Word[] {
    const isLeft = ({ factors, coefficient }: Polynomial[number]): boolean =>
      factors.length > 0 && BigInt.asIntN(width, coefficient) > 0n;
    const right = polynomial.filter((monomial) => !isLeft(monomial));
    const sides = [polynomial.filter(isLeft), normalised(scaled(right, -1n), width)];
    return sides.map((form) => this.interned({ width }, form));
  }

  private variablesOf(polynomial: Polynomial): Word[] {
    return polynomial.flatMap(({ factors }) => factors.map((factor) => this.variables[factor]));
  }

  /** The summands of a sum, in which each sum that has no other use is replaced by its own. */
  private flattened(sum: Word): Summand[] {
    const [pending, summands] = [[...(sum.summands ?? [])], [] as Summand[]];
    for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
      const [coefficient, word] = [BigInt.asUintN(sum.width, next[0]), next[1]];
      if (word.bits || word.isShared || !word.summands) summands.push([coefficient, word]);
      else for (const [inner, part] of word.summands) pending.push([coefficient * inner, part]);
    }
    return summands;
  }

  private costAsWritten(word: Word): number {
    if (word.bits) return 1;
    const costOfPart = (part: Word): number => (part.bits || part.isShared || !part.factors ? 1 : 1 + word.width);
    if (word.factors) return word.width - 1 + costOfPart(word.factors[0]) + costOfPart(word.factors[1]);
    const variables = this.flattened(word).filter(([, part]) => constantOf(this.formOf(part)) === undefined);
    return variables.reduce((cost, [, part]) => cost + costOfPart(part), 0);
  }

  private isCheaperByForm(word: Word): boolean {
    if (!word.summands && !word.factors) return true;
    const form = this.formOf(word);
    return !this.variablesOf(form).includes(word) && costOf(form, word.width) <= this.costAsWritten(word);
  }

  private builtByForm(form: Polynomial, width: number): Bits {
    const heap = new BitHeap(this.gates, width);
    for (const { factors, coefficient } of form) {
      const words = factors.map((factor) => this.variables[factor].bits as Bits);
      if (words.length === 0) heap.addValue(coefficient);
      else heap.addMultiple(words.reduce(this.times), coefficient);
    }
    return heap.sum();
  }

  private builtAsWritten(word: Word): Bits {
    if (word.factors) return this.times(word.factors[0].bits as Bits, word.factors[1].bits as Bits);
    const heap = new BitHeap(this.gates, word.width);
    for (const [coefficient, part] of this.flattened(word)) heap.addMultiple(part.bits as Bits, coefficient);
    return heap.sum();
  }

  private readonly times = (a: Bits, b: Bits): Bits => new BitHeap(this.gates, a.length).addProduct(a, b).sum();
}
