// Uses what the assertions say about single gates to make the circuit smaller. If the root is true, so are the operands of
// a true AND gate, and the operands of an XOR gate with a known value are equal or opposite. The circuit is built again
// with each such gate replaced in all its uses, so constants spread and structural hashing merges more. The new root says
// that each replaced gate equals its replacement, so it has the same models.

import type { Task } from '../../base/task.js';
import { CircuitBuilder } from '../../circuit/builder.js';
import { type Circuit, FALSE, fanoutsOf, Kind, nodeOf, type Signal, TRUE } from '../../circuit/circuit.js';

export interface Rooted {
  readonly circuit: Circuit;
  readonly root: Signal;
}

/** A circuit with further signals that its user needs. */
interface Observed extends Rooted {
  readonly signals: readonly Signal[];
}

/** Another round follows if the last one has left at most this fraction of the gates. */
const WORTH_A_ROUND = 0.95;
const NODES_PER_PAUSE = 0x10000;

/** For each node an earlier signal that equals it in every model, or else its own. Undefined if there is no model. */
function replacementsOf({ nodeCount, kinds, operands }: Circuit, root: Signal): Int32Array | undefined {
  const parents = new Int32Array(nodeCount);
  for (let node = 0; node < nodeCount; node++) parents[node] = 2 * node;
  const find = (signal: Signal): Signal => {
    let found = signal;
    for (let node = found >> 1; parents[node] !== 2 * node; node = found >> 1) {
      parents[node] = parents[parents[node] >> 1] ^ (parents[node] & 1);
      found = parents[node] ^ (found & 1);
    }
    return found;
  };
  let isConsistent = true;
  const merge = (a: Signal, b: Signal): void => {
    const first = find(a);
    const second = find(b);
    if (first >> 1 === second >> 1) isConsistent &&= first === second;
    else if (first < second) parents[second >> 1] = first ^ (second & 1);
    else parents[first >> 1] = second ^ (first & 1);
  };
  merge(root, TRUE);
  for (let node = nodeCount - 1; node > 0; node--) {
    const value = find(2 * node);
    if (value > TRUE || kinds[node] === Kind.input) continue;
    const [a, b, c] = [operands[3 * node], operands[3 * node + 1], operands[3 * node + 2]];
    if (kinds[node] === Kind.xor) merge(a, b ^ value);
    else if (kinds[node] === Kind.ite) {
      if (find(a) <= TRUE) merge(find(a) === TRUE ? b : c, value);
    } else if (value === TRUE) {
      merge(a, TRUE);
      merge(b, TRUE);
    } else if (find(a) === TRUE) merge(b, FALSE);
    else if (find(b) === TRUE) merge(a, FALSE);
  }
  return isConsistent ? parents : undefined;
}

function* rebuilt({ circuit, root, signals }: Observed, replacements: Int32Array, fanouts: Int32Array): Task<Observed> {
  const { nodeCount, kinds, operands, inputNames } = circuit;
  const builder = new CircuitBuilder();
  for (const name of inputNames) builder.input(name);
  const copies = new Int32Array(nodeCount);
  const copyOf = (signal: Signal): Signal => copies[nodeOf(signal)] ^ (signal & 1);
  const built = (node: number): Signal => {
    if (kinds[node] === Kind.input) return 2 * node;
    const a = copyOf(operands[3 * node]);
    const b = copyOf(operands[3 * node + 1]);
    if (kinds[node] === Kind.and) return builder.and(a, b);
    return kinds[node] === Kind.xor ? builder.xor(a, b) : builder.ite(a, b, copyOf(operands[3 * node + 2]));
  };
  const conditions: Signal[] = [];
  for (let node = 1; node < nodeCount; node++) {
    if (node % NODES_PER_PAUSE === 0) yield;
    if (fanouts[node] === 0 && kinds[node] !== Kind.input) continue;
    const own = built(node);
    copies[node] = replacements[node] === 2 * node ? own : copyOf(replacements[node]);
    if (copies[node] !== own) conditions.push(builder.iff(own, copies[node]));
  }
  const newRoot = builder.all([copyOf(root), ...new Set(conditions)]);
  return { circuit: builder.finish(), root: newRoot, signals: signals.map(copyOf) };
}

/**
 * The result has the same inputs and the same models, and in each model its signals have the same values.
 * Precondition: the inputs come before all gates.
 */
export function* withImpliedValues(observed: Observed): Task<Observed> {
  let [last, sizeBefore] = [observed, Infinity];
  while (last.root > TRUE) {
    const replacements = replacementsOf(last.circuit, last.root);
    if (replacements === undefined) return { ...last, root: FALSE };
    const fanouts = fanoutsOf(last.circuit, [last.root].concat(last.signals));
    let size = 0;
    for (let node = 0; node < fanouts.length; node++) if (fanouts[node] > 0) size++;
    if (size > WORTH_A_ROUND * sizeBefore) return last;
    [last, sizeBefore] = [yield* rebuilt(last, replacements, fanouts), size];
  }
  return last;
}
