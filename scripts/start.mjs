// `npm start`: spinsat on the example, or with the arguments after `--`.

import { spawnSync } from 'node:child_process';
import { resolve } from 'node:path';

const given = process.argv.slice(2);
const args = given.length > 0 ? given : [resolve('examples/random-3sat.cnf')];
// Ctrl-C is for the solver, which then prints what it has.
process.on('SIGINT', () => {});
const { status } = spawnSync(process.execPath, [resolve('dist/cli.cjs'), ...args], {
  cwd: process.env.INIT_CWD,
  stdio: 'inherit',
});
// To npm, the solver's 10 and 20 would be failures.
process.exitCode = status === 10 || status === 20 ? 0 : (status ?? 1);
