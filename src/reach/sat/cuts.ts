// Chooses cells by technology mapping with priority cuts (Mishchenko, Cho, Chatterjee and Brayton). Each gate keeps a few
// ways of being computed from at most four nodes. The best has the fewest clauses and variables, where the cost of a leaf
// is shared among the leaf's users (area flow). Unlike in cells.ts, a gate with several users may go into all their
// cells. That takes longer to find, and pays where a circuit is copied into many frames.

import type { TickBudget } from '../../base/budget.js';
import type { Task } from '../../base/task.js';
import { fanoutsOf, Kind, nodeOf, type Signal } from '../../circuit/circuit.js';
import type { System } from '../system.js';
import { type Cell, clauseCountOf, joined, operandsOf, rootsOf } from './cells.js';
import { WIDTH } from './tables.js';

const CUTS_PER_GATE = 4;
/** A variable costs as much as this many clauses. */
const VARIABLE_COST = 6;
const TICKS_PER_GATE = 400;

interface Cut {
  /** It is undefined where the node is itself the only leaf. */
  readonly cell: Cell | undefined;
  /** Each leaf sets one of 32 bits, so there are at least as many leaves as bits. */
  readonly signature: number;
  readonly flow: number;
}

const NO_OPERAND: readonly Cut[] = [{ cell: undefined, signature: 0, flow: 0 }];

function mayFit(signature: number): boolean {
  let rest = signature;
  for (let bit = 0; bit < WIDTH; bit++) rest &= rest - 1;
  return rest === 0;
}

/** The best cuts of a gate, the best first. */
function bestCuts(kind: number, signals: readonly Signal[], cuts: readonly Cut[][], flows: Float64Array): Cut[] {
  const found: Cut[] = [];
  for (const a of cuts[nodeOf(signals[0])])
    for (const b of cuts[nodeOf(signals[1])])
      for (const c of kind === Kind.ite ? cuts[nodeOf(signals[2])] : NO_OPERAND) {
        const signature = a.signature | b.signature | c.signature;
        const cell = mayFit(signature) && joined(kind, signals, [a.cell, b.cell, c.cell]);
        if (!cell) continue;
        const flow = cell.leaves.reduce((sum, leaf) => sum + flows[leaf], VARIABLE_COST + clauseCountOf(cell.table));
        found.push({ cell, signature, flow });
      }
  return found.sort((a, b) => a.flow - b.flow).slice(0, CUTS_PER_GATE);
}

/** The cell of each gate that the latches, `bad` or the constraint need. */
export function* mappedCellsOf(system: System, budget: TickBudget): Task<(Cell | undefined)[]> {
  const { circuit } = system;
  const fanouts = fanoutsOf(circuit, rootsOf(system));
  const flows = new Float64Array(circuit.nodeCount);
  const cuts: Cut[][] = [];
  for (let node = 0; node < circuit.nodeCount; node++) {
    const isGate = node > 0 && fanouts[node] > 0 && circuit.kinds[node] !== Kind.input;
    const best = isGate ? bestCuts(circuit.kinds[node], operandsOf(circuit, node), cuts, flows) : [];
    if (isGate) flows[node] = best[0].flow / fanouts[node];
    best.push({ cell: undefined, signature: 1 << (node & 31), flow: 0 });
    cuts.push(best);
    if (isGate && budget.spend(TICKS_PER_GATE)) yield;
  }
  return cuts.map((best) => best[0].cell);
}
