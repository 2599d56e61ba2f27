import { matchesCpu, PROBE_REPLICAS, probeFor } from '../known-answer.js';
import type { Machine } from '../machine.js';
import { Batch } from './batch.js';
import { type Device, GpuUnavailable } from './device.js';
import { chooseShape, compileKernels } from './kernels.js';

/** Compiles kernels for the machine, tests them, and makes room for at most `replicas`. */
export async function prepareBatch(device: Device, machine: Machine, replicas: number): Promise<Batch> {
  const kernels = await compileKernels(device, chooseShape(machine.network.nodeCount, device.description));
  const probe = await Batch.create(device, kernels, probeFor(machine), PROBE_REPLICAS);
  if (!(await matchesCpu(probe))) {
    throw new GpuUnavailable(`${device.description.name} failed the known-answer run; its driver may be faulty`);
  }
  probe.destroy();
  return Batch.create(device, kernels, machine, replicas);
}
