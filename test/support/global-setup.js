import { dirname } from 'node:path';
import { provideGpuJs } from '../../scripts/gpu-js.mjs';
import { provideAdapter } from '../../scripts/software-adapter.mjs';

export default function setup({ provide }) {
  const hasAdapter = provideAdapter();
  if (!hasAdapter && process.env.CI) throw new Error('CI must run the WGSL kernels, but there is no WebGPU adapter');
  if (!hasAdapter) console.warn('No WebGPU adapter: the tests of the WGSL kernels are skipped.');
  provide('gpuJsModules', dirname(provideGpuJs()));
  provide('hasAdapter', hasAdapter);
}
