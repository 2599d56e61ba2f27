// Against the real Slurm of scripts/with-slurm.sh, whose arrays have at most 4 tasks.

import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { dimacs, pigeons } from '../support/formulas.js';
import { isRunning, recordsIn, sweepFolder, until } from '../support/sweeps.js';
import { run, spinsat } from '../support/system.js';

const { folder, path, write, script, suite, sweep } = sweepFolder();
const jobsIn = (stdout) =>
  [...stdout.matchAll(/submitted job (\d+) with (\d+)/g)].map(([, id, tasks]) => [id, Number(tasks)]);
const queueEmpties = () => until(() => run('squeue', ['--noheader']).stdout === '', 150);

test('more shards than an array takes are all done, and the report merges them', async () => {
  const out = 'odd $(name) %j "here"';
  const args = [suite('a b;c', 3), 'uniform:n=30:count=2:satisfiable', '--solvers', 'tmb,probsat', '--runs', '2'];
  const { stdout, stderr } = sweep([...args, '--slurm', '--tasks', '6'], { out });
  expect(
    jobsIn(stdout).map(([, tasks]) => tasks),
    stderr,
  ).toEqual([4, 2]);
  await queueEmpties();
  const ids = (records) => records.map(({ id }) => id).sort();
  expect(ids(recordsIn(path(out)))).toEqual(ids(sweep(args).records));
  expect(spinsat(['report', out], { cwd: folder }).stdout).toMatch(/^all +probsat +5\/5 +10\/10/m);
  expect(sweep([...args, '--slurm'], { out }).stdout).toMatch(/^every run is done/);
});

test('partition, account, GPUs, cores, memory and further flags reach the job', async () => {
  const resources = ['--partition', 'other', '--account', 'lab', '--gpus', '1', '--jobs', '2', '--memory', '500MB'];
  const { stdout, stderr, out } = sweep([
    suite('few', 5),
    '--solvers',
    'cdcl',
    '--slurm',
    ...resources,
    '--sbatch=--time=7',
    '--sbatch=--hold',
  ]);
  expect(jobsIn(stdout), stderr).toEqual([[expect.any(String), 4]]);
  const [[id]] = jobsIn(stdout);
  const job = run('scontrol', ['show', 'job', id]).stdout;
  for (const fact of [
    /Partition=other/,
    /Account=lab/,
    /TresPerJob=\S*gpu:1/,
    /CPUs\/Task=2/,
    /MinMemoryNode=1512M/,
    /TimeLimit=00:07/,
  ])
    expect(job).toMatch(fact);
  run('scontrol', ['release', id]);
  await queueEmpties();
  expect(recordsIn(path(out)).map(({ status }) => status)).toEqual(Array(5).fill('SAT'));
});

test("Slurm's refusal is passed on", () => {
  const { status, stderr } = sweep([suite('few', 5), '--solvers', 'cdcl', '--slurm', '--partition', 'absent']);
  expect([status, stderr]).toEqual([1, expect.stringMatching(/sbatch failed: .*invalid partition/is)]);
});

test('a cancelled job records no crash and leaves no solver, and the same command submits what is missing', async () => {
  write('hard.cnf', dimacs(pigeons(3)));
  write('pid', '');
  const slow = script('slow', 'test -e quick || { echo $$ > pid; exec sleep 600; }; echo s UNSATISFIABLE');
  const args = ['hard.cnf', '--solvers', `cdcl,${slow}`, '--slurm'];
  const { stdout, out } = sweep(args);
  const pid = () => readFileSync(path('pid'), 'utf8').trim();
  await until(() => pid() !== '' && recordsIn(path(out)).length === 1);
  run('scancel', [jobsIn(stdout)[0][0]]);
  await queueEmpties();
  expect(isRunning(pid())).toBe(false);
  expect(recordsIn(path(out)).map(({ solver }) => solver)).toEqual(['cdcl']);

  write('quick', '');
  expect(jobsIn(sweep(args, { out }).stdout)).toEqual([[expect.any(String), 1]]);
  await queueEmpties();
  expect(recordsIn(path(out)).map(({ status }) => status)).toEqual(['UNSAT', 'UNSAT']);
});
