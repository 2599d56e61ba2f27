// Dual search (Möhle and Biere, "Dualizing Projected Model Counting") works on a circuit and on its negation together. A
// conflict in the circuit ends a branch without models. A conflict in the negation ends it too, because every completion of
// the partial assignment is then a model. So one branch stands for many models, even where the clauses never fall apart
// into components. If the negation forces an input, the other value of that input is such a branch at once.
//
// Only shown inputs are decided, and a decision is undone by flipping it, so the branches are disjoint cubes and no clause
// has to block them. Where propagation finds nothing, CDCL is asked about each side (side.ts), or with few inputs left the
// truth table (table.ts). Hidden inputs get the values of a model of the circuit before the negation is asked.

import type { TickBudget } from '../../base/budget.js';
import type { Statistics } from '../../base/engine.js';
import type { Task } from '../../base/task.js';
import { isNegated, Kind, nodeOf, not, type Signal } from '../../circuit/circuit.js';
import type { CircuitProblem } from './problem.js';
import { type Cone, OPEN, Residual } from './residual.js';
import { Side } from './side.js';
import { TruthTable, tableInputs, tableTicks } from './table.js';

const TICKS_PER_NODE = 8;
/** A SAT call may take this fraction of the work that the truth table of its branch would take. */
const CALL_FRACTION = 1 / 32;
/** A cube is worth at least so many ticks, if it is to be listed. */
const LEAST_TICKS_FOR_CUBES = 5_000_000;

export interface DualSettings {
  /** If this is false, a branch may end with the number of its models. */
  readonly listsCubes: boolean;
  /** The most inputs of a truth table. */
  readonly tableInputs: number;
}

export const TABLE_INPUTS = 16;

/** `rows` of the assignments of `columns` further inputs make `cube` a model, whatever the other shown inputs are. */
export interface Branch {
  /** DIMACS literals. The next branch reuses the array. */
  readonly cube: readonly number[];
  readonly rows: number;
  readonly columns: number;
}

/** The other value of a decision, with all that is needed to return to it. */
interface Alternative {
  readonly signal: Signal;
  readonly assigned: number;
  readonly cubeLength: number;
  readonly cone: Cone;
}

/** A value of undefined is a pause. */
type Branches<Result> = Generator<Branch | undefined, Result, void>;

export class DualSearch {
  private readonly residual: Residual;
  private readonly table: TruthTable;
  private readonly primal: Side;
  private readonly dual: Side;
  /** The number, from 1, of the input at each node. */
  private readonly inputAt: Int32Array;
  private readonly trail: Signal[] = [];
  private readonly cube: number[] = [];
  private readonly counters = { decisions: 0, branches: 0, tables: 0 };

  constructor(
    private readonly problem: CircuitProblem,
    private readonly settings: DualSettings,
    private readonly budget: TickBudget,
  ) {
    const { circuit, root } = problem;
    this.residual = new Residual(circuit, root);
    this.table = new TruthTable(this.residual, budget);
    this.primal = new Side(circuit, root, budget);
    this.dual = new Side(circuit, not(root), budget);
    this.inputAt = new Int32Array(circuit.nodeCount);
    for (const [index, node] of circuit.inputs.entries()) this.inputAt[node] = index + 1;
  }

  statistics(): Statistics {
    return { ...this.counters, satCalls: this.primal.calls + this.dual.calls };
  }

  *branches(): Branches<void> {
    const alternatives: Alternative[] = [];
    for (let cone = this.residual.wholeCone(); ; ) {
      const relevant = (yield* this.propagate(cone)) ? this.residual.relevant(cone) : undefined;
      const decision = relevant && (yield* this.examine(relevant));
      if (relevant && decision !== undefined) {
        // Taking the smaller cone only when it has shrunk well keeps the memory of a deep search linear.
        if (relevant.length < 0.75 * cone.length) cone = relevant;
        alternatives.push({ signal: not(decision), assigned: this.trail.length, cubeLength: this.cube.length, cone });
        this.counters.decisions++;
        this.assign(decision);
        continue;
      }
      const next = alternatives.pop();
      if (next === undefined) return;
      for (const signal of this.trail.splice(next.assigned)) this.residual.values[nodeOf(signal)] = OPEN;
      this.cube.length = next.cubeLength;
      this.assign(next.signal);
      cone = next.cone;
    }
  }

