import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { CLI, interleaved, type Measurement, rounded, timed } from './support.js';

const ROUNDS = 41;

export function benchStartup(folder: string): Measurement {
  const write = (name: string, text: string): string => {
    writeFileSync(join(folder, name), text);
    return join(folder, name);
  };
  const runs = [
    { name: 'node, an empty script', args: [write('empty.cjs', '')], status: 0 },
    { name: 'spinsat, satisfiable', args: [CLI, write('sat.cnf', 'p cnf 3 3\n1 2 0\n-1 3 0\n-2 -3 0\n')], status: 10 },
    { name: 'spinsat, unsatisfiable', args: [CLI, write('unsat.cnf', '1 2 0\n-1 2 0\n1 -2 0\n-1 -2 0\n')], status: 20 },
  ];
  const medians = interleaved(runs, ROUNDS, (run) => {
    const { seconds, status } = timed(process.execPath, run.args);
    if (status !== run.status) throw new Error(`${run.name} exited with ${status}`);
    return seconds;
  });
  return {
    method: `wall time of a whole process on a formula of three or four clauses; median of ${ROUNDS}`,
    rows: runs.map(({ name }, i) => ({ run: name, ms: rounded(1000 * medians[i]) })),
    summary: { 'spinsat over bare node, at most': rounded(Math.max(...medians) / medians[0]) },
  };
}
