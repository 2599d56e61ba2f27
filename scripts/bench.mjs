// `npm run bench`: bundles the benchmarks and runs them, with a WebGPU adapter if one can be had.

import { spawnSync } from 'node:child_process';
import { bundle } from './bundle.mjs';
import { provideAdapter } from './software-adapter.mjs';

const OUTPUT = 'node_modules/.cache/spinsat/bench';

await bundle({ main: 'bench/main.ts' }, OUTPUT);
provideAdapter();
const { status } = spawnSync(process.execPath, [`${OUTPUT}/main.js`, ...process.argv.slice(2)], { stdio: 'inherit' });
process.exitCode = status ?? 1;
