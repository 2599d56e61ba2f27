// The bits of a replica and what follows from them: the energy, and each node's makes and force. A flip updates these
// from the clauses of one node, and lists the nodes that the integrator has to look at.

import { negated, trueLiteral, variableOf } from '../../cnf/literal.js';
import { type Network, soleNode } from '../../cnf/network.js';

/** Values of `wakeAbove`: the node is being moved already; it rests at its rail; it rests between the rails. */
export const AWAKE = 2 ** 30 - 1;
export const AT_RAIL = 0;
export const ADRIFT = -(2 ** 30);

export class Landscape {
  energy = 0;
  readonly bit: Uint8Array;
  readonly makes: Int32Array;
  /** Makes less breaks: the push away from the node's present bit. Node 0 takes the updates that concern no node. */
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
  /** Two words a clause: its number of true literals, and the XOR of their nodes, which names a sole one. */
  private readonly support: Int32Array;

  constructor(private readonly network: Network) {
    const length = network.nodeCount + 1;
    this.bit = new Uint8Array(length);
    this.makes = new Int32Array(length);
    this.force = new Int32Array(length);
    this.wakeAbove = new Int32Array(length);
    this.movers = new Int32Array(length);
    this.candidates = new Int32Array(length);
    this.isCandidate = new Uint8Array(length);
    this.weights = new Uint8Array(network.clauseCount);
    this.falseClauses = new Int32Array(network.clauseCount);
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
      if (count === 0) this.falsified(clause);
      else if (count === 1) force[nodes] -= weight;
    }
  }

  /** Precondition: the node is awake. Returns the number of clauses visited. */
  flip(node: number): number {
    const { occurrenceStart, occurrences } = this.network;
    const { force, support, weights } = this;
    const before = force[node];
    this.bit[node] ^= 1;
    const literal = trueLiteral(node, this.bit[node]);

    for (let at = occurrenceStart[literal], end = occurrenceStart[literal + 1]; at < end; at++) {
      const clause = occurrences[at];
      const count = support[2 * clause];
      const others = support[2 * clause + 1];
      support[2 * clause] = count + 1;
      support[2 * clause + 1] = others ^ node;
      if (count === 0) this.repaired(clause);
      else this.push(soleNode(count, others), weights[clause]);
    }
    const opposite = negated(literal);
    for (let at = occurrenceStart[opposite], end = occurrenceStart[opposite + 1]; at < end; at++) {
      const clause = occurrences[at];
      const count = support[2 * clause] - 1;
      const others = support[2 * clause + 1] ^ node;
      support[2 * clause] = count;
      support[2 * clause + 1] = others;
      if (count === 0) this.falsified(clause);
      else this.push(soleNode(count, others), -weights[clause] | 0);
    }
    // What the flip repaired, a flip back would break, and the other way round.
    force[node] = -before | 0;
    force[0] = 0;
    return occurrenceStart[2 * node + 2] - occurrenceStart[2 * node];
  }

  reweigh(clause: number, change: number): void {
    const count = this.support[2 * clause];
    this.weights[clause] += change;
    if (count === 0) this.addMakes(clause, change);
    else this.push(soleNode(count, this.support[2 * clause + 1]), -change | 0);
    this.force[0] = 0;
  }

  private repaired(clause: number): void {
    const last = this.falseClauses[--this.energy];
    this.falseClauses[this.places[clause]] = last;
    this.places[last] = this.places[clause];
    this.addMakes(clause, -this.weights[clause] | 0);
  }

  private falsified(clause: number): void {
    const { clauseStart, literals } = this.network;
    const weight = this.weights[clause];
    this.places[clause] = this.energy;
    this.falseClauses[this.energy++] = clause;
    for (let at = clauseStart[clause], end = clauseStart[clause + 1]; at < end; at++) {
      const node = variableOf(literals[at]);
      this.makes[node] += weight;
      this.push(node, weight);
      this.candidates[this.candidateCount] = node;
      this.candidateCount += 1 - this.isCandidate[node];
      this.isCandidate[node] = 1;
    }
  }

  private addMakes(clause: number, change: number): void {
    const { clauseStart, literals } = this.network;
    for (let at = clauseStart[clause], end = clauseStart[clause + 1]; at < end; at++) {
      const node = variableOf(literals[at]);
      this.makes[node] += change;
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
