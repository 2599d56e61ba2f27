import { rmSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import {
  formulaFrom,
  interleaved,
  type Measurement,
  median,
  rounded,
  timed,
  uniformClauses,
  writeDimacs,
} from './support.js';

const ROUNDS = 3;
const MILLIONS = [1, 3, 10];
const CLAUSES_A_VARIABLE = 4;

const READ = `
  const { readDimacs } = await import('${pathToFileURL(resolve('dist/index.js'))}');
  const before = process.memoryUsage.rss();
  await readDimacs(process.argv[1]);
  console.log((1024 * process.resourceUsage().maxRSS - before) / 1e6);`;

/** The opposite units at the end stop MiniSat as soon as it has read them. */
function* refutedAtTheEnd(clauses: number): Generator<number[]> {
  yield* uniformClauses(clauses / CLAUSES_A_VARIABLE, clauses - 2, 1);
  yield [1];
  yield [-1];
}

function measure(file: string): { spinsat: number; minisat: number; megabytes: number } {
  const megabytes: number[] = [];
  const readers = [
    () => {
      const { seconds, stdout } = timed(process.execPath, ['--input-type=module', '-e', READ, file]);
      megabytes.push(Number(stdout));
      return seconds;
    },
    () => Number(/Parse time: +([\d.]+)/.exec(timed('minisat', ['-no-pre', file]).stdout)?.[1]),
  ];
  const [spinsat, minisat] = interleaved(readers, ROUNDS, (read) => read());
  return { spinsat, minisat, megabytes: median(megabytes) };
}

export function benchReading(folder: string): Measurement {
  const file = join(folder, 'large.cnf');
  const rows = MILLIONS.map((millions) => {
    const clauses = millions * 1e6;
    writeDimacs(file, formulaFrom(clauses / CLAUSES_A_VARIABLE, refutedAtTheEnd(clauses)));
    const { spinsat, minisat, megabytes } = measure(file);
    return {
      'million clauses': millions,
      'file MB': rounded(statSync(file).size / 1e6),
      'spinsat s': rounded(spinsat),
      'MiniSat s': rounded(minisat),
      'spinsat peak MB': rounded(megabytes),
    };
  });
  rmSync(file);
  const growth = (column: keyof (typeof rows)[number]): number =>
    rounded(rows[rows.length - 1][column] / rows[0][column]);
  return {
    method: `a whole Node process that calls readDimacs, against the parse time that "minisat -no-pre" prints, which includes building its watch lists; uniform 3-SAT; memory above that at the start; median of ${ROUNDS}`,
    rows,
    summary: {
      "speed over MiniSat's, at least": rounded(Math.min(...rows.map((row) => row['MiniSat s'] / row['spinsat s']))),
      'time for ten times the clauses': growth('spinsat s'),
      'memory for ten times the clauses': growth('spinsat peak MB'),
    },
  };
}
