import { ClauseCleaner } from './clause-cleaner.js';
import type { Formula } from './formula.js';

/**
 * The couplings of the machine, on which the local searches walk too.
 * Node `n` (from 1) is variable `n`. Tautologies couple nothing and are left out, and
 * a repeated literal counts once. Literals are in the index form of `cnf/literal.ts`.
 */
export interface Network {
  readonly nodeCount: number;
  readonly clauseCount: number;
  readonly clauseStart: Int32Array;
  readonly literals: Int32Array;
  /** The clauses of literal `l` are `occurrences[occurrenceStart[l] .. occurrenceStart[l + 1])`. */
  readonly occurrenceStart: Int32Array;
  readonly occurrences: Int32Array;
  /** The most clauses that one literal is in, which bounds every make and break count. */
  readonly highestDegree: number;
  readonly longestClause: number;
  /** With one of these the energy never reaches 0. */
  readonly hasEmptyClause: boolean;
}

export function buildNetwork(formula: Formula): Network {
  const cleaner = new ClauseCleaner(formula);
  const clauseStart = new Int32Array(formula.clauseCount + 1);
  const literals = new Int32Array(formula.literals.length);
  let clauseCount = 0;
  let literalCount = 0;
  let longestClause = 0;
  let hasEmptyClause = false;
  for (let clause = 0; clause < formula.clauseCount; clause++) {
    if (!cleaner.read(clause)) continue;
    const { items, size } = cleaner.literals;
    for (let i = 0; i < size; i++) literals[literalCount++] = items[i];
    clauseStart[++clauseCount] = literalCount;
    longestClause = Math.max(longestClause, size);
    hasEmptyClause ||= size === 0;
  }
  const clauses = {
    nodeCount: formula.variableCount,
    clauseCount,
    clauseStart: clauseStart.subarray(0, clauseCount + 1),
    literals: literals.subarray(0, literalCount),
  };
  return { ...clauses, ...invert(clauses), longestClause, hasEmptyClause };
}

/**
 * From a clause's number of true literals, at least 1, and the XOR of their nodes: the sole true one, or else node 0.
 * A branch here would be mispredicted about every other time.
 */
export function soleNode(count: number, nodes: number): number {
  return nodes & ((count - 2) >> 31);
}

type ClauseLists = Pick<Network, 'nodeCount' | 'clauseCount' | 'clauseStart' | 'literals'>;
type OccurrenceLists = Pick<Network, 'occurrenceStart' | 'occurrences' | 'highestDegree'>;

/** A counting sort: each list is filled from its end, which leaves its cursor at its start. */
function invert({ nodeCount, clauseCount, clauseStart, literals }: ClauseLists): OccurrenceLists {
  const occurrenceStart = new Int32Array(2 * nodeCount + 3);
  for (let at = 0; at < literals.length; at++) occurrenceStart[literals[at]]++;
  let highestDegree = 0;
  for (let literal = 1; literal < occurrenceStart.length; literal++) {
    highestDegree = Math.max(highestDegree, occurrenceStart[literal]);
    occurrenceStart[literal] += occurrenceStart[literal - 1];
  }
  const occurrences = new Int32Array(literals.length);
  for (let clause = clauseCount - 1; clause >= 0; clause--) {
    for (let at = clauseStart[clause]; at < clauseStart[clause + 1]; at++) {
      occurrences[--occurrenceStart[literals[at]]] = clause;
    }
  }
  return { occurrenceStart, occurrences, highestDegree };
}
