// The files of the lab, but for Plotly, which is a dependency. The worker's code goes in as a string: a worker made from
// that starts from any host, and from a file.

import { copyFileSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { browserScript } from './bundle.mjs';
import { provideGpuJs } from './gpu-js.mjs';
import { licencesOf } from './licences.mjs';

const BUNDLED = ['valibot', 'shlex', 'csv-stringify', 'xz-decompress', 'unbzip2-stream'];

/** @param {string} folder */
export async function buildLab(folder) {
  const gpuJs = provideGpuJs();
  const sources = {
    worker: await browserScript('src/lab/worker/main.ts'),
    gpuJs: readFileSync(`${gpuJs}/dist/gpu-browser.min.js`, 'utf8'),
  };
  mkdirSync(folder, { recursive: true });
  for (const name of ['index.html', 'lab.css']) copyFileSync(`src/lab/${name}`, `${folder}/${name}`);
  writeFileSync(`${folder}/lab.js`, await browserScript('src/lab/page/main.ts'));
  writeFileSync(`${folder}/lab-workers.js`, `const WORKER_SOURCES = ${JSON.stringify(sources)};\n`);
  const packages = [...BUNDLED, 'plotly.js-cartesian-dist-min'].map((name) => `node_modules/${name}`);
  writeFileSync(`${folder}/lab-licences.txt`, licencesOf([...packages, gpuJs, `${gpuJs}/../acorn`]));
}
