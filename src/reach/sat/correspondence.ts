// Signal correspondence (van Eijk; for k steps, Bjesse and Claessen). Simulation proposes signals that are equal in all
// reachable states. The proposals are proved together by induction, and each counterexample splits some classes, until
// the rest is inductive. Equal signals are then merged. This settles most comparisons of two similar circuits, which
// plain induction cannot, and it shrinks the work of every other method. During the proof each gate already reads the
// leaders of its operands (speculative reduction, by Mony and others), so most pairs become the same gate.

import type { TickBudget } from '../../base/budget.js';
import type { Task } from '../../base/task.js';
import { CircuitBuilder } from '../../circuit/builder.js';
import { FALSE, nodeOf, type Signal } from '../../circuit/circuit.js';
import { negated } from '../../cnf/literal.js';
import { copyGates, imageOf, presentOf, type System } from '../system.js';
import { TICKS_PER_NODE } from './bmc.js';
import { cellsOf } from './cells.js';
import { Classes } from './classes.js';
import { Solver } from './solver.js';
import { Unrolling } from './unrolling.js';

const RANDOM = { runs: 4, steps: 16, furtherSteps: 2 } as const;
const SIMULATION_TICKS_PER_NODE = 2;

interface Proposal {
  readonly node: number;
  readonly leader: Signal;
  /** It is true where the node differs from its leader. */
  readonly differs: Signal;
}

function merged(system: System, { leaders }: Classes): { system: System; proposals: Proposal[] } {
  const proposals: Proposal[] = [];
  const { circuit } = system;
  const [builder, images] = [new CircuitBuilder(), new Int32Array(circuit.nodeCount)];
  for (const [input, node] of circuit.inputs.entries()) images[node] = builder.input(circuit.inputNames[input]);
  copyGates(circuit, builder, images, (node, own) => {
    const leader = leaders[node];
    if (nodeOf(leader) === node) return own;
    const differs = builder.xor(own, imageOf(images, leader));
    if (differs !== FALSE) proposals.push({ node, leader, differs });
    return imageOf(images, leader);
  });
  const latches = system.latches.map((latch) => ({ ...latch, next: imageOf(images, latch.next) }));
  const [constraint, bad] = [imageOf(images, system.constraint), imageOf(images, system.bad)];
  return { system: { circuit: builder.finish(), latches, constraint, bad }, proposals };
}

export class Correspondence {
  private readonly classes: Classes;

  constructor(
    private readonly system: System,
    private readonly budget: TickBudget,
    private readonly settings: { readonly certify: boolean; readonly seed: number },
  ) {
    this.classes = new Classes(system, settings.seed);
  }

  /** A system with the same behaviour and as many reachable states, by induction over `k` steps. */
  *reduced(k: number): Task<System> {
    const { system, classes } = this;
    for (let run = 0; run < RANDOM.runs; run++) {
      classes.refineAtRandom(RANDOM.steps);
      if (this.budget.spend(SIMULATION_TICKS_PER_NODE * RANDOM.steps * system.circuit.nodeCount)) yield;
    }
    for (let frame = 0; frame < k; frame++) while (yield* this.refute('initial state', frame));
    while (yield* this.refute('any state', k));
    const { system: result } = merged(system, classes);
    const isKept = system.latches
      .map((latch) => presentOf(system.circuit, latch))
      .map((own) => classes.leaders[nodeOf(own)] === own);
    return { ...result, latches: result.latches.filter((_, at) => isKept[at]) };
  }

  /** Tries each proposal in frame `last`, given that all hold before it. Returns whether one has failed. */
  private *refute(start: 'initial state' | 'any state', last: number): Task<boolean> {
    const { classes, budget } = this;
    if (classes.isEmpty) return false;
    const { system, proposals } = merged(this.system, classes);
    const solver = new Solver(budget, this.settings.certify);
    try {
      const observed = proposals.map(({ differs }) => differs);
      const unrolling = new Unrolling(system, solver, start, cellsOf(system, observed));
      // The path must give the value of every latch, also of those that have a reset value or that nothing reads.
      for (const latch of system.latches) unrolling.literal(0, presentOf(system.circuit, latch));
      for (let frame = 0; frame < last; frame++)
        for (const differs of observed) solver.add([negated(unrolling.literal(frame, differs))]);
      budget.spend(TICKS_PER_NODE * (last + 3) * system.circuit.nodeCount);
      let hasFailed = false;
      for (const { node, leader, differs } of proposals) {
        if (classes.leaders[node] !== leader) continue;
        const literal = unrolling.literal(last, differs);
        if (literal === FALSE) continue;
        if (yield* solver.isSatisfiable([literal])) {
          hasFailed = true;
          classes.refineBy(unrolling.pathIn(last + 1), RANDOM.furtherSteps);
          budget.spend(SIMULATION_TICKS_PER_NODE * (last + 1 + RANDOM.furtherSteps) * system.circuit.nodeCount);
        } else solver.add([negated(literal)]);
      }
      return hasFailed;
    } finally {
      solver.release();
    }
  }
}
