// Builds dist/ from src/ and shaders/.

import { execFileSync } from 'node:child_process';
import { chmodSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { bundle } from './bundle.mjs';

/** Loaded by every command. From node_modules they would cost more than a small formula does. */
const INLINED = ['commander', 'valibot'];

/** @param {string} name */
function licenceOf(name) {
  const file = name === 'valibot' ? 'LICENSE.md' : 'LICENSE';
  return `${name}\n\n${readFileSync(`node_modules/${name}/${file}`, 'utf8')}`;
}

rmSync('dist', { recursive: true, force: true });
const entries = {
  index: 'src/index.ts',
  'thread-main': 'src/node/thread-main.ts',
  'gpu-main': 'src/node/gpu-main.ts',
};
for (const [name, source] of Object.entries(entries)) await bundle({ [name]: source }, 'dist', INLINED);
// As CommonJS the command starts without Node's loader of ES modules, which is a good part of a short run.
await bundle({ cli: 'src/cli/main.ts' }, 'dist', INLINED, 'cjs');
chmodSync('dist/cli.cjs', 0o755);
writeFileSync('dist/THIRD-PARTY-LICENSES.txt', INLINED.map(licenceOf).join('\n\n'));
execFileSync(process.execPath, ['node_modules/typescript/bin/tsc', '-p', 'tsconfig.types.json'], { stdio: 'inherit' });
