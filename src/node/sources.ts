import type { BigIntStats } from 'node:fs';
import type { Formula } from '../cnf/formula.js';

/** The file that each formula was read from, by its literals, so that no proof is written over it. */
export const sources = new WeakMap<Formula['literals'], BigIntStats>();
