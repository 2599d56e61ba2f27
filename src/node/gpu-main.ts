// The entry point of the process that holds the GPU.

import { once } from 'node:events';
import { describeAdapter, requestAdapter } from '../dynamics/webgpu/device.js';
import {
  type GpuSearchJob,
  type GpuSimulationJob,
  runGpuSearch,
  runGpuSimulation,
  testAdapter,
} from '../solve/gpu-jobs.js';
import { loadDawn } from './dawn.js';
import { serve } from './messages.js';

export type GpuOrder =
  | { kind: 'search'; job: GpuSearchJob }
  | { kind: 'simulation'; job: GpuSimulationJob }
  | { kind: 'test'; job: undefined };

// Ctrl-C reaches the whole process group, and the caller decides what it means. Without the caller there is no work.
process.on('SIGINT', () => {});
process.on('SIGTERM', () => {});
process.on('disconnect', () => process.kill(process.pid, 'SIGKILL'));

async function work(onProgress: (progress: unknown) => void): Promise<unknown> {
  const gpu = await loadDawn();
  const adapter = describeAdapter(await requestAdapter(gpu));
  process.send?.('ready');
  const [order] = (await once(process, 'message')) as [GpuOrder];
  if (order.kind === 'search') return runGpuSearch(gpu, order.job, onProgress);
  if (order.kind === 'simulation') return runGpuSimulation(gpu, order.job, onProgress);
  return { ...adapter, fault: await testAdapter(gpu) };
}

await serve(work, (message) => process.send?.(message));
