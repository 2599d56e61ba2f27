import { execSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { provideAdapter } from '../../scripts/software-adapter.mjs';

const GPU_JS = resolve('node_modules/.cache/spinsat/gpujs');

/** As a dependency, gpu.js would make every install of a clone compile its native add-on. Tests need none. */
function provideGpuJs() {
  if (!existsSync(`${GPU_JS}/node_modules/gpu.js/package.json`)) {
    const flags = '--omit=optional --ignore-scripts --no-audit --no-fund';
    execSync(`npm install gpu.js@2.24.1 --prefix "${GPU_JS}" ${flags}`, { stdio: ['ignore', 'ignore', 'inherit'] });
  }
  return `${GPU_JS}/node_modules`;
}

export default function setup({ provide }) {
  const hasAdapter = provideAdapter();
  if (!hasAdapter && process.env.CI) throw new Error('CI must run the WGSL kernels, but there is no WebGPU adapter');
  if (!hasAdapter) console.warn('No WebGPU adapter: the tests of the WGSL kernels are skipped.');
  provide('gpuJsModules', provideGpuJs());
  provide('hasAdapter', hasAdapter);
}
