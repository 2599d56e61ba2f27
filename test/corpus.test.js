// Public formulas and proofs that lie beside the checkout, and the verified checker cake_lpr.

import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { check, readDimacs, solve } from '../dist/index.js';
import { contradictoryParities, dimacs, pigeons, randomFormula } from './support/formulas.js';
import { readTable, run, scratch, shared, skipWithout, spinsat } from './support/system.js';

const { path, write } = scratch();
const EXIT_CODES = { SAT: 10, UNSAT: 20, ERROR: 1 };

test('each awkward DIMACS file gets its expected result, and a warning where one is due', (context) => {
  const folder = shared(context, 'dimacs');
  for (const [file, answer, why] of readTable(join(folder, 'EXPECTED.tsv'))) {
    const { status, stderr } = spinsat([join(folder, file)]);
    expect([file, status, stderr.includes('warning')]).toEqual([file, EXIT_CODES[answer], why.endsWith('warn')]);
  }
});

test('published LRAT proofs are accepted, but not without their last hint or for another formula', async (context) => {
  const folder = shared(context, 'corpus/lrat');
  const names = readdirSync(folder).filter((name) => name.endsWith('.lrat'));
  expect(names.length).toBeGreaterThan(1);
  let other = [[1]];
  for (const name of names) {
    const formula = await readDimacs(join(folder, name.replace(/lrat$/, 'cnf')));
    const proof = readFileSync(join(folder, name), 'utf8');
    const damaged = proof.replace(/^(\d+ 0 .*) \d+ 0$/m, '$1 0');
    const verdicts = [await check(formula, proof), await check(formula, damaged), await check(other, proof)];
    expect([name, ...verdicts.map(({ verified }) => verified)]).toEqual([name, true, false, false]);
    other = formula;
  }
});

test('the quick families of SATLIB get their known answers', async (context) => {
  const folder = shared(context, 'corpus');
  const quick = /^satlib\/(aim|ais|bf|bw|dubois\d+\.|f600|flat|hole|jnh|logistics|par16|pret|ssa|uf|uuf100)/;
  const rows = readTable(join(folder, 'INDEX.tsv')).filter(([file]) => quick.test(file));
  expect(rows.length).toBeGreaterThan(0);
  for (const [file, answer] of rows) {
    expect([file, (await solve(await readDimacs(join(folder, file)))).status]).toEqual([file, answer]);
  }
});

test.for(['chew-heule-0500.cnf', 'urquhart-li-10.cnf.xz'])('the BDD engine refutes %s', async (file, context) => {
  const formula = await readDimacs(shared(context, `corpus/bdd/${file}`));
  expect(await solve(formula, { engine: 'bdd' })).toMatchObject({ status: 'UNSAT', certified: true });
});

const REFUTABLE = {
  pigeons: pigeons(7),
  parities: contradictoryParities(14),
  'repeats and tautologies': randomFormula(25, 260, 1).map(([a, b, c], i) => [a, b, [c, -a, a][i % 3], b]),
  'sparse variables': [
    [9000, 9000],
    [-9000, 5],
    [-5, -9000],
  ],
  'opposite units': [[1], [2], [-1]],
  'an empty clause': [[1], []],
};

test.for(['cdcl', 'bdd'])('cake_lpr accepts the proofs of %s', async (engine, context) => {
  skipWithout(context, 'cake_lpr');
  for (const [name, clauses] of Object.entries(REFUTABLE)) {
    await solve(clauses, { engine, proof: path('p.lrat') });
    const env = { CML_HEAP_SIZE: '512', CML_STACK_SIZE: '128' };
    const { stdout, stderr } = run('cake_lpr', [write('f.cnf', dimacs(clauses)), path('p.lrat')], { env });
    expect([name, stdout + stderr]).toEqual([name, 's VERIFIED UNSAT\n']);
  }
});
