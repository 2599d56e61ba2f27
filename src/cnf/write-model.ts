// A model as text, a piece at a time: a large one is longer than a string can be.

import { LONGEST_INTEGER, writeInteger } from '../base/digits.js';
import type { Model } from './model.js';

const LITERALS_A_LINE = 12;
const PIECE = 1 << 16;

export function* literalPieces(model: Model, between: string, betweenLines: string): Generator<Uint8Array> {
  const buffer = new Uint8Array(PIECE + betweenLines.length + LONGEST_INTEGER);
  let used = 0;
  for (let variable = 1; variable < model.length; variable++) {
    const separator = variable % LITERALS_A_LINE === 1 ? betweenLines : between;
    for (let i = 0; variable > 1 && i < separator.length; i++) buffer[used++] = separator.charCodeAt(i);
    used = writeInteger(buffer, used, model[variable] ? variable : -variable);
    if (used < PIECE) continue;
    yield buffer.slice(0, used);
    used = 0;
  }
  yield buffer.slice(0, used);
}

export function* valueLines(model: Model): Generator<Uint8Array | string> {
  yield 'v ';
  yield* literalPieces(model, ' ', '\nv ');
  yield model.length > 1 ? ' 0\n' : '0\n';
}
