import { parseDimacsStream } from '../cnf/dimacs.js';
import type { ReadableFormat } from './format.js';
import { opensWith } from './sample.js';

export const DIMACS_CNF: ReadableFormat = {
  name: 'DIMACS CNF',
  extensions: ['cnf', 'dimacs'],
  recognises: (sample) => opensWith(sample, /^p cnf\b/i),
  read: parseDimacsStream,
};
