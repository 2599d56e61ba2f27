// Recognises the formats of other solvers, and files that hold no formula at all, by how they begin.

import { COMPRESSIONS, compressionOf } from '../cnf/compression/formats.js';
import { USE_OPTIMIZE } from '../cnf/header.js';
import { READS_CNF, type RefusedFormat } from './format.js';
import { opensWith } from './sample.js';

const TAR_MAGIC = { at: 257, text: 'ustar' } as const;

function byText(name: string, pattern: RegExp, advice = READS_CNF): RefusedFormat {
  return { name, recognises: (sample) => opensWith(sample, pattern), advice };
}

export const ARCHIVES: readonly RefusedFormat[] = [
  {
    name: 'a tar archive',
    recognises: ({ bytes }) =>
      bytes.includes(0) && [...TAR_MAGIC.text].every((letter, at) => bytes[TAR_MAGIC.at + at] === letter.charCodeAt(0)),
    advice: 'unpack it first, and give one formula',
  },
  ...[...new Set(COMPRESSIONS.map(({ name }) => name))].map(
    (name): RefusedFormat => ({
      name: `${name} data`,
      recognises: ({ bytes }) => compressionOf(bytes)?.name === name,
      advice: 'unpack it first',
    }),
  ),
];

const ENCODE = `${READS_CNF}, so encode it as clauses first`;

const USE_REACH = '"spinsat reach" explores it, and "spinsat convert --unroll K" writes K steps of it as CNF';

export const OTHER_LANGUAGES: readonly RefusedFormat[] = [
  { name: 'a Boolean network', recognises: ({ name }) => /\.bnet(\.\w+)?$/i.test(name), advice: USE_REACH },
  byText(
    'pseudo-Boolean constraints in OPB',
    /^(\* #variable=|(\*.*\n)*(min:|max:|soft:|[+-]?\d+ \*? ?~?x\d+ ))/,
    ENCODE,
  ),
  byText('a circuit in BLIF', /^(#.*\n)*\.(model|inputs) /, ENCODE),
  byText('a circuit in the ISCAS bench format', /^(#.*\n)*INPUT ?\(/, ENCODE),
  byText('a circuit in BTOR2', /^(;.*\n)*\d+ sort /, ENCODE),
  byText('a quantified circuit in QCIR (QBF)', /^#QCIR/),
  byText('a problem in TPTP', /^(%.*\n)*(fof|tff|thf|include) ?\(/, ENCODE),
  byText('a model in FlatZinc or MiniZinc', /^(%.*\n)*(var|array|predicate|int:|include) /, ENCODE),
  byText(
    'a linear program in LP or MPS',
    /^([\\*].*\n)*((minimi|maximi)[sz]e\b|NAME.*\n(\*.*\n)*(ROWS|OBJSENSE))/i,
    ENCODE,
  ),
  byText('a Boolean network in the format of BoolNet', /^(#.*\n)*targets ?, ?f(actor|unction)s/i, USE_REACH),
  byText('a matrix in the Matrix Market format', /^%%MatrixMarket/i),
  byText('a graphical model in the UAI format', /^(MARKOV|BAYES)\b/),
  byText('a pointer of Git LFS', /^version \S+git-lfs/, '"git lfs pull" fetches the file itself'),
  byText('an HTML page', /^<(!doctype html|html)/i, 'a download may have gone wrong'),
  byText('a Petri net in PNML', /^(?=<)[\s\S]*<(\w+:)?pnml\b/, USE_REACH),
  byText('XML', /^<[?!a-z]/i),
  byText('a PDF document', /^%PDF-/),
  {
    ...byText(
      'a polynomial in the JSON of "spinsat convert"',
      /^(\/\/.*\n)*\{[\s\S]*"(spinsat-polynomial|terms|basis)"/,
      USE_OPTIMIZE,
    ),
    problemFormats: ['polynomial'],
  },
  byText('JSON', /^(\/\/.*\n)*(\{\s?["}]|\[\s?[-\d[\]{"])/, `${READS_CNF}; the API takes clauses as arrays`),
];
