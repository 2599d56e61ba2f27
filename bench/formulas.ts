import { readdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { type Formula, readDimacs, SpinsatError } from '../src/index.js';
import { CLI, type Measurement, type Row, rounded, type Timed, timed, writeDimacs } from './support.js';

const LIMIT_SECONDS = 30;
const ANSWERS: Readonly<Record<number, string>> = { 10: 'SAT', 20: 'UNSAT' };
const PEERS = { MiniSat: ['minisat', '-verb=0'], Kissat: ['kissat', '-q'] };

function answerOf({ status }: Timed): string | undefined {
  return ANSWERS[status ?? 0];
}

/** The peers get a plain copy, as they read neither SATLIB's trailer nor xz. */
function runAll(file: string, formula: Formula, folder: string): Record<string, Timed> {
  const plain = join(folder, 'plain.cnf');
  writeDimacs(plain, formula);
  const runs: Record<string, Timed> = { spinsat: timed(process.execPath, [CLI, file], LIMIT_SECONDS) };
  for (const [name, [command, ...args]] of Object.entries(PEERS))
    runs[name] = timed(command, [...args, plain], LIMIT_SECONDS);
  return runs;
}

export async function benchFormulas(folder: string, formulas: string): Promise<Measurement> {
  const rows: Row[] = [];
  const solved: Record<string, number[]> = {};
  for (const name of readdirSync(formulas).filter((entry) => entry.includes('.cnf'))) {
    const file = join(formulas, name);
    const formula = await readDimacs(file).catch((error) => {
      if (!(error instanceof SpinsatError)) throw error;
      console.log(`left out: ${error.message}`);
    });
    if (!formula) continue;
    const runs = runAll(file, formula, folder);
    const answers = new Set(Object.values(runs).flatMap((run) => answerOf(run) ?? []));
    if (answers.size > 1) throw new Error(`the solvers contradict each other on ${name}`);
    const row: Row = {
      file: name,
      answer: [...answers][0] ?? '-',
      engine: /^c engine: (\w+)/m.exec(runs.spinsat.stdout)?.[1] ?? '-',
    };
    for (const [solver, run] of Object.entries(runs)) {
      row[`${solver} s`] = answerOf(run) ? rounded(run.seconds) : '-';
      solved[solver] = [...(solved[solver] ?? []), ...(answerOf(run) ? [run.seconds] : [])];
    }
    rows.push(row);
  }
  const scores = Object.entries(solved).flatMap(([solver, times]) => {
    const total = times.reduce((sum, seconds) => sum + seconds, 2 * LIMIT_SECONDS * (rows.length - times.length));
    return [
      [`${solver} solved`, times.length],
      [`${solver} PAR-2 s`, rounded(total / rows.length)],
    ];
  });
  return {
    method: `each formula of the folder ${basename(formulas)} once, ${LIMIT_SECONDS} s of wall time; spinsat with its defaults (all cores, checked answers), the peers on one core without proofs`,
    rows,
    summary: { formulas: rows.length, ...Object.fromEntries(scores) },
  };
}