  /** Assigns what either side forces. Returns false if that has ended the branch. */
  private *propagate(cone: Cone): Branches<boolean> {
    const { residual, cube } = this;
    for (;;) {
      if (this.budget.spend(TICKS_PER_NODE * (cone.length + 10))) yield;
      residual.evaluate(cone);
      const forced = residual.implied(cone, 1);
      if (forced === undefined) return false;
      for (const signal of forced) this.assign(signal);
      if (forced.length > 0) continue;
      const sufficient = residual.implied(cone, 0)?.map(not);
      // If one value of a hidden input makes the circuit true, then every completion has a model.
      if (sufficient === undefined || sufficient.some((signal) => !this.isShown(nodeOf(signal)))) {
        yield this.branch();
        return false;
      }
      if (sufficient.length === 0) return true;
      for (const signal of sufficient) {
        cube.push(this.literalOf(signal));
        yield this.branch();
        cube.pop();
        this.assign(not(signal));
      }
    }
  }

  /** Ends the branch if the table or the solvers can, and else returns a decision. */
  private *examine(cone: Cone): Branches<Signal | undefined> {
    const { influence, circuit } = this.residual;
    const [shown, hidden]: number[][] = [[], []];
    for (const node of cone) if (circuit.kinds[node] === Kind.input) (this.isShown(node) ? shown : hidden).push(node);
    const inputs = tableInputs(shown.length, hidden.length);
    if (inputs <= this.settings.tableInputs) {
      this.counters.tables++;
      const rows = yield* this.table.count(cone, shown, hidden);
      if (rows === 0) return undefined;
      const isFull = rows === 2 ** shown.length;
      if (isFull || !this.settings.listsCubes) {
        yield isFull ? this.branch() : this.branch(rows, shown.length);
        return undefined;
      }
    } else {
      const least = this.settings.listsCubes ? LEAST_TICKS_FOR_CUBES : 0;
      const ticks = Math.max(least, CALL_FRACTION * tableTicks(inputs, cone));
      const models = yield* this.ask(shown.length > 0, hidden, ticks);
      if (models === 'all') yield this.branch();
      if (models !== 'unknown') return undefined;
    }
    return 2 * shown.reduce((best, node) => (influence[node] > influence[best] ? node : best));
  }

  /** Says which completions of the cube have a model. If there is no input to decide, it takes the time to find out. */
  private *ask(canDecide: boolean, hidden: readonly number[], ticks: number): Task<'all' | 'none' | 'unknown'> {
    const assigned = this.trail.map((signal) => this.literalOf(signal));
    const model = yield* this.primal.modelWith(assigned, canDecide ? ticks : Number.POSITIVE_INFINITY);
    if (model === 'none') return 'none';
    if (!canDecide) return 'all';
    const witness =
      model === 'unknown' ? [] : hidden.map((node) => this.literalOf(2 * node + 1 - model[this.inputAt[node]]));
    return (yield* this.dual.modelWith([...assigned, ...witness], ticks)) === 'none' ? 'all' : 'unknown';
  }

  private branch(rows = 1, columns = 0): Branch {
    this.counters.branches++;
    return { cube: this.cube, rows, columns };
  }

  private assign(signal: Signal): void {
    this.residual.values[nodeOf(signal)] = isNegated(signal) ? 0 : 1;
    this.trail.push(signal);
    if (this.isShown(nodeOf(signal))) this.cube.push(this.literalOf(signal));
  }

  private isShown(node: number): boolean {
    return this.problem.isShown(this.inputAt[node]);
  }

  private literalOf(signal: Signal): number {
    return isNegated(signal) ? -this.inputAt[nodeOf(signal)] : this.inputAt[nodeOf(signal)];
  }
}

/** The number of models over `shownCount` inputs. */
export function* countOfBranches(search: DualSearch, shownCount: number): Task<bigint> {
  const rowsByLength = new Map<number, number>();
  for (const branch of search.branches()) {
    if (branch === undefined) yield;
    else {
      const length = branch.cube.length + branch.columns;
      rowsByLength.set(length, (rowsByLength.get(length) ?? 0) + branch.rows);
    }
  }
  return [...rowsByLength].reduce((sum, [length, rows]) => sum + (BigInt(rows) << BigInt(shownCount - length)), 0n);
}
