// Recognises proofs and solvers' answers that are given in the place of a formula, as happens when two arguments are
// swapped. Several of them would read as CNF without a header.

import { ADD_HEADER } from '../cnf/headerless.js';
import { APPROXIMATE_MAGIC, PACKED_MAGIC } from '../proof/formats.js';
import type { RefusedFormat } from './format.js';
import { opensWith, type Sample } from './sample.js';

const ORDER = 'the formula comes first, as in "spinsat check FORMULA CERTIFICATE"';

function certificate(name: string, recognises: (sample: Sample) => boolean): RefusedFormat {
  return { name, recognises, advice: ORDER };
}

/** Each line is a rising clause number, a clause, and hints that name earlier clauses. A definition has no hints. */
function isLrat({ lines, text }: Sample): boolean {
  if (/^\d+ d( \d+)+$/m.test(text)) return !/^p /i.test(text);
  const isStep = (words: readonly string[], index: number): boolean => {
    const [id, ...rest] = words.map(Number);
    const hints = rest.slice(rest.indexOf(0) + 1, -1);
    const isRising = id > Number(lines[index - 1]?.[0] ?? 0);
    return (
      isRising &&
      rest.at(-1) === 0 &&
      rest.indexOf(0) < rest.length - 1 &&
      hints.every((hint) => hint !== 0 && Math.abs(hint) < id)
    );
  };
  return lines.every(isStep) && (lines.length > 1 || lines[0]?.[1] === '0');
}

/** Text in UTF-16 or UTF-32 has zero bytes too, but they do not reach the words of a sample. */
const isBinaryProof = ({ bytes, text }: Sample): boolean =>
  /^[ad]/.test(String.fromCharCode(bytes[0])) && text.includes('\0');

export const CERTIFICATES: readonly RefusedFormat[] = [
  certificate("a solver's answer", (sample) =>
    opensWith(sample, /^(s (UN)?(SAT|KNOWN)|s OPTIMUM|v -?\d|(UN)?SAT(ISFIABLE)?(\n|$))/),
  ),
  certificate('a packed proof', ({ bytes }) => PACKED_MAGIC.every((byte, at) => bytes[at] === byte)),
  certificate('a binary DRAT or LRAT proof', isBinaryProof),
  certificate('the certificate of an approximate count', ({ text }) => text.startsWith(APPROXIMATE_MAGIC)),
  certificate('a VeriPB proof', ({ text }) => text.startsWith('pseudo-Boolean proof')),
  certificate('a PBIP proof', (sample) => opensWith(sample, /^(\*.*\n)*i -?\d+ ~?x\d/)),
  certificate('a FRAT proof', (sample) => opensWith(sample, /^o \d+( -?\d+)* 0(\n|$)/)),
  certificate('a CPOG proof of a count', ({ text }) => /^(r -?\d+\n|\d+ [ps] \d)/.test(text)),
  { name: 'an LRAT proof', recognises: isLrat, advice: ADD_HEADER },
  certificate(
    'a DRAT proof',
    ({ text }) => /^(o proof DRUP|[-\d]|d )/.test(text) && /^(d -?\d|o proof DRUP)/m.test(text),
  ),
  {
    name: 'a proof, to judge by its name',
    recognises: ({ name, text }) => /\.(drat|drup|rup|lrat)(\.\w+)?$/i.test(name) && /^-?\d/.test(text),
    advice: ADD_HEADER,
  },
];
