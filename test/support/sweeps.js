import { chmodSync, existsSync, mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { dimacs, randomFormula } from './formulas.js';
import { scratch, spinsat } from './system.js';

/** The records of a folder's files of results. Every line must be whole. */
export function recordsIn(folder) {
  const files = existsSync(folder) ? readdirSync(folder).filter((name) => name.endsWith('.jsonl')) : [];
  const lines = files.flatMap((name) => readFileSync(join(folder, name), 'utf8').split('\n').filter(Boolean));
  return lines.map((line) => JSON.parse(line));
}

/** A scratch folder in which sweeps run. */
export function sweepFolder() {
  const { folder, path, write: writeFlat } = scratch();
  const write = (name, content) => {
    mkdirSync(dirname(path(name)), { recursive: true });
    return writeFlat(name, content);
  };
  let sweeps = 0;
  return {
    folder,
    path,
    write,
    /** A solver that is a shell script. */
    script(name, text) {
      chmodSync(write(name, `#!/bin/sh\n${text}\n`), 0o755);
      return `./${name}`;
    },
    /** A folder of satisfiable formulas. */
    suite(name, count) {
      for (let seed = 1; seed <= count; seed++) write(`${name}/f${seed}.cnf`, dimacs(randomFormula(30, 80, seed)));
      return name;
    },
    sweep(args, { out = `out-${++sweeps}`, report = false, env } = {}) {
      const result = spinsat(['sweep', ...args, '--out', out, ...(report ? [] : ['--no-report'])], {
        cwd: folder,
        env,
      });
      return { ...result, out, records: recordsIn(path(out)) };
    },
  };
}

export async function until(condition, seconds = 60) {
  for (const end = Date.now() + 1000 * seconds; !condition(); ) {
    if (Date.now() > end) throw new Error(`still not true after ${seconds} s: ${condition}`);
    await new Promise((resolve) => setTimeout(resolve, 20));
  }
}

export function isRunning(pid) {
  try {
    return !/\) Z/.test(readFileSync(`/proc/${pid}/stat`, 'utf8'));
  } catch {
    return false;
  }
}

let made = 0;

/** A made-up record. `formula` is a name, or some of a formula's fields. */
export function record({ formula = 'f.cnf', solver = 'a', options = {}, ...rest } = {}) {
  const fields = typeof formula === 'string' ? { name: formula } : formula;
  const subject = { path: `/${fields.name}`, family: 'set', sha256: fields.name, copy: 0, variables: 10, clauses: 40 };
  return {
    ...{ version: 1, id: String(++made), formula: { ...subject, ...fields }, solver, options, seed: made },
    ...{ setup: JSON.stringify([solver, options]), limits: { seconds: 10, memoryBytes: null } },
    ...{
      status: 'SAT',
      certified: (rest.status ?? 'SAT') === 'SAT',
      wallSeconds: 1,
      cpuSeconds: 1,
      peakMemoryBytes: 1000,
    },
    ...{ flips: null, simulatedSeconds: null, bestEnergy: null, finished: '2026-01-01T00:00:00.000Z' },
    ...{ program: { spinsat: '0.1.0', node: '20' }, machine: { host: 'host', cpu: 'cpu', cores: 2, system: 'linux' } },
    ...rest,
  };
}

export function jsonLines(records) {
  return records.map((one) => `${JSON.stringify(one)}\n`).join('');
}
