import { existsSync, readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { dimacs, pigeons, randomFormula } from '../support/formulas.js';
import { run, scratch, skipWithout, spinsat } from '../support/system.js';

const { path, write } = scratch();
const hard = write('pigeons.cnf', dimacs(pigeons(6)));
const formatOf = (file, formula = hard) => JSON.parse(spinsat(['check', formula, file, '--json']).stdout).format;

test('solve writes the format that is asked for, by a flag or by the name', () => {
  for (const [name, flags, format] of [
    ['a.proof', [], 'lrat'],
    ['b.drat', [], 'drat'],
    ['c.drat.gz', ['--proof-format', 'binary-drat'], 'binary-drat'],
    ['d', ['--proof-format', 'packed-lrat'], 'packed-lrat'],
  ]) {
    expect(spinsat([hard, '--proof', path(name), ...flags]).status).toBe(20);
    expect(formatOf(path(name))).toBe(format);
  }
  expect(
    gunzipSync(readFileSync(path('d')))
      .subarray(1, 4)
      .toString(),
  ).toBe('SPF');
  expect(spinsat([hard, '--proof-format', 'drat']).stderr).toMatch(/no effect without a proof file/);
});

test('proof trims, packs with xz, and unpacks to standard output', (context) => {
  skipWithout(context, 'xz');
  spinsat([hard, '--engine', 'cdcl', '--proof', path('full.drat')]);
  expect(
    spinsat(['proof', hard, path('full.drat'), '--trim', '--to', 'packed-drat', '--out', path('p.xz')]).status,
  ).toBe(0);
  expect([run('xz', ['--test', path('p.xz')]).status, formatOf(path('p.xz'))]).toEqual([0, 'packed-drat']);
  expect(formatOf(write('back', spinsat(['proof', hard, path('p.xz')]).stdout))).toBe('lrat');
});

test('a proof that fails is not written, and none is written over an input', () => {
  const bad = write('bad.drat', '1 2 0\n0\n');
  expect(spinsat(['proof', hard, bad, '--out', path('none')])).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/bad.drat:\d: .*nothing was written/),
  });
  expect(existsSync(path('none'))).toBe(false);
  expect(spinsat(['proof', hard, bad, '--out', bad]).stderr).toMatch(/it is the proof that is being read/);
  expect(spinsat(['check', hard, bad, '--proof', hard]).stderr).toMatch(/it is the input/);
  expect(spinsat(['proof', hard, bad, '--out', path('p.gz'), '--compress', 'none']).stderr).toMatch(
    /another compression/,
  );
  expect(spinsat(['proof', write('sat.cnf', '1 0\n'), write('model', 'v 1 0\n')]).stderr).toMatch(/is a model/);
});

test('check turns PBIP into LRAT', () => {
  const formula = write('two.cnf', dimacs([[1, 2], [-1], [-2]]));
  const pbip = write('two.pbip', 'i 1 x1 1 x2 >= 1 ; 1\ni 1 ~x1 1 ~x2 >= 2 ; 2 3\ns >= 1 ; 1 2\n');
  expect(spinsat(['check', formula, pbip, '--proof', path('two.lrat')]).stdout).toMatch(/\(pbip\).*s VERIFIED/s);
  expect(formatOf(path('two.lrat'), formula)).toBe('lrat');
  expect(spinsat(['check', formula, pbip, '--bdd-nodes', '1']).stderr).toMatch(
    /line 1 of the proof needs more than 1 BDD nodes/,
  );
});

test('the proof of a formula with x and b lines speaks of what convert writes', () => {
  const mixed = write('mixed.cnf', 'p cnf 4 5\n1 -2 0\n-1 3 0\nx 1 -2 -3 0\n-4 0\nb 1 -2 3 0 2 4 0\n');
  expect(spinsat([mixed, '--proof', path('mixed.lrat')]).status).toBe(20);
  const plain = spinsat(['convert', mixed]).stdout;
  expect(plain).not.toMatch(/^[xb]/m);
  expect([formatOf(path('mixed.lrat'), write('plain.cnf', plain)), formatOf(path('mixed.lrat'), mixed)]).toEqual([
    'lrat',
    'lrat',
  ]);
});

test('--order takes a file, and names the line of a mistake in it', () => {
  const solveWith = (text, ...flags) => spinsat([hard, '--engine', 'bdd', '--order', write('order', text), ...flags]);
  expect(solveWith('c top first\n42 7\n1 0\n', '--strategy', 'bucket').stdout).toMatch(/engine: bdd \(bucket\)/);
  expect(solveWith('1\n2 1').stderr).toMatch(/order:2: variable 1 stands twice/);
  expect(solveWith('43').stderr).toMatch(/order:1: 43 is no variable/);
  expect(solveWith('1', '--ordering', 'mcs').stderr).toMatch(/not both/);
});

test('core writes DIMACS that is unsatisfiable, from a search or from a proof', () => {
  const formula = write('random.cnf', dimacs(randomFormula(40, 400, 1)));
  spinsat([formula, '--proof', path('random.drat')]);
  for (const args of [[], [path('random.drat')], ['--minimal']]) {
    const { status, stdout } = spinsat(['core', formula, ...args]);
    const size = Number(/^p cnf 40 (\d+)/m.exec(stdout)[1]);
    expect([status, size < 400, spinsat(['-'], { input: stdout }).status]).toEqual([0, true, 20]);
  }
  expect(JSON.parse(spinsat(['core', '-', '--json', '--minimal'], { input: '1 0 2 0 -1 0' }).stdout)).toEqual({
    clauses: [1, 3],
    minimal: true,
  });
  expect(spinsat(['core', '-'], { input: '1 0' })).toMatchObject({
    status: 1,
    stdout: '',
    stderr: expect.stringMatching(/satisfiable, so it has no core/),
  });
});
