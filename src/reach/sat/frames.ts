// The frames of property directed reachability. Frame i holds all states that are reached within i transitions, and
// possibly more. It is kept as the cubes of states that are excluded from it, each stored at the last frame that
// excludes it. One solver serves all frames: each has a literal that switches its clauses on, and implies the next one's.

import type { TickBudget } from '../../base/budget.js';
import type { Task } from '../../base/task.js';
import { nodeOf, type Signal } from '../../circuit/circuit.js';
import { type Literal, negated } from '../../cnf/literal.js';
import { latchIndices, presentOf, type System } from '../system.js';
import { cellsOf } from './cells.js';
import { KEEPING_VARIABLES, Solver } from './solver.js';
import { Unrolling } from './unrolling.js';

/** A set of states: the latches or negated latches that are true in all of them, in ascending order. */
export type Cube = readonly Signal[];

/** Each temporary clause leaves a dead variable behind. After this many, the solver is built anew. */
const TEMPORARIES_PER_SOLVER = 1500;
const QUICK = {
  ...KEEPING_VARIABLES,
  without: [...KEEPING_VARIABLES.without, 'stable', 'rephase', 'probe', 'vivify', 'subsume'],
} as const;

export function isSubset(small: Cube, large: Cube): boolean {
  let at = 0;
  for (let i = 0; i < large.length && at < small.length && large[i] <= small[at]; i++) if (large[i] === small[at]) at++;
  return at === small.length;
}

export class Frames {
  /** The excluded cubes of each frame. Frame 0 is the initial states, and has none. */
  readonly cubes: Cube[][] = [[]];
  private readonly cells;
  private readonly latchIndices: Int32Array;
  private solver!: Solver;
  private unrolling!: Unrolling;
  private switches: Literal[] = [];
  private temporaries = 0;

  constructor(
    private readonly system: System,
    private readonly budget: TickBudget,
  ) {
    this.cells = cellsOf(system);
    this.latchIndices = latchIndices(system);
    this.renew();
  }

  get last(): number {
    return this.cubes.length - 1;
  }

  release(): void {
    this.solver.release();
  }

  open(): void {
    this.cubes.push([]);
    this.addSwitch();
  }

  /** Whether a latch cannot have this value in an initial state. */
  readonly isNeverInitial = (signal: Signal): boolean =>
    this.system.latches[this.latchIndices[nodeOf(signal)]].reset === (signal & 1);

  /** Excludes a cube from all frames up to `frame`. */
  exclude(cube: Cube, frame: number): void {
    for (let at = 1; at <= frame; at++) {
      this.budget.spend(2 * this.cubes[at].length);
      this.cubes[at] = this.cubes[at].filter((other) => !isSubset(cube, other));
    }
    this.cubes[frame].push(cube);
    this.addClause(this.switches[frame], cube);
  }

  excludes(cube: Cube, frame: number): boolean {
    return this.cubes.some((cubes, at) => at >= frame && cubes.some((other) => isSubset(other, cube)));
  }

  /** Some bad states of the last frame, if it has any. */
  *badCube(): Task<Cube | undefined> {
    const bad = this.unrolling.literal(0, this.system.bad);
    if (!(yield* this.solver.isSatisfiable([...this.selecting(this.last), bad]))) return undefined;
    return yield* this.lifted([bad]);
  }

  /**
   * If no state of `frame` outside the cube has a transition into it, returns a part of the cube for which the same
   * holds, and which has no initial state. Precondition: the cube has none.
   */
  *inductivePart(cube: Cube, frame: number): Task<Cube | undefined> {
    if (this.temporaries > TEMPORARIES_PER_SOLVER) this.renew();
    const { solver } = this;
    const targets = cube.map((signal) => this.unrolling.literal(1, signal));
    const outside = cube.map((signal) => negated(this.unrolling.literal(0, signal)));
    if (yield* this.isSatisfiableWith(outside, [...this.selecting(frame), ...targets])) return undefined;
    const kept = cube.find((signal, at) => this.isNeverInitial(signal) && solver.failed.includes(targets[at]));
    const guard = kept ?? cube.find(this.isNeverInitial);
    return cube.filter((signal, at) => signal === guard || solver.failed.includes(targets[at]));
  }

  /** States that have a transition into the cube. Precondition: `inductivePart` has just failed on it. */
  predecessors(cube: Cube): Task<Cube> {
    return this.lifted(cube.map((signal) => this.unrolling.literal(1, signal)));
  }

  /** Keeps those latches of the model that, with the model's inputs, force the targets and the constraint. */
  private *lifted(targets: readonly Literal[]): Task<Cube> {
    const { solver, unrolling, system } = this;
    const [inputs, state, signals]: number[][] = [[], [], []];
    for (const node of system.circuit.inputs) {
      const literal = unrolling.known(0, 2 * node);
      if (literal === undefined) continue;
      const sign = 1 - solver.value(literal);
      (this.latchIndices[node] < 0 ? inputs : state).push(literal ^ sign);
      if (this.latchIndices[node] >= 0) signals.push(2 * node + sign);
    }
    const missed = [...targets, unrolling.literal(0, system.constraint)].map(negated);
    yield* this.isSatisfiableWith(missed, [negated(this.switches[this.last]), ...inputs, ...state]);
    const needed = new Set(solver.failed);
    return signals.filter((_, at) => needed.has(state[at]));
  }

  private *isSatisfiableWith(clause: readonly Literal[], assumptions: readonly Literal[]): Task<boolean> {
    const { solver } = this;
    const enabled = solver.newLiteral();
    this.temporaries++;
    solver.add([negated(enabled), ...clause]);
    const isSatisfiable = yield* solver.isSatisfiable([enabled, ...assumptions]);
    solver.add([negated(enabled)]);
    return isSatisfiable;
  }

  private selecting(frame: number): Literal[] {
    const assumptions = [this.switches[frame], this.unrolling.literal(0, this.system.constraint)];
    return frame === 0 ? assumptions : [negated(this.switches[frame - 1]), ...assumptions];
  }

  private addClause(enabled: Literal, cube: Cube): void {
    this.solver.add([negated(enabled), ...cube.map((signal) => negated(this.unrolling.literal(0, signal)))]);
  }

  private addSwitch(): void {
    const enabled = this.solver.newLiteral();
    if (this.switches.length > 0) this.solver.add([negated(this.switches[this.switches.length - 1]), enabled]);
    this.switches.push(enabled);
  }

  private renew(): void {
    const { system } = this;
    this.solver?.release();
    this.solver = new Solver(this.budget, false, QUICK);
    this.unrolling = new Unrolling(system, this.solver, 'any state', this.cells);
    this.switches = [];
    this.temporaries = 0;
    for (const [frame, cubes] of this.cubes.entries()) {
      this.addSwitch();
      for (const cube of cubes) this.addClause(this.switches[frame], cube);
    }
    for (const latch of system.latches)
      if (latch.reset !== undefined) this.addClause(this.switches[0], [presentOf(system.circuit, latch) ^ latch.reset]);
  }
}
