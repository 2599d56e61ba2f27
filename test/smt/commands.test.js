import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { check, count, solve } from '../../src/index.js';
import { parseSmt, smtModel } from '../../src/smt.js';
import { planThreads } from '../../src/solve/plan.js';
import { run, scratch, shared, skipWithout, spinsat } from '../support/system.js';
import { declare, randomScript } from './support.js';

const { write, path } = scratch();
const json = (...args) => JSON.parse(spinsat([...args, '--json']).stdout);

const SCRIPT = `(set-logic QF_BV)(set-info :status unsat)(echo "one\ns UNSATISFIABLE")
(declare-const x (_ BitVec 8))(declare-const |a b| (_ BitVec 3))(declare-const __proto__ Bool)
(assert (= (bvmul x #x03) #x21))(assert (bvuge |a b| #b110))(assert (= __proto__ (= |a b| #b110)))(assert __proto__)
(check-sat)(get-value ((bvadd  x #x01) __proto__))`;
const ONE_MODEL = write('one.smt2.gz', gzipSync(SCRIPT));
const SOME = write('some', '(declare-const x (_ BitVec 4))(declare-const p Bool)(assert (bvult x #x4))(check-sat)');

test('solve prints the model in the names and sorts of the script, and check takes it', () => {
  const { stdout, status } = spinsat([ONE_MODEL, '--threads=1']);
  expect(status).toBe(10);
  expect(stdout).toContain('\nc echo: one\\u{a}s UNSATISFIABLE\n');
  expect(stdout.split('s SATISFIABLE\n')[1]).toBe(`(
  (define-fun x () (_ BitVec 8) #x0b)
  (define-fun |a b| () (_ BitVec 3) #b110)
  (define-fun __proto__ () Bool true)
)
(((bvadd x #x01) #x0c) (__proto__ true))
`);
  expect(spinsat(['check', ONE_MODEL, '-'], { input: stdout }).stdout).toContain('s VERIFIED');
  const { model, values } = json(ONE_MODEL, '--threads=1');
  expect(JSON.stringify(model)).toBe('{"x":"#x0b","a b":"#b110","__proto__":true}');
  expect(values['(bvadd x #x01)']).toBe('#x0c');
});

test('solve searches on the words first, unless an engine is chosen', () => {
  const answer = (...flags) => JSON.parse(spinsat([SOME, '--threads=1', '--json', ...flags]).stdout);
  const [onWords, onGates] = [answer(), answer('--engine=cdcl')];
  expect([onWords.engine, onWords.clauses, onWords.statistics]).toEqual(['word-search', 0, {}]);
  expect([onGates.engine, onGates.clauses > 0]).toEqual(['cdcl', true]);
});

test('a model is checked on the terms', async () => {
  const formula = await parseSmt(SCRIPT);
  const { text, model } = smtModel(formula, (await solve(formula, { threads: 1 })).model);
  expect(model.x).toBe('#x0b');
  expect(await check(formula, `sat\n${text.replace('#x0b', '(_ bv11 8)')}`)).toMatchObject({ verified: true });
  expect((await check(formula, text.replace('#x0b', '#x0c'))).reason).toMatch(/assertion 1, \(= \(bvmul x .* is false/);
  await expect(check(formula, text.replace('#x0b', '#b1'))).rejects.toThrow(/:2:3: "x" needs one value of the sort/);
});

test('an UNSAT answer has the proof of the clauses that convert writes', { tags: 'slow' }, () => {
  const words = '(declare-const x (_ BitVec 6))(declare-const y (_ BitVec 6))';
  const file = write('unsat.smt2', `${words}(assert (distinct (bvadd (bvand x y) (bvor x y)) (bvadd x y)))(check-sat)`);
  const { stdout, status } = spinsat([file, '--threads=1', '--proof', path('proof.lrat')]);
  expect([status, stdout]).toEqual([20, expect.stringContaining('the proof is about the clauses')]);
  const clauses = write('unsat.cnf', spinsat(['convert', file]).stdout);
  expect(spinsat(['check', clauses, path('proof.lrat')]).stdout).toContain('s VERIFIED');
});

test('counts, bounds and lists are over all declared constants', () => {
  expect(json('count', SOME).count).toBe('8');
  expect(json('count', SOME, '--bounds')).toMatchObject({ status: 'SAT', lower: '8', upper: '8' });
  expect(spinsat(['enumerate', SOME]).stdout).toMatch(/^v x=#b00\*\* 0\nc 1 cube with 8 models/);
  expect(json('enumerate', SOME, '--full').cubes).toContainEqual({ x: '#x3', p: false });
  expect(spinsat(['count', SOME, '--bounds', '--project=1']).stderr).toMatch(/--project does not go with --bounds/);
  expect(spinsat(['count', 'examples/bicycle.cnf', '--bounds']).stderr).toMatch(/needs a script of bit vectors/);
});

test('the machine and sweeps take a script', { tags: 'slow' }, () => {
  expect(json('simulate', SOME, '--steps=10000', '--threads=1').model.x).toMatch(/^#x[0-3]$/);
  const { status, stdout } = spinsat(['sweep', ONE_MODEL, '--solvers', 'cdcl', '--out', path('sweep')]);
  expect([status, stdout]).toEqual([0, expect.stringMatching(/cdcl/)]);
});

test('the answers on random scripts are those of z3', { tags: 'slow' }, async (context) => {
  skipWithout(context, 'z3');
  // Older versions of z3 lack the overflow predicates.
  const texts = Array.from({ length: 300 }, (_, seed) => randomScript(seed, 20)).filter(
    (text) => !/\(bv\w{4,}o /.test(text),
  );
  const ours = [];
  for (const text of texts) ours.push((await solve(await parseSmt(text), { engine: 'cdcl', threads: 1 })).status);
  const { stdout } = run('z3', ['-in'], { input: texts.map((text) => `(push)${text}(pop)`).join('\n') });
  expect(ours).toEqual(stdout.toUpperCase().trim().split('\n'));
});

test('a public script has its known count', async (context) => {
  const formula = await parseSmt(readFileSync(shared(context, 'corpus/smt/QF_BV-queue.smt2')));
  expect((await count(formula)).count).toBe(84n);
});

test('CDCL goes first on arithmetic, and the certifier on parities', async () => {
  const firstOn = async (term) => {
    const formula = await parseSmt(`${declare({ x: 16, y: 16, z: 16 })}(assert (= z ${term}))`);
    const [slots] = planThreads(formula, { engine: 'auto', system: 'cbrim', strategy: 'auto', ordering: 'auto' }, 1);
    const lead = ({ headStart = 0, share }) => headStart / share;
    return slots.reduce((first, slot) => (lead(slot) > lead(first) ? slot : first)).engine;
  };
  expect(await firstOn('(bvmul x y)')).toBe('cdcl');
  const rotations = Array.from({ length: 12 }, (_, at) => `((_ rotate_left ${at}) ${'xy'[at % 2]})`);
  expect(await firstOn(`(bvxor ${rotations.join(' ')})`)).toBe('bdd');
});
