// Builds dist/ from src/ and shaders/.

import { execFileSync, spawnSync } from 'node:child_process';
import { chmodSync, copyFileSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { minifySync } from 'rolldown/utils';
import manifest from '../package.json' with { type: 'json' };
import { buildLab } from './build-lab.mjs';
import { bundle, fallbackName } from './bundle.mjs';
import { licencesOf } from './licences.mjs';

/**
 * These packages are bundled. Every command needs commander and valibot, and loading them from node_modules takes
 * longer than solving a small formula. shlex is an ES module, which some versions of Node warn about when CommonJS
 * requires it.
 */
const INLINED = ['commander', 'valibot', 'shlex'];

rmSync('dist', { recursive: true, force: true });
// The package's entry points are bundled together, so that they share one copy of each class.
const exported = Object.keys(manifest.exports)
  .filter((path) => path !== './package.json')
  .map((path) => path.slice(2) || 'index');
await bundle(Object.fromEntries(exported.map((name) => [name, `src/${name}.ts`])), 'dist', INLINED);
const entries = {
  'thread-main': 'src/node/thread-main.ts',
  'gpu-main': 'src/node/gpu-main.ts',
  'runner-main': 'src/sweep/run/runner-main.ts',
  'imports-main': 'src/sweep/imports-main.ts',
};
for (const [name, source] of Object.entries(entries)) await bundle({ [name]: source }, 'dist', INLINED);
await bundle({ browser: 'src/browser.ts' }, 'dist', INLINED, 'esm', 'browser');
await buildLab('dist/lab');

/** Short names make a file and its bytecode smaller, and both are read at each start. @param {string} file */
function minify(file, source = readFileSync(file, 'utf8')) {
  const { code, errors } = minifySync(file, source, { compress: false, mangle: { toplevel: true } });
  if (errors.length > 0) throw new Error(errors[0].message);
  // The launcher reads the command as ASCII.
  const escaped = (/** @type {string} */ unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;
  writeFileSync(file, code.replace(/[\u0080-\uffff]/g, escaped));
}

for (const file of readdirSync('src', { recursive: true, encoding: 'utf8' })) {
  if (basename(file) !== 'fallback.ts') continue;
  await bundle({ [fallbackName(file)]: `src/${dirname(file)}/portable/index.ts` }, 'dist', [], 'cjs');
  minify(`dist/${fallbackName(file)}.cjs`);
}
// The command is CommonJS, because starting Node's loader of ES modules would take much of a short run.
for (const [name, source] of Object.entries({ command: 'src/cli/main.ts', solve: 'src/cli/main-solve.ts' })) {
  await bundle({ [name]: source }, 'dist', INLINED, 'cjs');
  const command = readFileSync(`dist/${name}.cjs`, 'utf8')
    .replaceAll('await import(', 'await importModule(')
    // Commander needs child_process only for subcommands that are separate programs. We have none, and it takes 5 ms to
    // load.
    .replace('childProcess = require("node:child_process")', 'childProcess = undefined');
  minify(`dist/${name}.cjs`, command);
}
copyFileSync('scripts/launcher.cjs', 'dist/cli.cjs');

/** @param {number} exitCode @param {string[]} args @param {string} [input] */
function trialRun(exitCode, args, input) {
  const { status, stderr } = spawnSync(process.execPath, ['dist/cli.cjs', ...args], { input, encoding: 'utf8' });
  if (status !== exitCode) throw new Error(`the built command fails on "${args.join(' ')}": ${stderr}`);
}
// These runs make the launcher cache the bytecode of what short runs use. Without a header, every format is tried.
trialRun(10, ['solve', '-'], '1 2 0\n-1 0\n');
trialRun(20, ['examples/three-pigeons.cnf']);
trialRun(20, ['examples/pigeons.cnf', '--threads=1']);
trialRun(10, ['examples/bit-vectors.smt2']);
trialRun(0, ['simulate', 'examples/pigeons.cnf', '--steps=1000', '--threads=1']);
await bundle({ 'solver-main': 'src/sweep/run/solver-main.ts' }, 'dist', INLINED, 'cjs');
chmodSync('dist/cli.cjs', 0o755);
writeFileSync(
  'dist/THIRD-PARTY-LICENSES.txt',
  licencesOf([...INLINED, 'node-liblzma'].map((name) => `node_modules/${name}`)),
);
execFileSync(process.execPath, ['node_modules/typescript/bin/tsc', '-p', 'tsconfig.types.json'], { stdio: 'inherit' });
