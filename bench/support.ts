import { spawnSync } from 'node:child_process';
import { closeSync, openSync, writeFileSync } from 'node:fs';
import { Draft } from '../src/cnf/draft.js';
import type { Formula } from '../src/cnf/formula.js';
import { dimacsPieces } from '../src/cnf/write.js';
import { draw } from '../src/dynamics/random.js';

export const CLI = 'dist/cli.cjs';

export type Row = Record<string, string | number>;

export interface Measurement {
  readonly method: string;
  readonly rows: readonly Row[];
  /** The headline figures. */
  readonly summary: Row;
}

/** A benchmark that cannot run here. */
export class Skipped extends Error {}

export function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

export function rounded(value: number): number {
  return Number(value.toPrecision(3));
}

/** Measures each of `subjects` in turn, `rounds` times over, so that a slow minute hits them all. Gives the medians. */
export function interleaved<Subject>(
  subjects: readonly Subject[],
  rounds: number,
  measure: (subject: Subject) => number,
): number[] {
  const samples = Array.from({ length: rounds }, () => subjects.map(measure));
  return subjects.map((_, i) => median(samples.map((round) => round[i])));
}

export interface Timed {
  readonly seconds: number;
  /** Null if it ran out of time. */
  readonly status: number | null;
  readonly stdout: string;
}

export function timed(command: string, args: readonly string[], limitSeconds = 600): Timed {
  // Either variable would slow the start of every Node process, and so flatter a ratio against a bare one.
  const { NODE_EXTRA_CA_CERTS: _certificates, NODE_OPTIONS: _options, ...env } = process.env;
  const limits = { timeout: 1000 * limitSeconds, killSignal: 'SIGKILL', maxBuffer: 2 ** 30 } as const;
  const began = performance.now();
  const { status, stdout, error } = spawnSync(command, args, { ...limits, env, encoding: 'utf8' });
  if ((error as NodeJS.ErrnoException | undefined)?.code === 'ENOENT') throw new Skipped(`${command} is not on PATH`);
  return { seconds: (performance.now() - began) / 1000, status, stdout };
}

/** Uniform random 3-SAT: three different variables a clause, with fair signs. */
export function* uniformClauses(variables: number, clauses: number, seed: number): Generator<number[]> {
  let draws = 0;
  for (let clause = 0; clause < clauses; clause++) {
    const chosen = new Set<number>();
    while (chosen.size < 3) chosen.add(1 + (draw(seed, draws++) % variables));
    yield [...chosen].map((variable) => (draw(seed, draws++) & 1 ? variable : -variable));
  }
}

export function formulaFrom(variables: number, clauses: Iterable<number[]>): Formula {
  const draft = new Draft(variables);
  for (const clause of clauses) draft.add(clause);
  return draft.finish();
}

export function writeDimacs(path: string, formula: Formula): void {
  const file = openSync(path, 'w');
  for (const piece of dimacsPieces(formula, [])) writeFileSync(file, piece);
  closeSync(file);
}

/** Of the size of the paper's uniform formulas. */
export function paperFormula(): Formula {
  return formulaFrom(1000, uniformClauses(1000, 4250, 1));
}
