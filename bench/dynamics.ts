import { join } from 'node:path';
import type { SimulateResult } from '../src/index.js';
import {
  CLI,
  interleaved,
  type Measurement,
  PAPER_SIZE,
  paperFormula,
  rounded,
  timed,
  writeDimacs,
} from './support.js';

const ROUNDS = 5;
const RUNS = [
  '--backend reference --threads 1 --replicas 1 --time 2us',
  '--backend cpu --threads 1 --replicas 100 --time 0.11ms',
  '--backend cpu --threads 2 --replicas 100 --time 0.11ms',
];

export function benchDynamics(folder: string): Measurement {
  const file = join(folder, 'uniform.cnf');
  writeDimacs(file, PAPER_SIZE.variables, PAPER_SIZE.clauses, paperFormula());
  const nanoseconds = interleaved(RUNS, ROUNDS, (flags) => {
    const { stdout } = timed(process.execPath, [CLI, 'simulate', file, '--json', ...flags.split(' ')]);
    const { wallSeconds, replicas }: SimulateResult = JSON.parse(stdout);
    return (1e9 * wallSeconds) / replicas.reduce((sum, { steps }) => sum + steps, 0);
  });
  const [reference, oneThread, twoThreads] = nanoseconds;
  return {
    method: `spinsat simulate, paper preset, uniform 3-SAT with 1000 variables and 4250 clauses; median of ${ROUNDS}`,
    rows: RUNS.map((flags, i) => ({ flags, 'ns a step': rounded(nanoseconds[i]) })),
    summary: {
      'cpu over reference': rounded(reference / oneThread),
      'two threads over one': rounded(oneThread / twoThreads),
    },
  };
}
