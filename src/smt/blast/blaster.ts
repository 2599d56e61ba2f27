// Turns a script of bit vectors into a circuit, whose inputs are the bits of the declared constants. Every rewriting keeps
// the set of models, so the circuit can be counted as well as solved.
//
// operators.ts has the circuit of each operator, which it builds from gates.ts, bit-heap.ts and divider.ts. ring.ts
// normalises sums, products and equations by the polynomials of polynomial.ts. narrowing.ts uses the ranges of constants.
// adders.ts compares sums bit by bit, and implied.ts simplifies the finished circuit.

import type { Task } from '../../base/task.js';
import { FALSE, type Signal } from '../../circuit/circuit.js';
import { type Substitution, substitutionFor } from '../conjuncts.js';
import type { Model } from '../model.js';
import { printSymbol } from '../print.js';
import type { Script } from '../script.js';
import { BOOL } from '../sorts.js';
import type { Term } from '../terms.js';
import { divide, divideSigned } from './divider.js';
import { type Bits, bitsOfValue, Gates, valueOfBits } from './gates.js';
import { type Rooted, withImpliedValues } from './implied.js';
import { Narrowing } from './narrowing.js';
import { BIT_OPERATORS, type BitOperator } from './operators.js';
import { Ring, type Word, wordOf } from './ring.js';

/** A pause is due after terms with so many bits. */
const BITS_PER_PAUSE = 4096;

class Blaster {
  private readonly gates = new Gates();
  private readonly ring = new Ring(this.gates);
  private readonly inputs = new Map<Term, Bits>();
  private readonly words = new Map<Term, Word>();
  private readonly uses: Int32Array;
  private bitsSincePause = 0;

  constructor(private readonly script: Script) {
    this.uses = new Int32Array(script.terms.count);
  }

  *run({ definitions, others, order }: Substitution): Task<Rooted> {
    const { gates, words } = this;
    yield* this.declareInputs();
    for (const { args } of order) for (const { id } of args) this.uses[id]++;
    for (const term of order)
      if (term.op !== 'constant' && term.args.every((arg) => words.has(arg))) yield* this.blast(term);
    const narrowing = new Narrowing(others, (term) => this.knownValue(term));
    const replaced: Term[] = [];
    for (const term of order) {
      const [bits, definition] = [this.inputs.get(term), definitions.get(term)];
      if (bits === undefined) {
        if (!words.has(term)) yield* this.blast(term);
        continue;
      }
      const word = definition ? this.wordOf(definition.value) : wordOf(narrowing.narrowed(term, bits));
      word.isShared = true;
      words.set(term, word);
      if (word.bits !== bits) replaced.push(term);
    }
    const root = gates.all(others.map(({ term, holds }) => (this.wordOf(term).bits as Bits)[0] ^ +!holds));
    return root === FALSE ? { circuit: gates.finish(), root } : yield* this.finished(root, replaced);
  }

  /** The circuit that has no other model. */
  *only(model: Model): Task<Rooted> {
    const { gates } = this;
    yield* this.declareInputs();
    const equations = [...this.inputs.values()].map((bits, at) =>
      gates.equal(bits, bitsOfValue(BigInt(model[at] as bigint | boolean), bits.length)),
    );
    const root = gates.all(equations);
    return { circuit: gates.finish(), root };
  }

  /** Simplifies the circuit, and then says that each replaced constant equals the word that has stood for it. */
  private *finished(root: Signal, replaced: readonly Term[]): Task<Rooted> {
    const [inputs, signals] = [[] as Signal[], [] as Signal[]];
    for (const term of replaced) {
      for (const bit of this.inputs.get(term) as Bits) inputs.push(bit);
      for (const bit of yield* this.ring.bitsOf(this.wordOf(term))) signals.push(bit);
    }
    const simple = yield* withImpliedValues({ circuit: this.gates.finish(), root, signals });
    if (simple.root === FALSE || inputs.length === 0) return simple;
    const gates = new Gates(simple.circuit);
    const tied = gates.and(simple.root, gates.equal(inputs, simple.signals));
    return { circuit: gates.finish(), root: tied };
  }

  private *declareInputs(): Task<void> {
    const { gates } = this;
    // Each input also has a name, which takes as much memory as several gates.
    gates.store(3 * this.script.constants.reduce((bits, { sort }) => bits + sort.width, 0));
    for (const constant of this.script.constants) {
      const name = printSymbol(constant.name);
      const input = (_: unknown, at: number): Signal => gates.input(constant.sort === BOOL ? name : `${name}[${at}]`);
      this.inputs.set(constant, Array.from({ length: constant.sort.width }, input));
      yield;
    }
  }

  private wordOf(term: Term): Word {
    return this.words.get(term) as Word;
  }

  private knownValue(term: Term): bigint | undefined {
    const bits = this.words.get(term)?.bits;
    return bits && valueOfBits(bits);
  }

  private *blast(term: Term): Task<void> {
    const args = term.args.map((arg) => this.wordOf(arg));
    const word = this.rewritten(term, args) ?? (yield* this.built(term, args));
    if (this.uses[term.id] > 1) word.isShared = true;
    this.words.set(term, word);
    this.gates.store(word.bits?.length ?? 1);
    this.bitsSincePause += word.width;
    if (this.bitsSincePause < BITS_PER_PAUSE) return;
    this.bitsSincePause = 0;
    yield;
  }

  /** The word of a term that does not need the bits of its arguments. */
  private rewritten({ op, value, sort, args }: Term, [a, b, c]: readonly Word[]): Word | undefined {
    const { ring } = this;
    if (op === 'value') return ring.value(BigInt(value as bigint | boolean), sort.width);
    if (op === 'bvmul') return ring.product(a, b);
    if (op === 'bvneg') return ring.sum([[-1n, a]]);
    if (op === 'bvadd' || op === 'bvsub')
      return ring.sum([
        [1n, a],
        [op === 'bvadd' ? 1n : -1n, b],
      ]);
    if (op === 'bvnot' && !a.bits)
      return ring.sum([
        [-1n, a],
        [-1n, ring.value(1n, sort.width)],
      ]);
    if (op === 'bvshl') {
      const distance = this.knownValue(args[1]);
      if (distance !== undefined && distance < sort.width) return ring.sum([[1n << distance, a]]);
    }
    if (op !== 'ite') return undefined;
    const condition = this.knownValue(args[0]);
    if (b === c || condition === 1n) return b;
    return condition === 0n ? c : undefined;
  }

  private *built(term: Term, words: readonly Word[]): Task<Word> {
    const { gates, ring } = this;
    const { op } = term;
    if (op === '=' || op === 'bvcomp') return wordOf([yield* ring.equal(words[0], words[1])]);
    const args: Bits[] = [];
    for (const word of words) args.push(word.bits ?? (yield* ring.bitsOf(word)));
    if (op !== 'bvurem' && op !== 'bvsrem') return wordOf(BIT_OPERATORS[op as BitOperator](gates, args, term));
    const { quotient, remainder } = (op === 'bvurem' ? divide : divideSigned)(gates, args[0], args[1]);
    return ring.remainder(remainder, words[0], quotient, words[1]);
  }
}

/** The inputs are the constants in their order, each with its least significant bit first. `root` is true in the models. */
export function blast(script: Script, substitution = substitutionFor(script)): Task<Rooted> {
  return new Blaster(script).run(substitution);
}

/** A circuit with the same inputs as that of `blast`, and just this model. */
export function circuitOfModel(script: Script, model: Model): Task<Rooted> {
  return new Blaster(script).only(model);
}
