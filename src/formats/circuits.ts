// Recognises Boolean formulas and AIGER. Their readers are loaded only when such a file comes.

import { Pacer } from '../base/task.js';
import { wholeInput } from '../base/whole-input.js';
import { CIRCUIT_LIMITS } from '../circuit/circuit.js';
import type { ReadableFormat } from './format.js';
import { opensWith, type Sample } from './sample.js';

export const AIGER: ReadableFormat = {
  name: 'a circuit in AIGER',
  extensions: ['aag', 'aig'],
  hasOutputs: true,
  recognises: (sample) => opensWith(sample, /^a[ai]g( \d|$)/),
  async read(chunks, options, signal) {
    const { formulaOfAiger } = await import('../circuit/read.js');
    return formulaOfAiger(await wholeInput(chunks, options.name ?? 'input', CIRCUIT_LIMITS.bytes, signal), options);
  },
};

const FORMULA_FILE = /\.(form|boole)(\.(gz|xz|bz2|lzma))?$/i;
const FORMULA_START = /^((%|--).*\n)*[!~(\s-]*[a-z_][\w.[\]$@-]*[)\s]*(&|\||\^|<-|->|\?)/i;
/** Without the parenthesis, this would be the first line of many files of settings. */
const EQUATION_START = /^[!~-]*\([!~(\s-]*[a-z_][\w.[\]$@-]* ?= ?[!~(a-z_-]/i;

/** The sample leaves out lines that begin with "c", as comments of DIMACS. But without numbers, the file is no DIMACS. */
function looksLikeFormula({ text, bytes, opensWithIntegers }: Sample): boolean {
  if (opensWithIntegers) return false;
  if (FORMULA_START.test(text) || EQUATION_START.test(text)) return true;
  return !/^(-?\d|p )/m.test(text) && FORMULA_START.test(String.fromCharCode(...bytes));
}

export const BOOLEAN_FORMULA: ReadableFormat = {
  name: 'a Boolean formula',
  extensions: ['form', 'boole'],
  hasOutputs: true,
  recognises: looksLikeFormula,
  async read(chunks, options, signal) {
    const { formulaOfText } = await import('../circuit/read.js');
    const bytes = await wholeInput(chunks, options.name ?? 'input', CIRCUIT_LIMITS.bytes, signal);
    return new Pacer(signal).finish(formulaOfText(bytes, options));
  },
};

/** A formula can begin like many other languages, since any word may be a name. So the name of its file goes first. */
export const NAMED_FORMULA: ReadableFormat = {
  ...BOOLEAN_FORMULA,
  extensions: [],
  recognises: ({ name, text }) => FORMULA_FILE.test(name) && !/^(p cnf|a[ai]g) \d/i.test(text),
};
