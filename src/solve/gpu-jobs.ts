// The jobs that run beside a WebGPU implementation, wherever that lives.

import { messageOf } from '../base/errors.js';
import { Compaction } from '../cnf/compact.js';
import { type Formula, formulaOf } from '../cnf/formula.js';
import { buildMachine, type MachineSettings, PRESETS } from '../dynamics/machine.js';
import type { Batch } from '../dynamics/webgpu/batch.js';
import { Device } from '../dynamics/webgpu/device.js';
import { prepareBatch, searchOnGpu, simulateOnGpu } from '../dynamics/webgpu/runs.js';
import { checkedModel, type LaneProgress, type Outcome } from './outcome.js';
import { type ReplicaReport, Reporter, type SimulationJob } from './replica-job.js';

interface GpuJob {
  readonly formula: Formula;
  readonly machine: MachineSettings;
  readonly allowSoftware: boolean;
}

export interface GpuSearchJob extends GpuJob {
  /** The number of the first replica. */
  readonly first: number;
}

export type GpuSimulationJob = GpuJob & SimulationJob;

/** A search wants every core of the adapter busy, and no more replicas than that: they would only slow each other. */
const HARDWARE_SEARCH_REPLICAS = 1024;
const SOFTWARE_SEARCH_REPLICAS = 4;

async function withBatch<Result>(
  gpu: GPU,
  job: GpuJob,
  replicasOn: (device: Device) => number,
  work: (batch: Batch, compaction: Compaction) => Promise<Result>,
): Promise<Result> {
  const device = await Device.open(gpu, job.allowSoftware);
  try {
    const compaction = new Compaction(job.formula);
    const machine = buildMachine(compaction.formula, job.machine);
    return await work(await prepareBatch(device, machine, replicasOn(device)), compaction);
  } finally {
    device.close();
  }
}

export function runGpuSearch(
  gpu: GPU,
  job: GpuSearchJob,
  onProgress: (progress: LaneProgress) => void,
): Promise<Outcome> {
  const replicasOn = ({ description }: Device): number =>
    description.software ? SOFTWARE_SEARCH_REPLICAS : HARDWARE_SEARCH_REPLICAS;
  return withBatch(gpu, job, replicasOn, async (batch, compaction) => {
    const verdict = await searchOnGpu(batch, job.first, (dynamics, phases) =>
      onProgress({ statistics: { dynamics }, phases }),
    );
    if (verdict.status === 'UNKNOWN') return verdict;
    const model = checkedModel(compaction, verdict.model, 'dynamics');
    return { status: 'SAT', engine: 'dynamics', backend: 'webgpu', model };
  });
}

export function runGpuSimulation(
  gpu: GPU,
  job: GpuSimulationJob,
  onReport: (report: ReplicaReport) => void,
): Promise<void> {
  const replicasOn = (): number => job.replicas;
  return withBatch(gpu, job, replicasOn, (batch, compaction) => {
    const reporter = new Reporter(compaction, onReport);
    return simulateOnGpu(batch, job.replicas, job.lastStep, (runs) => {
      for (const run of runs) reporter.add(run);
      reporter.flush();
    });
  });
}

/** Makes the known-answer run. Returns what went wrong, if anything. */
export async function testAdapter(gpu: GPU): Promise<string | undefined> {
  const job = { formula: formulaOf([]), machine: { ...PRESETS.paper, seed: 1 }, allowSoftware: true };
  return withBatch(
    gpu,
    job,
    () => 1,
    async () => undefined,
  ).catch(messageOf);
}
