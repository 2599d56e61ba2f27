// Recognises SMT-LIB. Its reader is loaded only when such a file comes.

import type { ReadableFormat } from './format.js';
import { opensWith } from './sample.js';

const SCRIPT_FILE = /\.smt2(\.(gz|xz|bz2|lzma))?$/i;
/** A command, or a long run of comments in which the sample ends. */
const SCRIPT_START =
  /^(;.*\n)*(\(\s?((set|declare|define|get|check|reset)-[a-z]|(assert|benchmark|push|echo)\s?[("]|(assert|benchmark|push) \w)|;.*$)/;

export const SMT_LIB: ReadableFormat = {
  name: 'an SMT-LIB script',
  extensions: ['smt2'],
  recognises: (sample) => SCRIPT_FILE.test(sample.name) || opensWith(sample, SCRIPT_START),
  async read(chunks, options, signal) {
    const { readSmtFormula } = await import('../smt/formula.js');
    return readSmtFormula(chunks, options, signal);
  },
};
