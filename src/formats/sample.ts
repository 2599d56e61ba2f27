// Takes the beginning of an input apart into lines and words, from which the formats recognise their files. It uses the
// scanner of DIMACS, so every encoding and line end is understood, and comments that start with "c" are left out.

import { joinBytes, NO_BYTES } from '../cnf/encoding.js';
import { opensComment, Scanner, type TokenSink } from '../cnf/scanner.js';

export interface Sample {
  /** The name of the file. */
  readonly name: string;
  /** The first bytes, as they are. */
  readonly bytes: Uint8Array;
  /** The words of the first lines that are neither empty nor comments. */
  readonly lines: readonly (readonly string[])[];
  /** The same lines as one text, with single spaces between the words. */
  readonly text: string;
  /** Whether the first of `lines` has only integers. */
  readonly opensWithIntegers: boolean;
  /** The beginning of the comments. */
  readonly comments: string;
  /** The number of the first of `lines` in the file. */
  readonly firstLine: number;
  /** Whether `lines` reach the end of the input. */
  readonly isWhole: boolean;
}

/**
 * Matches a pattern that no text fits whose first line has only integers. That spares CNF without a header the
 * compilation of the pattern, which takes longer than reading a small formula.
 */
export function opensWith({ text, opensWithIntegers }: Sample, pattern: RegExp): boolean {
  return !opensWithIntegers && pattern.test(text);
}

const MOST_WORDS = 1 << 14;
/** The input is held in memory until its format is known, so a file with more comments than this is taken as CNF. */
const MOST_BYTES = 1 << 24;
const HEAD_BYTES = 512;
const COMMENT_BYTES = 4096;
/** The scanner is fed so much at a time, so that little is scanned twice. */
const SLICE_BYTES = 512;

export class Sampler implements TokenSink {
  private readonly scanner = new Scanner(this);
  private readonly lines: string[][] = [];
  private head = NO_BYTES;
  private comments = '';
  private firstLine = 0;
  private lastLine = 0;
  private wordCount = 0;
  private byteCount = 0;
  private isBinary = false;
  private hasWordInFirstLine = false;

  /** The header of CNF and binary data end the sample early, so that a pipe is judged without waiting for more. */
  get isFull(): boolean {
    const [first, second] = this.lines[0] ?? [];
    const isSettled = (first === 'p' && second === 'cnf') || (this.isBinary && this.head.length === HEAD_BYTES);
    return isSettled || this.wordCount >= MOST_WORDS || this.byteCount >= MOST_BYTES;
  }

  push(chunk: Uint8Array): void {
    if (this.head.length < HEAD_BYTES)
      this.head = joinBytes(this.head, chunk.subarray(0, HEAD_BYTES - this.head.length));
    for (let at = 0; at < chunk.length && !this.isFull; at += SLICE_BYTES) {
      const slice = chunk.subarray(at, at + SLICE_BYTES);
      this.scanner.push(slice);
      this.byteCount += slice.length;
    }
  }

  /** Precondition: the sample is full, or the input has ended. */
  finish(name: string): Sample {
    const { lines } = this;
    const isWhole = !this.isFull;
    if (isWhole) this.scanner.end();
    // The last line may have been cut.
    else if (lines.length > 1 && !this.isBinary) lines.pop();
    const text = lines.map((words) => words.join(' ')).join('\n');
    const opensWithIntegers = lines.length > 0 && !this.hasWordInFirstLine;
    const { head: bytes, comments } = this;
    return { name, bytes, lines, text, opensWithIntegers, comments, firstLine: this.firstLine || 1, isWhole };
  }

  integers(values: Int32Array, lines: Float64Array, count: number): void {
    for (let i = 0; i < count; i++) this.add(String(values[i]), lines[i]);
  }

  word(text: string, line: number, opensLine: boolean): boolean {
    if (opensComment(text, opensLine)) return true;
    this.isBinary ||= text.includes('\0');
    this.add(text, line);
    this.hasWordInFirstLine ||= line === this.firstLine;
    return false;
  }

  skipped(bytes: Uint8Array): void {
    const room = COMMENT_BYTES - this.comments.length;
    if (room > 0) this.comments += String.fromCharCode(...bytes.subarray(0, room));
  }

  private add(word: string, line: number): void {
    if (line !== this.lastLine) this.lines.push([]);
    this.lines[this.lines.length - 1].push(word);
    this.firstLine ||= line;
    this.lastLine = line;
    this.wordCount++;
  }
}
