// Dawn runs in a process of its own. A driver can crash, hang, print, or keep a process alive; there, none of that
// reaches the caller, and a kill always ends it.

import { unlessAborted } from '../base/abort.js';
import { GpuUnavailable } from '../dynamics/webgpu/device.js';
import type { Runner } from '../solve/platform.js';
import type { GpuOrder } from './gpu-main.js';
import { receiver } from './messages.js';

export function inGpuProcess<Job, Progress, Result>(kind: GpuOrder['kind']): Runner<Job, Progress, Result> {
  return async (job, signal, onProgress) => {
    signal.throwIfAborted();
    const { fork } = process.getBuiltinModule('node:child_process');
    const child = fork(new URL('./gpu-main.js', import.meta.url), {
      execArgv: [],
      serialization: 'advanced',
      stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
    });
    const ending = new Promise<Result>((resolve, reject) => {
      child.on('error', (error) => reject(new GpuUnavailable(`the GPU process failed (${error.message})`)));
      child.on('close', (code, killer) =>
        reject(new GpuUnavailable(`the GPU process ended (${killer ?? `exit code ${code}`})`)),
      );
      // The first message says that an adapter is there. Only then is the formula worth copying.
      const receive = receiver(onProgress, resolve, reject);
      child.on('message', (message: Parameters<typeof receive>[0] | 'ready') => {
        if (message === 'ready') child.send({ kind, job });
        else receive(message);
      });
    });
    try {
      return await unlessAborted(ending, signal);
    } finally {
      child.kill('SIGKILL');
    }
  };
}
