// An instance of the WebAssembly integrator. Each reserves gigabytes of addresses, so the replicas of a machine share one.

import binary from '../../../wasm/index.ts?wasm';
import { SpinsatError } from '../../base/errors.js';
import type { Machine } from '../machine.js';
import { LONGEST_CLAUSE } from './layout.js';

/** The `cpu` back end cannot hold this machine. The other engines may still do. */
export class NoRoom extends SpinsatError {}

interface Kernels {
  readonly memory: WebAssembly.Memory;
  start(replica: number, key: number): void;
  advance(replica: number, lastStep: number, ticks: number): number;
  drive(replica: number, node: number): void;
}

const PAGE = 1 << 16;
const CACHE_LINE = 64;
const MOST_BYTES = 2 ** 32 - PAGE;
const TOO_LARGE =
  'the formula is too large for the dynamics on the CPU, which have 4 GB a thread; --engine cdcl has no such limit';

let compiled: WebAssembly.Module | undefined;
const instances = new WeakMap<Machine, Instance>();

function instantiate(): Kernels {
  if (compiled === undefined) {
    const text = atob(binary);
    const bytes = new Uint8Array(text.length);
    for (let at = 0; at < bytes.length; at++) bytes[at] = text.charCodeAt(at);
    compiled = new WebAssembly.Module(bytes);
  }
  try {
    return new WebAssembly.Instance(compiled).exports as unknown as Kernels;
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    throw new NoRoom(
      'the dynamics cannot reserve their memory; lift "ulimit -v", or set NODE_OPTIONS=--disable-wasm-trap-handler',
    );
  }
}

export class Instance {
  readonly kernels = instantiate();
  /** All of the memory. It is another array after each allocation. */
  words = new Int32Array(this.kernels.memory.buffer);
  /** Address 0 stands for no array. */
  private top = CACHE_LINE;
  private readonly uploads = new Map<Int32Array, number>();

  static of(machine: Machine): Instance {
    if (machine.network.longestClause > LONGEST_CLAUSE) throw new NoRoom(TOO_LARGE);
    const instance = instances.get(machine) ?? new Instance();
    instances.set(machine, instance);
    return instance;
  }

  /** Returns the address of so many zeros. */
  allocate(bytes: number): number {
    const { memory } = this.kernels;
    const address = this.top;
    this.top += CACHE_LINE * Math.ceil(bytes / CACHE_LINE);
    if (this.top > MOST_BYTES) throw new NoRoom(TOO_LARGE);
    if (this.top > this.words.byteLength) {
      // Growing is dear, and pages that are not used cost nothing.
      memory.grow(Math.ceil((Math.min(2 * this.top, MOST_BYTES) - this.words.byteLength) / PAGE));
      this.words = new Int32Array(memory.buffer);
    }
    return address;
  }

  /** The address of a copy, which is made once. */
  addressOf(array: Int32Array | undefined): number {
    if (array === undefined) return 0;
    let address = this.uploads.get(array);
    if (address === undefined) {
      address = this.allocate(array.byteLength);
      this.words.set(array, address / 4);
      this.uploads.set(array, address);
    }
    return address;
  }
}
