import type { Model } from '../../cnf/model.js';

const LITERALS_A_LINE = 12;

export function blobOf(pieces: Iterable<Uint8Array | string | Blob>): Blob {
  return new Blob([...pieces] as BlobPart[]);
}

/** As a solver prints it, so that `spinsat check` reads it. */
export function modelText(model: Model): Blob {
  const lines = ['s SATISFIABLE\n'];
  for (let first = 1; first < model.length; first += LITERALS_A_LINE) {
    const literals = Array.from(model.subarray(first, first + LITERALS_A_LINE), (bit, at) =>
      bit ? first + at : -first - at,
    );
    lines.push(`v ${literals.join(' ')}\n`);
  }
  return blobOf([...lines, 'v 0\n']);
}
