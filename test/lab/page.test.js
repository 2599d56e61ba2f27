/**
 * These tests drive the lab in Chromium.
 * @module-tag slow
 */

import { pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { dimacs, pigeons, randomFormula } from '../support/formulas.js';
import { labServer, openLab, runCommandLine } from '../support/lab.js';
import { run, scratch, skipWithout, spinsat } from '../support/system.js';

const { folder, path, write } = scratch();
const lab = labServer();
const SMALL = dimacs(randomFormula(40, 150, 3));
const small = write("it's small.cnf", SMALL);
const verdictOn = (formula, text) => spinsat(['check', formula, write('certificate', text)]).stdout;

const repeated = async (page) => (await runCommandLine(page, folder)).trace;

test.for([
  ['webgpu', /WebGPU \(.*software adapter/],
  ['gpujs', /gpu.js with WebGL2\.$/],
  ['cpu', /the CPU\.$/],
])('on %s a dropped file is solved, along the trajectory of the command line', async ([backend, engine], context) => {
  const { page, drop, shows, set, download, finish } = await openLab(context, lab.url);
  await drop("it's small.cnf", SMALL);
  await shows('formula-status', /small.cnf: 40 variables, 150 clauses/);
  await set({
    backend,
    heuristic: 'weighted',
    preset: 'fast',
    breakGain: '2.5',
    replicas: '3',
    seed: '7',
    time: '20ns',
  });
  // One of the back ends also has imperfect parts.
  if (backend === 'cpu') {
    await page.click('summary:has-text("Imperfections")');
    await set({ couplingMismatch: '10%', chipSeed: '4', supply: '0.8V' });
  }
  await page.click('#run');
  await shows('run-status', /Satisfiable/);
  await shows('engine', engine);
  expect(verdictOn(small, await download('#save-model'))).toMatch(/^s VERIFIED/m);
  expect(await download('#save-trace')).toBe(await repeated(page));
  expect(await page.locator('#energy .js-line').count()).toBeGreaterThan(3);
  finish();
});

test('each form of the XOR lines follows the trajectory of the command line', async (context) => {
  const { page, drop, shows, set, download, finish } = await openLab(context, lab.url);
  const lines = 'p cnf 9 4\nx 1 2 3 4 5 6 7 0\nx -3 4 5 6 7 8 9 0\nx 1 3 5 7 9 0\n-1 -2 0\n';
  write('lines.cnf', lines);
  await drop('lines.cnf', lines);
  await shows('formula-status', /lines.cnf: 9 variables/);
  await set({ backend: 'cpu', heuristic: 'tmb', replicas: '1', seed: '3' });
  const traces = [];
  for (const form of ['native', 'clauses']) {
    await page.selectOption('#settings [name=xor]', form);
    await page.click('#run');
    await shows('run-status', /Satisfiable/);
    await shows('command', new RegExp(`--xor ${form}`));
    traces.push(await download('#save-trace'));
    expect(await repeated(page)).toBe(traces.at(-1));
  }
  expect(traces[0]).not.toBe(traces[1]);
  finish();
});

test('stepping and pausing leave the trajectory of a generated formula as it is, and need only the keyboard', async (context) => {
  const { page, shows, set, download, finish } = await openLab(context, lab.url, {
    permissions: ['clipboard-read', 'clipboard-write'],
  });
  const press = async (id) => {
    while ((await page.evaluate(() => document.activeElement.id)) !== id) await page.keyboard.press('Tab');
    await page.keyboard.press('Enter');
  };
  await set({ time: '20us' });
  for (const step of [100, 200]) {
    await press('step');
    await shows('clock', new RegExp(`step ${step}$`));
    await shows('run-status', /Paused/);
  }
  await shows('engine', /the CPU: the only WebGPU adapter is a software one.*gpu.js measured slower/);
  await press('run');
  await shows('run-status', /Running/);
  await page.keyboard.press('Space');
  await shows('run-status', /Paused/);
  await page.keyboard.press('Space');
  await shows('run-status', /Satisfiable|No replica/);
  await press('copy');
  await shows('copied', /Copied/);
  expect(await page.evaluate(() => navigator.clipboard.readText())).toBe(await page.textContent('#command'));
  expect(await download('#save-trace')).toBe(await repeated(page));
  finish();
});

test('the race gives checked models, or a proof that checks', async (context) => {
  const { page, drop, shows, download, finish } = await openLab(context, lab.url);
  const formula = write('generated.cnf', await download('#save-formula'));
  await page.click('#race');
  for (const engine of ['dynamics', 'probsat', 'cdcl']) {
    await shows(`${engine}-answer`, /^satisfiable, model checked/);
    expect(verdictOn(formula, await download(`#${engine}-file button`))).toMatch(/^s VERIFIED/m);
  }
  await drop('pigeons.cnf.gz', gzipSync(dimacs(pigeons(6))));
  await shows('formula-status', /pigeons.cnf.gz: /);
  await page.click('#race');
  await shows('race-status', /Unsatisfiable. Fastest: CDCL/);
  await shows('probsat-answer', /there is no model/);
  expect(verdictOn(write('pigeons.cnf', dimacs(pigeons(6))), await download('#cdcl-file button'))).toMatch(
    /unsatisfiable\ns VERIFIED/,
  );
  finish();
});

test('faults are shown in place and as text, and the page goes on', async (context) => {
  const { page, drop, shows, set, finish } = await openLab(context, lab.url);
  await drop('<img src=x>.cnf', 'p cnf 2 2\n1 2 0\n1 x 0\n');
  await shows('formula-error', /^<img src=x>.cnf:3: expected a literal/);
  await shows('formula-status', /Still loaded: uniform/);
  await drop('two.gz', Buffer.concat([gzipSync('p cnf 1 1\n'), gzipSync('1 0\n')]));
  await shows('formula-status', /two.gz: 1 variable, 1 clause/);
  await page.check('#relaxed');
  await drop('cut.cnf', 'p cnf 5 3\n1 0\nx 1 2 3 4 5 0\n');
  await shows('formula-status', /cut.cnf: 5 variables, 1 clause, 1 other constraint/);
  await set({ time: 'soon' });
  await shows('settings-error', /time must be a time with a unit/);
  expect([await page.isDisabled('#run'), await page.getAttribute('[name=time]', 'aria-invalid')]).toEqual([
    true,
    'true',
  ]);
  await set({ time: '1us' });
  await drop('none.cnf', 'p cnf 1 2\n1 0\n-1 0\n');
  await shows('formula-status', /none.cnf: /);
  await page.uncheck('#slowly');
  await page.click('#run');
  await shows('run-status', /No replica found a model/);
  expect(await page.locator('.error:not(:empty):visible').count()).toBe(0);
  finish();
});

test.for([['xz'], ['xz', '--check=sha256', '--x86', '--lzma2=dict=300MiB,mf=hc3'], ['bzip2']])(
  'it reads a file compressed by %s %s',
  async ([compressor, ...flags], context) => {
    skipWithout(context, compressor);
    const { page, shows, finish } = await openLab(context, lab.url);
    const buffer = run(compressor, ['-c', ...flags, small], { encoding: 'buffer' }).stdout;
    await page.setInputFiles('#file', { name: 'compressed', mimeType: 'application/octet-stream', buffer });
    await shows('formula-status', /compressed: 40 variables/);
    finish();
  },
);

test('the static files run from a folder, fit a phone, and answer during a long run', async (context) => {
  expect(spinsat(['lab', '--out', path('site')]).status).toBe(0);
  const url = `${pathToFileURL(path('site'))}/index.html`;
  const { page, drop, shows, set, finish } = await openLab(context, url, {
    offline: true,
    viewport: { width: 360, height: 740 },
  });
  await drop('hard.cnf', dimacs(randomFormula(600, 3000, 1)));
  await shows('formula-status', /hard.cnf: /);
  await set({ time: '10s', backend: 'cpu' });
  await page.uncheck('#slowly');
  await page.click('#run');
  await page.click('#race');
  await shows('cdcl-answer', /conflicts/);
  await shows('speed', /[KM]$/);
  await page.click('#race');
  await page.click('#run');
  await shows('run-status', /Paused/);
  await shows('race-status', /No answer/);
  // Pause, while a setting is being edited, starts no new run.
  await page.click('#run');
  await page.fill('#settings [name=replicas]', '21');
  await page.click('#run');
  expect([await page.textContent('#run'), await page.textContent('#run-status')]).toEqual(['Run', 'Ready.']);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
  finish();
});
