// Recognises the files of knowledge compilers. They hold no clauses, so only `count` and `enumerate` read them.

import type { CompiledFormat, RefusedFormat } from './format.js';
import { opensWith } from './sample.js';

function compiled(kind: CompiledFormat, name: string, pattern: RegExp): RefusedFormat {
  const advice = 'only count and enumerate read compiled files, and in the API readCompiled does';
  return { name, recognises: (sample) => opensWith(sample, pattern), advice, compiled: kind };
}

export const COMPILED_FORMATS: readonly RefusedFormat[] = [
  compiled('c2d', 'a compiled formula in NNF', /^nnf( \d+){3}/),
  // A FRAT proof may open with the same line, but its second line is no node of d4.
  compiled('d4', "a compiled formula in d4's NNF", /^[oatf] 1 0(\n[oatf] \d+ 0(\n|$)|$)/),
  compiled('dddmp', 'a BDD in DDDMP', /^(#.*\n)*\.ver DDDMP/),
];
