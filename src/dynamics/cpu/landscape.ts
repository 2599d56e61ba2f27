// The bits of a replica and what follows from them: the energy, and each node's makes and force. A flip updates these
// from the clauses of one node, and lists the nodes that the integrator has to look at.

import { isZero, maskIfOne } from '../../base/bits.js';
import { negated, trueLiteral, variableOf } from '../../cnf/literal.js';
import type { Network } from '../../cnf/network.js';

/** Values of `wakeAbove`: the node is being moved already; it rests at its rail; it rests between the rails. */
export const AWAKE = 2 ** 30 - 1;
export const AT_RAIL = 0;
export const ADRIFT = -(2 ** 30);

export class Landscape {
  energy = 0;
  readonly bit: Uint8Array;
  readonly makes: Int32Array;
  /**
   * Makes less breaks: the push away from the node's present bit. Its length is a power of two, so that any XOR of
   * nodes is an index, to which 0 can be added.
   */
  readonly force: Int32Array;
  /** A resting node joins `movers` when its force changes to more than this. */
  readonly wakeAbove: Int32Array;
  readonly movers: Int32Array;
  moverCount = 0;
  /** All nodes with makes, and some that have lost them since the heuristic last looked. */
  readonly candidates: Int32Array;
  candidateCount = 0;
  readonly isCandidate: Uint8Array;
  /** By clause. Makes and breaks are sums of these. */
  readonly weights: Uint8Array;
  /** The first `energy` entries, and each one's place among them. */
  readonly falseClauses: Int32Array;
  private readonly places: Int32Array;
  private readonly repaired: Int32Array;
  /** Two words a clause: its number of true literals, and the XOR of their nodes, which names a sole one. */
  private readonly support: Int32Array;

  constructor(private readonly network: Network) {
    const length = network.nodeCount + 1;
    this.bit = new Uint8Array(length);
    this.makes = new Int32Array(length);
    this.force = new Int32Array(2 ** (32 - Math.clz32(network.nodeCount)));
    this.wakeAbove = new Int32Array(this.force.length);
    this.repaired = new Int32Array(network.highestDegree + 1);
    this.movers = new Int32Array(length);
    this.candidates = new Int32Array(length);
    this.isCandidate = new Uint8Array(length);
    this.weights = new Uint8Array(network.clauseCount);
    this.falseClauses = new Int32Array(network.clauseCount + 1);
    this.places = new Int32Array(network.clauseCount);
    this.support = new Int32Array(2 * network.clauseCount);
  }

  /** Counts everything anew from `bit`, with this weight for each clause, and wakes all nodes. */
  recount(weight: number): void {
    const { nodeCount, clauseCount, clauseStart, literals } = this.network;
    const { bit, force, support } = this;
    this.weights.fill(weight);
    this.makes.fill(0);
    force.fill(0);
    this.isCandidate.fill(0);
    this.wakeAbove.fill(AWAKE);
    for (let node = 1; node <= nodeCount; node++) this.movers[node - 1] = node;
    this.moverCount = nodeCount;
    this.candidateCount = this.energy = 0;
    for (let clause = 0; clause < clauseCount; clause++) {
      let count = 0;
      let nodes = 0;
      for (let at = clauseStart[clause]; at < clauseStart[clause + 1]; at++) {
        const node = variableOf(literals[at]);
        const truth = (literals[at] & 1) ^ bit[node];
        count += truth;
        nodes ^= node & -truth;
      }
      support[2 * clause] = count;
      support[2 * clause + 1] = nodes;
      if (count === 1) force[nodes] -= weight;
      if (count > 0) continue;
      this.falseClauses[this.energy] = clause;
      this.enter(this.energy++);
    }
  }

