import type { Polynomial } from '../dynamics/hamiltonian.js';

const FORMAT = { format: 'spinsat-polynomial', version: 1 } as const;
const TERMS_A_PIECE = 4096;

/** JSON with one term a line, a piece at a time: the whole may be longer than a string can be. */
export function* polynomialPieces({ terms, ...head }: Polynomial): Generator<string> {
  yield `${JSON.stringify({ ...FORMAT, ...head }).slice(0, -1)},"terms":[`;
  for (let at = 0; at < terms.length; at += TERMS_A_PIECE) {
    const lines = terms.slice(at, at + TERMS_A_PIECE).map((term) => `\n${JSON.stringify(term)}`);
    yield (at > 0 ? ',' : '') + lines.join(',');
  }
  yield '\n]}\n';
}
