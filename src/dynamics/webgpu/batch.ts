// Replicas that run side by side on the device. Their state stays there; a dispatch reads back ten words of each.

import { RAIL } from '../circuit.js';
import type { Machine } from '../machine.js';
import { replicaKey } from '../random.js';
import type { ReplicaCounters } from '../replica.js';
import { type Device, GpuUnavailable } from './device.js';
import type { Kernels } from './kernels.js';
import { NODE_ROWS, PARAMETER_WORDS, packParameters, RECORD } from './layout.js';

/** Drivers reset a dispatch of about two seconds, and a desktop stutters long before that. */
const TARGET_DISPATCH_MS = 50;
const MOST_EVENTS = 1 << 20;
/** The literals that all replicas together visit in the worst single event, which cannot be cut shorter. */
const MOST_LITERAL_VISITS = 2 ** 28;
const MOST_STATE_BYTES = 2 ** 29;

/** How many replicas of this machine the device takes at once. */
export function batchCapacity(device: Device, { network }: Machine): number {
  const { largestBufferBytes } = device.description;
  const replicaBytes = 4 * NODE_ROWS * (network.nodeCount + 1);
  if (Math.max(replicaBytes, network.literals.byteLength, network.clauseStart.byteLength) > largestBufferBytes) {
    throw new GpuUnavailable(`the formula does not fit in the adapter's largest buffer of ${largestBufferBytes} bytes`);
  }
  const fitting = Math.min(
    Math.min(largestBufferBytes, MOST_STATE_BYTES) / replicaBytes,
    MOST_LITERAL_VISITS / (network.literals.length + network.nodeCount + 1),
    device.handle.limits.maxComputeWorkgroupsPerDimension,
  );
  return Math.max(1, Math.floor(fitting));
}

export class Batch {
  /** By slot, as of the last dispatch. */
  counters: ReplicaCounters[] = [];
  private eventBudget = 1;
  private readonly parameters: GPUBuffer;
  private readonly thresholds: GPUBuffer;
  private readonly records: GPUBuffer;
  private readonly nodes: GPUBuffer;
  private readonly buffers: GPUBuffer[];
  private readonly bindGroup: GPUBindGroup;

  private constructor(
    private readonly device: Device,
    private readonly kernels: Kernels,
    readonly machine: Machine,
    readonly capacity: number,
  ) {
    const { clauseStart, literals, occurrenceStart, occurrences, nodeCount } = machine.network;
    const { UNIFORM, STORAGE, COPY_DST, COPY_SRC } = GPUBufferUsage;
    this.parameters = device.createBuffer(PARAMETER_WORDS, UNIFORM | COPY_DST);
    this.thresholds = device.upload(machine.table.thresholds);
    this.records = device.createBuffer(capacity * RECORD.words, STORAGE | COPY_DST | COPY_SRC);
    this.nodes = device.createBuffer(capacity * NODE_ROWS * (nodeCount + 1), STORAGE | COPY_SRC);
    const couplings = [clauseStart, literals, occurrenceStart, occurrences].map((words) => device.upload(words));
    this.buffers = [this.parameters, ...couplings, this.thresholds, this.records, this.nodes];
    this.bindGroup = device.handle.createBindGroup({
      layout: kernels.layout,
      entries: this.buffers.map((buffer, binding) => ({ binding, resource: { buffer } })),
    });
  }

  static create(device: Device, kernels: Kernels, machine: Machine, replicas: number): Promise<Batch> {
    const capacity = Math.min(replicas, batchCapacity(device, machine));
    return device.guarded(() => new Batch(device, kernels, machine, capacity));
  }

  /** Puts the replicas `first` to `first + count - 1` in the slots from 0. */
  async start(first: number, count: number): Promise<void> {
    const records = new Uint32Array(count * RECORD.words);
    for (let slot = 0; slot < count; slot++) {
      records[slot * RECORD.words + RECORD.key] = replicaKey(this.machine.seed, first + slot);
    }
    this.device.write(this.records, records);
    this.counters = new Array(count).fill({ steps: 0, heuristicFlips: 0, naturalFlips: 0, energy: 0, bestEnergy: 0 });
    // The first events, in which a large part of all nodes cross, are the dearest.
    this.eventBudget = 1;
    await this.dispatch(this.kernels.start, 0);
  }

  isOver(lastStep: number): boolean {
    return this.counters.every(({ energy, steps }) => energy === 0 || steps >= lastStep);
  }

  /** Runs one dispatch toward `lastStep`, and sizes the next one by how long it took. */
  async advance(lastStep: number): Promise<void> {
    const began = performance.now();
    const records = await this.dispatch(this.kernels.advance, lastStep);
    const elapsed = Math.max(performance.now() - began, 0.1);
    let mostEvents = 0;
    for (const [slot, { energy, steps }] of this.counters.entries()) {
      const events = records[slot * RECORD.words + RECORD.events];
      mostEvents = Math.max(mostEvents, events);
      if (energy > 0 && steps < lastStep && events !== this.eventBudget) {
        throw new GpuUnavailable('the driver ended a kernel early, so its results cannot be trusted');
      }
    }
    const fitting = Math.ceil((mostEvents * TARGET_DISPATCH_MS) / elapsed);
    this.eventBudget = Math.max(1, Math.min(fitting, 4 * this.eventBudget, MOST_EVENTS));
  }

  async voltages(slots: number[]): Promise<Int32Array[]> {
    const { device } = this;
    const length = this.machine.network.nodeCount + 1;
    const starts = slots.map((slot) => slot * NODE_ROWS * length);
    const cells = await device.guarded(() =>
      device.read(device.handle.createCommandEncoder(), this.nodes, starts, length),
    );
    const voltages = new Int32Array(cells.buffer).map((cell) => cell & RAIL);
    return slots.map((_, i) => voltages.subarray(i * length, (i + 1) * length));
  }

  destroy(): void {
    for (const buffer of this.buffers) buffer.destroy();
  }

  private async dispatch(pipeline: GPUComputePipeline, lastStep: number): Promise<Uint32Array> {
    const { device } = this;
    const parameters = packParameters(this.machine, lastStep, this.eventBudget);
    const records = await device.guarded(() => {
      device.write(this.parameters, parameters);
      const encoder = device.handle.createCommandEncoder();
      const pass = encoder.beginComputePass();
      pass.setPipeline(pipeline);
      pass.setBindGroup(0, this.bindGroup);
      pass.dispatchWorkgroups(this.counters.length);
      pass.end();
      return device.read(encoder, this.records, [0], this.counters.length * RECORD.words);
    });
    this.counters = this.counters.map((before, slot) => {
      const at = slot * RECORD.words;
      return {
        steps: records[at + RECORD.stepLow] + 2 ** 32 * records[at + RECORD.stepHigh],
        heuristicFlips: before.heuristicFlips + records[at + RECORD.heuristicFlips],
        naturalFlips: before.naturalFlips + records[at + RECORD.naturalFlips],
        energy: records[at + RECORD.energy],
        bestEnergy: records[at + RECORD.bestEnergy],
      };
    });
    return records;
  }
}