  /** Precondition: the node is awake. Returns the number of clauses visited. */
  flip(node: number): number {
    const { occurrenceStart } = this.network;
    const { force, falseClauses, places, repaired, weights } = this;
    const before = force[node];
    this.bit[node] ^= 1;
    const literal = trueLiteral(node, this.bit[node]);

    const repairedCount = this.satisfy(literal, node);
    for (let i = 0; i < repairedCount; i++) {
      const clause = repaired[i];
      const last = falseClauses[--this.energy];
      falseClauses[places[clause]] = last;
      places[last] = places[clause];
      this.addMakes(clause, -weights[clause] | 0);
    }
    const firstBroken = this.energy;
    this.falsify(negated(literal), node);
    for (let place = firstBroken; place < this.energy; place++) this.enter(place);
    // What the flip repaired, a flip back would break, and the other way round.
    force[node] = -before | 0;
    return (occurrenceStart[(literal | 1) + 1] - occurrenceStart[literal & ~1]) | 0;
  }

  reweigh(clause: number, change: number): void {
    const count = this.support[clause << 1];
    this.weights[clause] += change;
    if (count === 0) this.addMakes(clause, change);
    else this.push(this.support[(clause << 1) | 1], -change & maskIfOne(count));
  }

  // Whether a clause has none, one or more true literals is as good as random, so the next two have no branch on it.

  /** Lists the clauses that were false in `repaired`, and returns their number. */
  private satisfy(literal: number, node: number): number {
    const { occurrenceStart, occurrences } = this.network;
    const { support, weights, repaired } = this;
    let repairedCount = 0;
    for (let at = occurrenceStart[literal], end = occurrenceStart[literal + 1]; at < end; at = (at + 1) | 0) {
      const clause = occurrences[at];
      const count = support[clause << 1];
      const others = support[(clause << 1) | 1];
      support[clause << 1] = (count + 1) | 0;
      support[(clause << 1) | 1] = others ^ node;
      this.push(others, weights[clause] & maskIfOne(count));
      repaired[repairedCount] = clause;
      repairedCount = (repairedCount + isZero(count)) | 0;
    }
    return repairedCount;
  }

  /** Appends the clauses that become false to `falseClauses`. */
  private falsify(literal: number, node: number): void {
    const { occurrenceStart, occurrences } = this.network;
    const { support, weights, falseClauses } = this;
    let { energy } = this;
    for (let at = occurrenceStart[literal], end = occurrenceStart[literal + 1]; at < end; at = (at + 1) | 0) {
      const clause = occurrences[at];
      const count = (support[clause << 1] - 1) | 0;
      const others = support[(clause << 1) | 1] ^ node;
      support[clause << 1] = count;
      support[(clause << 1) | 1] = others;
      this.push(others, -weights[clause] & maskIfOne(count));
      falseClauses[energy] = clause;
      energy = (energy + isZero(count)) | 0;
    }
    this.energy = energy;
  }

  /** Counts the new false clause at this place. */
  private enter(place: number): void {
    const { clauseStart, literals } = this.network;
    const { makes, candidates, isCandidate } = this;
    const clause = this.falseClauses[place];
    const weight = this.weights[clause];
    this.places[clause] = place;
    for (let at = clauseStart[clause], end = clauseStart[clause + 1]; at < end; at = (at + 1) | 0) {
      const node = variableOf(literals[at]);
      makes[node] = (makes[node] + weight) | 0;
      this.push(node, weight);
      candidates[this.candidateCount] = node;
      this.candidateCount = (this.candidateCount + (isCandidate[node] ^ 1)) | 0;
      isCandidate[node] = 1;
    }
  }

  private addMakes(clause: number, change: number): void {
    const { clauseStart, literals } = this.network;
    const { makes } = this;
    for (let at = clauseStart[clause], end = clauseStart[clause + 1]; at < end; at = (at + 1) | 0) {
      const node = variableOf(literals[at]);
      makes[node] = (makes[node] + change) | 0;
      this.push(node, change);
    }
  }

  private push(node: number, change: number): void {
    const force = (this.force[node] + change) | 0;
    this.force[node] = force;
    if (force <= this.wakeAbove[node]) return;
    this.wakeAbove[node] = AWAKE;
    this.movers[this.moverCount++] = node;
  }
}
