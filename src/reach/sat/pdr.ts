// Property directed reachability, or IC3 (Bradley; in the form of Eén, Mishchenko and Brayton). It never unrolls the
// circuit. A bad state of the last frame is excluded once all its predecessors are excluded from the frame before, and
// each excluded cube is first made as large as it can be. When two neighbouring frames are equal, they are an inductive
// invariant without a bad state. A second solver, whose proofs are checked, confirms that invariant.

import type { TickBudget } from '../../base/budget.js';
import type { Task } from '../../base/task.js';
import { nodeOf } from '../../circuit/circuit.js';
import { checkFailed } from '../../cnf/checked-model.js';
import { negated } from '../../cnf/literal.js';
import type { System } from '../system.js';
import type { Verdict } from '../verdict.js';
import type { SatJob } from './bmc.js';
import { type Cube, Frames } from './frames.js';
import { Solver } from './solver.js';
import { Unrolling } from './unrolling.js';

class Search {
  /** How often each latch has been in an excluded cube. The rare ones are dropped first. */
  private readonly activity: Float64Array;

  constructor(
    private readonly frames: Frames,
    nodeCount: number,
  ) {
    this.activity = new Float64Array(nodeCount);
  }

  /** The cubes that an inductive invariant excludes, or undefined if a bad state is reachable. */
  *invariant(): Task<Cube[] | undefined> {
    const { frames } = this;
    for (;;) {
      for (let cube = yield* frames.badCube(); cube !== undefined; cube = yield* frames.badCube())
        if (!(yield* this.block(cube))) return undefined;
      frames.open();
      for (let frame = 1; frame < frames.last; frame++) {
        for (const cube of frames.cubes[frame]) {
          const part = frames.cubes[frame].includes(cube) && (yield* frames.inductivePart(cube, frame));
          if (part) frames.exclude(part, frame + 1);
        }
        if (frames.cubes[frame].length === 0) return frames.cubes.slice(frame).flat();
      }
    }
  }

  /** Excludes bad states from the last frame. Returns false if they are reachable. */
  private *block(bad: Cube): Task<boolean> {
    const { frames } = this;
    const obligations = frames.cubes.map((_, frame): Cube[] => (frame === frames.last ? [bad] : []));
    for (;;) {
      const frame = obligations.findIndex(({ length }) => length > 0);
      if (frame < 0) return true;
      const cube = obligations[frame].pop() as Cube;
      if (frame === 0 || !cube.some(frames.isNeverInitial)) return false;
      if (frames.excludes(cube, frame)) continue;
      const part = yield* frames.inductivePart(cube, frame - 1);
      if (part === undefined) {
        obligations[frame].push(cube);
        obligations[frame - 1].push(yield* frames.predecessors(cube));
      } else obligations[(yield* this.learn(part, frame)) + 1]?.push(cube);
    }
  }

  /** Enlarges a cube that can be excluded from `first`, and excludes it from as many frames as it can. Returns the last. */
  private *learn(found: Cube, first: number): Task<number> {
    const { frames, activity } = this;
    let [cube, frame] = [found, first];
    for (const dropped of found.toSorted((a, b) => activity[nodeOf(a)] - activity[nodeOf(b)])) {
      const larger = cube.filter((signal) => signal !== dropped);
      if (larger.length < cube.length && larger.some(frames.isNeverInitial))
        cube = (yield* frames.inductivePart(larger, frame - 1)) ?? cube;
    }
    for (; frame < frames.last; frame++) {
      const part = yield* frames.inductivePart(cube, frame);
      if (part === undefined) break;
      cube = part;
    }
    for (const signal of cube) activity[nodeOf(signal)]++;
    frames.exclude(cube, frame);
    return frame;
  }
}

/** Throws unless the states outside the cubes include the initial ones, are not bad, and lead only to such states. */
export function* checkInvariant(system: System, cubes: readonly Cube[], budget: TickBudget): Task<void> {
  const { circuit, latches } = system;
  const neverInitial = new Set(
    latches.map(({ input, reset }) => (reset === undefined ? -1 : 2 * circuit.inputs[input] + reset)),
  );
  if (!cubes.every((cube) => cube.some((signal) => neverInitial.has(signal))))
    throw checkFailed('pdr', 'proof', 'the invariant excludes an initial state');
  const solver = new Solver(budget, true);
  try {
    const unrolling = new Unrolling(system, solver, 'any state');
    const literalsOf = (cube: Cube, frame: number): number[] => cube.map((signal) => unrolling.literal(frame, signal));
    solver.add([unrolling.literal(0, system.constraint)]);
    for (const cube of cubes) solver.add(literalsOf(cube, 0).map(negated));
    if (yield* solver.isSatisfiable([unrolling.literal(0, system.bad)]))
      throw checkFailed('pdr', 'proof', 'the invariant has a bad state');
    for (const cube of cubes)
      if (yield* solver.isSatisfiable(literalsOf(cube, 1)))
        throw checkFailed('pdr', 'proof', 'the invariant is not inductive');
  } finally {
    solver.release();
  }
}

/** Its counterexamples need not be shortest, so it leaves those to bounded model checking. */
export function* proveByPdr({ system, knowledge, certify }: SatJob, budget: TickBudget): Task<Verdict | undefined> {
  const frames = new Frames(system, budget);
  let cubes: Cube[] | undefined;
  try {
    cubes = yield* new Search(frames, system.circuit.nodeCount).invariant();
  } finally {
    frames.release();
  }
  if (cubes === undefined) knowledge.violate();
  if (cubes && certify) yield* checkInvariant(system, cubes, budget);
  return cubes && { method: 'pdr' };
}
