// What every local search keeps up to date as it flips. These are the counts of the machine's `cpu` back end, over the
// same network, without the bookkeeping for voltages.

import type { Rng } from '../cnf/generate/rng.js';
import { variableOf } from '../cnf/literal.js';
import type { Network } from '../cnf/network.js';

export class Assignment {
  readonly bit: Uint8Array;
  /** Two words a clause: its number of true literals, and the XOR of their variables, which names a sole one. */
  readonly support: Int32Array;
  /** The first `energy` entries are the false clauses. One spare entry lets a clause be written before it is counted. */
  readonly falseClauses: Int32Array;
  /** Where a false clause is in `falseClauses`. It means nothing for a true one. */
  readonly place: Int32Array;
  energy = 0;

  /** Starts from random bits. */
  constructor(
    readonly network: Network,
    rng: Rng,
  ) {
    const { nodeCount, clauseCount, clauseStart, literals } = network;
    this.bit = new Uint8Array(nodeCount + 1).map((_, variable) => (variable === 0 ? 0 : rng.word() & 1));
    this.support = new Int32Array(2 * clauseCount);
    this.falseClauses = new Int32Array(clauseCount + 1);
    this.place = new Int32Array(clauseCount);
    for (let clause = 0; clause < clauseCount; clause++) {
      for (let at = clauseStart[clause]; at < clauseStart[clause + 1]; at++) {
        const variable = variableOf(literals[at]);
        const truth = (literals[at] & 1) ^ this.bit[variable];
        this.support[2 * clause] += truth;
        this.support[2 * clause + 1] ^= variable & -truth;
      }
      if (this.support[2 * clause] === 0) this.addFalse(clause);
    }
  }

  addFalse(clause: number): void {
    this.place[clause] = this.energy;
    this.falseClauses[this.energy++] = clause;
  }

  removeFalse(clause: number): void {
    const last = this.falseClauses[--this.energy];
    const place = this.place[clause];
    this.falseClauses[place] = last;
    this.place[last] = place;
  }
}
