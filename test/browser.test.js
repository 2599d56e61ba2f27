// The package as a bundler for the web finds it.

import { mkdirSync, symlinkSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { rolldown } from 'rolldown';
import { expect, inject, test } from 'vitest';
import * as inNode from '../dist/index.js';
import { offlinePage } from './support/browser.js';
import { pigeons, randomFormula } from './support/formulas.js';
import { scratch } from './support/system.js';

const { path, write } = scratch();

test('it bundles without shims, and gives in a browser what it gives in Node', async (context) => {
  mkdirSync(path('node_modules'));
  symlinkSync(process.cwd(), path('node_modules/spinsat'));
  const warnings = [];
  const input = write('entry.js', "export * from 'spinsat';");
  const bundle = await rolldown({ input, platform: 'browser', onwarn: ({ message }) => warnings.push(message) });
  const [{ code, imports }, ...others] = (await bundle.generate({ format: 'iife', name: 'spinsat' })).output;
  expect([warnings, imports, others]).toEqual([[], [], []]);
  expect(code).not.toMatch(/['"]node:|\bprocess\.[a-z]|\bBuffer\b|\brequire\(/);

  const { page, errors } = await offlinePage(context);
  await page.goto(String(pathToFileURL(write('page.html', '<title>test</title>'))));
  await page.addScriptTag({ content: code });
  await page.addScriptTag({ path: `${inject('gpuJsModules')}/gpu.js/dist/gpu-browser.js` });
  const [clauses, options] = [randomFormula(30, 100, 1), { time: '2ns', replicas: 2, preset: 'fast' }];
  const found = await page.evaluate(
    async ([clauses, options, unsatisfiable, hard]) => {
      const { solve, simulate, count } = spinsat;
      const replicas = [];
      for (const backend of ['cpu', 'webgpu', 'gpujs'])
        replicas.push((await simulate(clauses, { ...options, backend })).replicas);
      return {
        names: Object.keys(spinsat).sort(),
        replicas,
        count: (await count(clauses, { certify: true })).count,
        solved: [
          await solve(unsatisfiable),
          await solve(clauses, { engine: 'dynamics', backend: 'webgpu' }),
          await solve(hard, { timeout: 0.2 }),
        ],
        refusal: await solve(clauses, { proof: 'p.lrat' }).catch(({ message }) => message),
      };
    },
    [clauses, options, pigeons(5), randomFormula(700, 3500, 1)],
  );
  expect(found).toMatchObject({
    names: Object.keys(inNode)
      .filter((name) => name !== 'readDimacs')
      .sort(),
    replicas: new Array(3).fill((await inNode.simulate(clauses, options)).replicas),
    count: (await inNode.count(clauses)).count,
    solved: [{ status: 'UNSAT', certified: true }, { status: 'SAT', backend: 'webgpu' }, { reason: 'timeout' }],
    refusal: expect.stringMatching(/a browser has no files/),
  });
  expect(errors).toEqual([]);
});
