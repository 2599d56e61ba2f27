// Starts the WebAssembly of the diagrams in memory, and lays out its memory. The files of assembly/ explain each region.
// When the table of nodes grows, the other regions move up behind it.

import type { Task } from '../../base/task.js';
import { compileBase64, instantiate, WASM_PAGE_BYTES } from '../../base/wasm.js';
import type { Clock } from '../clock.js';
import { type Edge, FALSE, type Level, TRUE } from '../edges.js';
import type { Variable } from '../types.js';
import binary from './assembly/index.ts?wasm';

const NODE_WORDS = 4;
const [LOW, HIGH] = [1, 2];
const FRAME_WORDS = 10;
const RESULT_WORDS = 4;
const VARIABLE_TABLES = [
  'levels',
  'order',
  'quantified',
  'namesBefore',
  'namesAfter',
  'firstNodes',
  'nodeCounts',
] as const;
type Region = (typeof VARIABLE_TABLES)[number] | 'stack' | 'marked' | 'marks' | 'chains' | 'results';
/** Addresses are read as signed integers. */
const MOST_BYTES = 2 ** 31 - WASM_PAGE_BYTES;
const FEWEST_SPARE_NODES = 16;

type Globals = Record<
  Region | 'variableCount' | 'hashMask' | 'freeCount' | 'markedCount' | 'top' | 'stepsLeft',
  { value: number }
> &
  Record<'lastLevel' | 'isSymmetric' | 'namesClash', { value: number }>;

interface Code extends Readonly<Globals> {
  readonly memory: WebAssembly.Memory;
  make(variable: Variable, low: Edge, high: Edge): Edge;
  emptyFreeList(): void;
  addFreeNodes(start: number, end: number): void;
  start(f: Edge, g: Edge, h: number): void;
  depth(): number;
  run(steps: number): Edge;
  mark(edge: Edge): void;
  markStack(): void;
  search(start: number, steps: number): number;
  unmark(): void;
  forgetUnmarked(start: number, end: number): void;
  refile(start: number, end: number): void;
  reference(edge: Edge): void;
  enlistMarked(start: number, end: number): void;
  swap(level: Level): number;
}

const hashSizeFor = (capacity: number): number => 2 ** (31 - Math.clz32(capacity));

/** The words of each region after the nodes, in the order of the memory. */
function regionsFor(variableCount: number, capacity: number): [Region, number][] {
  return [
    ...VARIABLE_TABLES.map((name): [Region, number] => [name, variableCount + 1]),
    ['stack', FRAME_WORDS * (variableCount + 2)],
    ['marked', capacity],
    ['marks', (capacity >> 5) + 1],
    ['chains', hashSizeFor(capacity)],
    ['results', RESULT_WORDS * hashSizeFor(capacity)],
  ];
}

/** Rounds up to whole lines of the processor's cache. */
const aligned = (words: number): number => 16 * Math.ceil(words / 16);

function bytesFor(variableCount: number, capacity: number): number {
  const regions = regionsFor(variableCount, capacity);
  return 4 * regions.reduce((sum, [, words]) => sum + aligned(words), aligned(NODE_WORDS * capacity));
}

/** The most nodes that fit in `bytes`. The nodes of the variables themselves always fit. */
export function capacityWithin(bytes: number, variableCount: number): number {
  let [fits, fails] = [variableCount + 1 + FEWEST_SPARE_NODES, 2 ** 27];
  while (fails - fits > 1) {
    const middle = (fits + fails) >> 1;
    if (bytesFor(variableCount, middle) <= Math.min(bytes, MOST_BYTES)) fits = middle;
    else fails = middle;
  }
  return fits;
}

let compiled: WebAssembly.Module | undefined;

export class Kernel {
  readonly code: Code;
  capacity = 0;
  /** Views of the regions. Growth replaces them. */
  tables = {} as Record<Region, Int32Array>;
  private words = new Int32Array(0);

  constructor(order: readonly Variable[], capacity: number) {
    compiled ??= compileBase64(binary);
    // The getter runs within `instantiate`, which explains a memory that cannot be reserved.
    const env = {
      get memory(): WebAssembly.Memory {
        return new WebAssembly.Memory({ initial: 1 });
      },
    };
    this.code = instantiate(compiled, { env });
    // The compiler has put the text of an unused error into the first page, where a small table expects zeros.
    new Uint8Array(this.code.memory.buffer).fill(0);
    const variableCount = order.length;
    this.code.variableCount.value = variableCount;
    this.code.memory.grow(Math.ceil(bytesFor(variableCount, capacity) / WASM_PAGE_BYTES));
    this.layOut(capacity);
    this.words[0] = variableCount;
    this.tables.marks[0] = 1;
    for (const [level, variable] of [...order, variableCount].entries()) {
      this.tables.order[level] = variable;
      this.tables.levels[variable] = level;
      this.tables.namesBefore[variable] = this.tables.namesAfter[variable] = variable;
    }
    this.code.addFreeNodes(1, capacity);
    for (let variable = 0; variable < variableCount; variable++) this.code.make(variable, FALSE, TRUE);
  }

  get freeCount(): number {
    return this.code.freeCount.value;
  }

  /** The nodes that are not free, without the constant. */
  get usedCount(): number {
    return this.capacity - 1 - this.freeCount;
  }

  variableOf(edge: Edge): Variable {
    return this.words[NODE_WORDS * (edge >> 1)];
  }

  lowOf(edge: Edge): Edge {
    return this.words[NODE_WORDS * (edge >> 1) + LOW] ^ (edge & 1);
  }

  highOf(edge: Edge): Edge {
    return this.words[NODE_WORDS * (edge >> 1) + HIGH] ^ (edge & 1);
  }

  /**
   * Says whether the system gave the memory. The unique and the computed table are then empty, the new nodes are in no
   * list, and all else is as before.
   */
  *grow(capacity: number, clock: Clock): Task<boolean> {
    const { memory, variableCount, top, stack } = this.code;
    const moves = ['marks', 'marked', 'stack', ...VARIABLE_TABLES.toReversed()] as const;
    const before = moves.map((name) => ({ name, at: this.code[name].value >> 2, size: this.tables[name].length }));
    const oldEnd = memory.buffer.byteLength >> 2;
    try {
      memory.grow(Math.max(0, Math.ceil((bytesFor(variableCount.value, capacity) - 4 * oldEnd) / WASM_PAGE_BYTES)));
    } catch (error) {
      if (error instanceof RangeError) return false;
      throw error;
    }
    const stackBytes = top.value - stack.value;
    this.layOut(capacity);
    top.value = stack.value + stackBytes;
    const { words } = this;
    for (const { name, at, size } of before) {
      const shift = (this.code[name].value >> 2) - at;
      yield* clock.inParts(at, at + size, (start, end) => words.copyWithin(start + shift, start, end));
    }
    // The new pages hold zeros already, and take no memory until they are used.
    const unusedMarks = (this.code.marks.value >> 2) + before[0].size;
    yield* clock.clear(words.subarray(unusedMarks, oldEnd));
    return true;
  }

  private layOut(capacity: number): void {
    this.capacity = capacity;
    this.words = new Int32Array(this.code.memory.buffer);
    this.code.hashMask.value = hashSizeFor(capacity) - 1;
    let at = aligned(NODE_WORDS * capacity);
    for (const [name, size] of regionsFor(this.code.variableCount.value, capacity)) {
      this.code[name].value = 4 * at;
      this.tables[name] = this.words.subarray(at, at + size);
      at += aligned(size);
    }
  }
}
