// Finds gates: small groups of clauses that make one variable a function of some others. Most formulas that come from
// circuits are made of them, and following them from inputs to outputs shows many variables to be defined without any
// SAT call (as in Soos and Meel's Arjun).

import type { TickBudget } from '../../base/budget.js';
import type { Task } from '../../base/task.js';
import { type Literal, negated, type Variable, variableOf } from '../../cnf/literal.js';

export type Clause = readonly Literal[];

export interface Gate {
  readonly output: Variable;
  readonly inputs: readonly Variable[];
}

/** The truth tables of five inputs, as the bits of an integer. */
const COLUMNS = [0xaaaaaaaa, 0xcccccccc, 0xf0f0f0f0, 0xff00ff00, 0xffff0000];
/** A variable with more clauses is tried only as the output of an AND gate. */
const MOST_TABLE_CLAUSES = 64;
/** Each literal of a constraint "exactly one" is the output of a gate, so long ones would take quadratic room. */
const MOST_INPUTS = 200;

/** The clauses of each literal. */
export function occurrencesOf(clauses: readonly Clause[], variableCount: number): Clause[][] {
  const occurrences: Clause[][] = Array.from({ length: 2 * variableCount + 2 }, () => []);
  for (const clause of clauses) for (const literal of clause) occurrences[literal].push(clause);
  return occurrences;
}

/** The clauses in which `output` is true exactly if all other literals are false. Units and equivalences are among them. */
export function andGatesOf(output: Literal, own: readonly Clause[], opposite: readonly Clause[]): Clause[] {
  const excluded = new Set([output]);
  for (const clause of opposite)
    if (clause.length === 2) excluded.add(negated(clause[0] ^ clause[1] ^ negated(output)));
  return own.filter((clause) => clause.length <= excluded.size && clause.every((literal) => excluded.has(literal)));
}

/** Whether each assignment of the inputs makes one of the clauses force the output. */
function forcesOutput({ output, inputs }: Gate, clauses: readonly Clause[]): boolean {
  let forced = 0;
  for (const clause of clauses) {
    let rows = -1;
    for (let i = 0; i < clause.length && rows !== 0; i++) {
      if (variableOf(clause[i]) === output) continue;
      const column = inputs.indexOf(variableOf(clause[i]));
      rows &= column < 0 ? 0 : clause[i] & 1 ? COLUMNS[column] : ~COLUMNS[column];
    }
    forced |= rows;
  }
  return forced === -1;
}

function gateOver(output: Variable, literals: readonly Literal[]): Gate {
  return { output, inputs: [...new Set(literals.map(variableOf))].filter((variable) => variable !== output) };
}

/**
 * The gates of up to five inputs, such as XOR, if-then-else and majority. The inputs are guessed from a clause and the
 * next one, since encoders write the clauses of a gate together.
 */
function tableGatesOf(output: Variable, own: readonly Clause[], opposite: readonly Clause[]): Gate[] {
  const clauses = [...own, ...opposite];
  const gates: Gate[] = [];
  for (const [index, clause] of own.entries()) {
    if (clause.length < 3 || clause.length > COLUMNS.length + 1) continue;
    const gate = [clause, [...clause, ...(own[index + 1] ?? [])]]
      .map((literals) => gateOver(output, literals))
      .find((guess) => guess.inputs.length <= COLUMNS.length && forcesOutput(guess, clauses));
    if (gate && String(gate.inputs) !== String(gates.at(-1)?.inputs)) gates.push(gate);
  }
  return gates;
}

export function* gatesOf(occurrences: readonly Clause[][], budget: TickBudget): Task<Gate[]> {
  const gates: Gate[] = [];
  for (let output = 1; 2 * output < occurrences.length; output++) {
    const [positive, negative] = [occurrences[2 * output], occurrences[2 * output + 1]];
    const count = positive.length + negative.length;
    if (count === 0) continue;
    const ands = [...andGatesOf(2 * output, positive, negative), ...andGatesOf(2 * output + 1, negative, positive)];
    for (const clause of ands) if (clause.length <= MOST_INPUTS) gates.push(gateOver(output, clause));
    if (count <= MOST_TABLE_CLAUSES) gates.push(...tableGatesOf(output, positive, negative));
    if (budget.spend(200 + 300 * count)) yield;
  }
  return gates;
}

/** A growing set of variables that takes in the output of each gate whose inputs it has. */
export class GateClosure {
  readonly has: Uint8Array;
  private readonly missingInputs: Int32Array;
  private readonly readers: number[][];

  constructor(
    private readonly gates: readonly Gate[],
    variableCount: number,
  ) {
    this.has = new Uint8Array(variableCount + 1);
    this.missingInputs = Int32Array.from(gates, ({ inputs }) => inputs.length);
    this.readers = Array.from(this.has, () => []);
    for (const [index, { inputs }] of gates.entries()) for (const input of inputs) this.readers[input].push(index);
    for (const { output, inputs } of gates) if (inputs.length === 0) this.add(output);
  }

  add(first: Variable): void {
    const waiting = [first];
    for (const variable of waiting) {
      if (this.has[variable]) continue;
      this.has[variable] = 1;
      for (const gate of this.readers[variable])
        if (--this.missingInputs[gate] === 0) waiting.push(this.gates[gate].output);
    }
  }
}
