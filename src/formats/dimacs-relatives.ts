// The formats that borrow the look of DIMACS CNF and mean something else.

import { USE_OPTIMIZE } from '../cnf/header.js';
import { READS_CNF, type RefusedFormat } from './format.js';
import { opensWith, type Sample } from './sample.js';

const HEADER_ADVICE = `${READS_CNF}, and expected the header "p cnf VARIABLES CLAUSES"`;

function byHeader(name: string, ...kinds: string[]): RefusedFormat {
  const recognises = ({ lines }: Sample): boolean =>
    lines[0]?.[0].toLowerCase() === 'p' && kinds.includes(lines[0][1]?.toLowerCase());
  return { name, recognises, advice: HEADER_ADVICE };
}

export const DIMACS_RELATIVES: readonly RefusedFormat[] = [
  {
    name: 'a quantified formula in QDIMACS (QBF) or a relative of it',
    recognises: (sample) => opensWith(sample, /^p cnf .*\n[ae] /i),
    advice: `${READS_CNF}, which has no quantifiers`,
  },
  byHeader('incremental CNF (iCNF)', 'inccnf', 'icnf'),
  byHeader('a graph in the DIMACS format', ...'edge edges col sp max min tw td asn ds'.split(' ')),
  { ...byHeader('a QUBO in the format of qbsolv', 'qubo'), advice: USE_OPTIMIZE, problemFormats: ['qubo'] },
  byHeader('CNF with cardinality constraints (KNF or CNF+)', 'knf', 'cnf+'),
  byHeader('group-oriented CNF (GCNF)', 'gcnf'),
  byHeader('a formula in disjunctive normal form (DNF)', 'dnf'),
  byHeader('a formula in the DIMACS SAT format, which is not clausal', 'sat', 'sate', 'satx', 'satex', 'noncnf'),
];
