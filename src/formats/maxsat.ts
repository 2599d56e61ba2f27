// Recognises MaxSAT input in both dialects of WCNF. Up to 2021 a file has the header "p wcnf". Since 2022 it has none: a
// hard clause starts with "h", and a soft one with its weight. Two cases cannot be told from the beginning of a file, so
// the reader of CNF refuses them at its end: "p wcnf" with two counts, which model counters use too, and a file of only
// soft clauses with small weights.

import { LIMITS } from '../cnf/formula.js';
import { MAXSAT, USE_OPTIMIZE } from '../cnf/header.js';
import { OPTIMIZE_OR_ADD_HEADER } from '../cnf/headerless.js';
import type { RefusedFormat } from './format.js';
import { opensWith, type Sample } from './sample.js';

const isWeightedClause = (words: readonly string[]): boolean =>
  /^(h|[1-9]\d*|\d*\.\d+)$/.test(words[0]) && words.length > 1 && words.at(-1) === '0';

function isHeaderless({ name, lines, comments }: Sample): boolean {
  if (lines.length === 0 || !lines.every(isWeightedClause)) return false;
  const isNoLiteral = (word: string): boolean => !/^\d+$/.test(word) || Number(word) > LIMITS.variables;
  return (
    /\.wcnf(\.\w+)?$/i.test(name) || /nsofts|wcnf|maxsat/i.test(comments) || lines.some(([first]) => isNoLiteral(first))
  );
}

export const MAXSAT_FORMATS: readonly RefusedFormat[] = [
  {
    name: MAXSAT,
    recognises: (sample) => opensWith(sample, /^(p wcnf \S+ \S+ \S|p pwcnf \S+ \S+ \S+ \S|h -?\d)/i),
    advice: USE_OPTIMIZE,
    problemFormats: ['wcnf'],
  },
  { name: MAXSAT, recognises: isHeaderless, advice: OPTIMIZE_OR_ADD_HEADER, problemFormats: ['wcnf'] },
];
