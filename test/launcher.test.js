// The command starts from cached bytecode only if that was made by this very Node from this very source.

import { cpSync, existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { beforeEach, expect, test } from 'vitest';
import { run, scratch } from './support/system.js';

const { path, write } = scratch();
const formula = write('unit.cnf', 'p cnf 1 1\n1 0\n');
/** This preload reports whether the launcher gave V8 any bytecode, and whether V8 took it. */
const spy = write(
  'spy.cjs',
  `const vm = require('node:vm');
  vm.Script = class extends vm.Script {
    constructor(source, options) {
      super(source, options);
      if (!options.filename.endsWith(process.env.SPY_ON ?? 'solve.cjs')) return;
      console.error(options.cachedData ? (this.cachedDataRejected ? 'rejected' : 'cached') : 'compiled');
    }
  };`,
);
const cachesIn = (folder) => readdirSync(path(folder)).filter((name) => name.startsWith('solve-'));
const cacheIn = (folder) => join(path(folder), cachesIn(folder)[0]);
const edit = (file, change) => writeFileSync(file, change(readFileSync(file, 'latin1')), 'latin1');

function solve({
  node = process.execPath,
  flags = [],
  env,
  answer = 's SATISFIABLE',
  input = formula,
  exitCode = 10,
} = {}) {
  const { status, stdout, stderr } = run(node, [...flags, '--require', spy, path('dist/cli.cjs'), input], {
    env: { XDG_CACHE_HOME: path('user'), NODE_DISABLE_COMPILE_CACHE: '', ...env },
  });
  expect([status, stdout], stderr).toEqual([exitCode, expect.stringContaining(`\n${answer}\n`)]);
  return stderr.trim();
}

beforeEach(() => {
  for (const folder of ['dist', 'user']) rmSync(path(folder), { recursive: true, force: true });
  for (const name of readdirSync('dist').filter((entry) => /\.(cjs|wasm)$/.test(entry)))
    cpSync(`dist/${name}`, path(`dist/${name}`));
});

test('the first answer fills the cache, and other flags do not use it', () => {
  expect([solve(), solve()]).toEqual(['compiled', 'cached']);
  expect(solve({ env: { NODE_OPTIONS: '--max-old-space-size=500' } })).toBe('compiled');
  expect(solve({ flags: ['--no-opt'] })).toBe('compiled');
  expect(existsSync(path('user'))).toBe(false);
});

test('the first answer of the other kind adds to the cache, and later ones leave it alone', () => {
  const refute = () => solve({ input: 'examples/three-pigeons.cnf', answer: 's UNSATISFIABLE', exitCode: 20 });
  const stored = () => statSync(cacheIn('dist/bytecode'));
  solve();
  const before = stored();
  expect(refute()).toBe('cached');
  const after = stored();
  expect(after.size).toBeGreaterThan(before.size);
  expect([solve(), refute(), stored().mtimeMs]).toEqual(['cached', 'cached', after.mtimeMs]);
});

test('the bytecode of another release of Node is replaced', () => {
  solve();
  edit(cacheIn('dist/bytecode'), (text) => text.replace(process.versions.v8, (v8) => v8.replace(/.$/, 'x')));
  expect([solve(), solve()]).toEqual(['compiled', 'cached']);
});

test('an edit that keeps the length of the source takes effect', () => {
  solve();
  edit(path('dist/solve.cjs'), (text) => text.replaceAll('s SATISFIABLE', 's satisfiable'));
  expect(solve({ answer: 's satisfiable' })).toBe('compiled');
});

test('a script has caches of its own, also for the chunks, and an edit of a chunk takes effect', () => {
  const settings = { input: 'examples/bit-vectors.smt2', env: { SPY_ON: '.cjs' } };
  solve();
  const [first, second] = [solve(settings), solve(settings)].map((lines) => lines.split('\n'));
  expect(first.length).toBeGreaterThan(1);
  expect([first, second]).toEqual([first.map(() => 'compiled'), first.map(() => 'cached')]);
  for (const name of readdirSync(path('dist')).filter((entry) => entry.startsWith('formula-')))
    edit(path(`dist/${name}`), (text) => text.replace('bit-blasted', 'bit-BLASTED'));
  const { stdout } = run(process.execPath, ['--require', spy, path('dist/cli.cjs'), settings.input]);
  expect(stdout).toContain('bit-BLASTED');
});

test('a cache that was cut short is replaced', () => {
  solve();
  for (const length of [statSync(cacheIn('dist/bytecode')).size >> 1, 0]) {
    edit(cacheIn('dist/bytecode'), (text) => text.slice(0, length));
    expect(solve()).toBe('compiled');
  }
  expect(solve()).toBe('cached');
});

test("a package that cannot be written to uses the user's cache, and runs without one", () => {
  write('dist/bytecode', 'a file in the place of the folder');
  expect(solve({ env: { XDG_CACHE_HOME: formula } })).toBe('compiled');
  expect([solve(), solve()]).toEqual(['compiled', 'cached']);
  expect(cachesIn('user/spinsat')).toHaveLength(1);
});

test('NODE_DISABLE_COMPILE_CACHE turns the cache off', () => {
  expect(solve({ env: { NODE_DISABLE_COMPILE_CACHE: '1' } })).toBe('compiled');
  expect(existsSync(path('dist/bytecode'))).toBe(false);
});

test('several releases of Node share one installation', (context) => {
  const others = process.env.OTHER_NODES?.split(delimiter) ?? [];
  context.skip(others.length === 0, 'OTHER_NODES names no other Node executable');
  const nodes = [...new Set([process.execPath, ...others])];
  expect(nodes.map((node) => solve({ node }))).toEqual(nodes.map(() => 'compiled'));
  expect(nodes.map((node) => solve({ node }))).toEqual(nodes.map(() => 'cached'));
});
