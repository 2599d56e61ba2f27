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
const METHOD = `spinsat simulate, paper preset, uniform 3-SAT with 1000 variables and 4250 clauses; median of ${ROUNDS}`;

/** For each line of flags, the nanoseconds a step: of the integration alone, or of the whole process. */
function measure(folder: string, runs: readonly string[], clock: 'integration' | 'process' = 'integration'): number[] {
  const file = join(folder, 'uniform.cnf');
  writeDimacs(file, PAPER_SIZE.variables, PAPER_SIZE.clauses, paperFormula());
  return interleaved(runs, ROUNDS, (line) => {
    const flags = line.split(' ').map((word) => (/\.(csv|html)$/.test(word) ? join(folder, word) : word));
    const { stdout, seconds } = timed(process.execPath, [CLI, 'simulate', file, '--json', ...flags]);
    const { wallSeconds, replicas }: SimulateResult = JSON.parse(stdout);
    return (1e9 * (clock === 'process' ? seconds : wallSeconds)) / replicas.reduce((sum, { steps }) => sum + steps, 0);
  });
}

export function benchDynamics(folder: string): Measurement {
  const runs = [
    '--backend reference --threads 1 --replicas 1 --time 1us',
    '--backend cpu --threads 1 --replicas 100 --time 0.11ms',
    '--backend cpu --threads 2 --replicas 100 --time 0.11ms',
  ];
  const nanoseconds = measure(folder, runs);
  const [reference, oneThread, twoThreads] = nanoseconds;
  return {
    method: METHOD,
    rows: runs.map((flags, i) => ({ flags, 'ns a step': rounded(nanoseconds[i]) })),
    summary: {
      'cpu over reference': rounded(reference / oneThread),
      'two threads over one': rounded(oneThread / twoThreads),
    },
  };
}

export function benchHeuristics(folder: string): Measurement {
  const times = { brw: '0.5ms', 'brw-linear': '0.5ms', anneal: '0.2ms', langevin: '2us' };
  const rows = Object.entries(times).map(([heuristic, time]) => {
    const shared = `--heuristic ${heuristic} --threads 1 --replicas 1`;
    const [cpu, reference] = measure(folder, [
      `${shared} --backend cpu --time ${time}`,
      `${shared} --backend reference --time 0.3us`,
    ]);
    return { heuristic, 'cpu ns a step': rounded(cpu), 'cpu over reference': rounded(reference / cpu) };
  });
  return {
    method: `${METHOD}; one replica on one thread`,
    rows,
    summary: Object.fromEntries(rows.map((row) => [`${row.heuristic} over reference`, row['cpu over reference']])),
  };
}

export function benchTracing(folder: string): Measurement {
  const outputs = ['', ' --trace t.csv', ' --trace t.csv --nodes 1-10', ' --plot p.html'];
  const runs = outputs.map((flags) => `--backend cpu --threads 1${flags}`);
  const [integration, whole] = [measure(folder, runs), measure(folder, runs, 'process')];
  const lost = (nanoseconds: number[], i: number): number => Math.round(100 * (1 - nanoseconds[0] / nanoseconds[i]));
  const rows = runs.map((flags, i) => ({
    flags,
    '% of speed lost': lost(integration, i),
    '% with the files written': lost(whole, i),
  }));
  return {
    method: `${METHOD}; the default 20 replicas of 0.11 ms`,
    rows,
    summary: { '% of speed lost, at most': Math.max(...rows.map((row) => row['% of speed lost'])) },
  };
}
