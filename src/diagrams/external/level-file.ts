// A diagram outside the table of nodes: its nodes lie in a spool level by level, from the bottom up, each as its high
// and its low edge. A node's number is its place, from 1. The nodes of one level are a layer, and only the list of the
// layers is always in memory. So negating a diagram, or renaming its variables in order, reads no node.

import { type Edge, isConstant, type Level, TRUE } from '../edges.js';
import { DiagramLimitError } from '../types.js';
import { Spool } from './spool.js';
import type { Storage } from './storage.js';

/** Twice a node's number must fit a signed word. */
const MOST_NODES = 2 ** 30 - 2;
/** The level of the constant. */
export const BOTTOM: Level = 2 ** 30 - 1;

export function checkNodeCount(count: number): void {
  if (count > MOST_NODES)
    throw new DiagramLimitError(`a diagram has more than ${MOST_NODES} nodes; try another order of the variables`);
}

/** The last index at which the ascending `starts` is at most `value`. */
export function rangeOf(starts: readonly number[], value: number): number {
  let low = 0;
  for (let high = starts.length - 1; low < high; ) {
    const middle = (low + high + 1) >> 1;
    if (starts[middle] <= value) low = middle;
    else high = middle - 1;
  }
  return low;
}

export class LevelFile {
  constructor(
    readonly nodes: Spool,
    /** The level of each layer. */
    readonly levels: readonly Level[],
    /** The first node of each layer, and then the end of the last. */
    readonly starts: readonly number[],
    readonly root: Edge,
    private readonly users = { count: 0 },
  ) {
    users.count++;
  }

  get nodeCount(): number {
    return this.starts[this.levels.length] - 1;
  }

  /** A diagram with the same nodes. They are freed when the last of these diagrams is released. */
  view(root = this.root, levels = this.levels): LevelFile {
    return new LevelFile(this.nodes, levels, this.starts, root, this.users);
  }

  release(): void {
    if (--this.users.count === 0) for (const block of this.nodes.blocks) this.nodes.storage.free(block);
  }
}

export class LevelFileWriter {
  private readonly nodes: Spool;
  private readonly levels: Level[] = [];
  private readonly starts = [1];
  private nextNode = 1;

  constructor(storage: Storage) {
    this.nodes = new Spool(storage, 2);
  }

  /** Precondition: `high` is not negated. */
  add(high: Edge, low: Edge): Edge {
    this.nodes.addPair(high, low);
    return 2 * this.nextNode++;
  }

  /** Gives the nodes since the last call their level. */
  endLayer(level: Level): void {
    if (this.nextNode === this.starts[this.levels.length]) return;
    // A quantification adds its upper layers to the result of an inner operation, so no expansion has counted them all.
    checkNodeCount(this.nextNode - 1);
    this.levels.push(level);
    this.starts.push(this.nextNode);
  }

  finish(root: Edge = TRUE): LevelFile {
    return new LevelFile(this.nodes.finish(), this.levels, this.starts, root);
  }
}

/** Reads nodes through one block of memory. It is fast only if the nodes of a layer are asked for in their order. */
export class NodeReader {
  /** The children of the edge that was read last. */
  low: Edge = TRUE;
  high: Edge = TRUE;
  private readonly blockStarts = [1];
  private readonly storage: Storage;
  private buffer: Int32Array | undefined;
  /** The nodes from `first` up to `end`. */
  private words: Int32Array = new Int32Array(0);
  private first = 0;
  private end = 0;
  private lastLayer = 0;

  constructor(readonly file: LevelFile) {
    this.storage = file.nodes.storage;
    for (const [at, { length }] of file.nodes.blocks.entries())
      this.blockStarts.push(this.blockStarts[at] + length / 2);
  }

  /** Precondition: the edge is no constant. */
  layerOf(edge: Edge): number {
    const { starts } = this.file;
    const node = edge >> 1;
    if (node < starts[this.lastLayer] || node >= starts[this.lastLayer + 1]) this.lastLayer = rangeOf(starts, node);
    return this.lastLayer;
  }

  levelOf(edge: Edge): Level {
    return isConstant(edge) ? BOTTOM : this.file.levels[this.layerOf(edge)];
  }

  read(edge: Edge): void {
    const node = edge >> 1;
    if (node < this.first || node >= this.end) this.load(rangeOf(this.blockStarts, node));
    const at = 2 * (node - this.first);
    this.high = this.words[at] ^ (edge & 1);
    this.low = this.words[at + 1] ^ (edge & 1);
  }

  /** Loads a whole layer if it fits in memory, so that its nodes can be read in any order. It says whether it did. */
  holdLayer(layer: number): boolean {
    const { blockStarts, storage } = this;
    const { starts, nodes } = this.file;
    const [firstBlock, lastBlock] = [rangeOf(blockStarts, starts[layer]), rangeOf(blockStarts, starts[layer + 1] - 1)];
    if (firstBlock === lastBlock) return true;
    const [first, end] = [blockStarts[firstBlock], blockStarts[lastBlock + 1]];
    if (2 * (end - first) > storage.windowWords) return false;
    this.words = storage.buffer('window', 2 * (end - first));
    [this.first, this.end] = [first, end];
    for (let block = firstBlock; block <= lastBlock; block++)
      storage.read(nodes.blocks[block], this.words, 2 * (blockStarts[block] - first));
    return true;
  }

  close(): void {
    if (this.buffer) this.storage.recycle(this.buffer);
  }

  private load(index: number): void {
    const block = this.file.nodes.blocks[index];
    if (block.words) this.words = block.words;
    else {
      this.buffer ??= this.storage.allocate(this.storage.blockWords);
      this.words = this.buffer;
      this.storage.read(block, this.words);
    }
    this.first = this.blockStarts[index];
    this.end = this.blockStarts[index + 1];
  }
}
