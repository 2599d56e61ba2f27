// A formula may be the encoding of something else, such as a circuit. Its own variables are then the inputs of that
// source, in order, and all others are defined by them. Models are checked on the source and printed in its names.

import type { Formula, Written } from './formula.js';

export interface Source {
  /** Its size in words, such as "5 inputs, 6 gates". */
  readonly description: string;
  /** The name of each of the formula's own variables, from variable 1 on. No two are the same. */
  readonly names: readonly string[];
  /** Says why the source is not true under the model, or returns undefined if it is. It reads only own variables. */
  fault(model: Uint8Array): string | undefined;
  /** The model as JSON has it. By default it is true or false for each name. */
  values?(model: Uint8Array): Record<string, boolean | string>;
  /** The lines that `solve` prints for the model. By default they are `v` lines with the names. */
  lines?(model: Uint8Array): string[];
  /** The values of further terms that the input asks for, which JSON has as `values`. */
  requested?(model: Uint8Array): Record<string, boolean | string>;
  /** A cube as names with their values. By default each literal is one name. */
  cube?(literals: readonly number[]): [string, boolean | string][];
  /** Set if the clauses rest on something that nothing has checked, such as "the theory lemmas of Z3". */
  readonly trusts?: string;
  /** Like `fault`, for a solver's output that has a model as `lines` prints it. */
  answerFault?(chunks: AsyncIterable<Uint8Array>, name: string, signal?: AbortSignal): Promise<string | undefined>;
  /** Set for bit-blasted arithmetic. Its carries are encoded as majorities, and the portfolio lets CDCL go first. */
  readonly suitsCdcl?: boolean;
  /** Set if a method has found a model while the input was read. The clauses then only fix that model. */
  readonly solvedBy?: string;
  /** Comments that `solve` prints first. */
  readonly remarks?: readonly string[];
}

/** A source has functions, which cannot be sent to a thread. So it is kept beside its formula, and not in it. */
const sources = new WeakMap<Written, Source>();

export function sourceOf({ written }: Formula): Source | undefined {
  return written && sources.get(written);
}

/** Precondition: the formula has `written`, which says how many variables are its own. */
export function withSource(formula: Formula, source: Source): Formula {
  sources.set(formula.written as Written, source);
  return formula;
}

/** A name as one word of a `v` line. One that could be misread there becomes a JSON string of visible ASCII. */
export function wordOf(name: string): string {
  if (/^(?![-+"]|\d+$)[!-~]+$/.test(name)) return name;
  return JSON.stringify(name).replace(/[^!-~]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

const WORDS_PER_LINE = 12;

/** The `v` lines of a model, in names. */
export function namedValueLines(names: readonly string[], model: Uint8Array): string[] {
  const words = names.map((name, at) => `${model[at + 1] ? '' : '-'}${wordOf(name)}`);
  const lines: string[] = [];
  for (let at = 0; at < words.length; at += WORDS_PER_LINE) lines.push(words.slice(at, at + WORDS_PER_LINE).join(' '));
  return [...lines.slice(0, -1), [...lines.slice(-1), 0].join(' ')].map((line) => `v ${line}`);
}

/** The values of DIMACS literals, by name. */
export function valuesByName({ names }: Pick<Source, 'names'>, literals: readonly number[]): Record<string, boolean> {
  return Object.fromEntries(literals.map((literal) => [names[Math.abs(literal) - 1], literal > 0]));
}

/** The value of each of the source's inputs or constants. */
export function valuesOf(source: Source, model: Uint8Array): Record<string, boolean | string> {
  return source.values?.(model) ?? Object.fromEntries(source.names.map((name, at) => [name, model[at + 1] === 1]));
}
