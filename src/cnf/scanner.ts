// Splits DIMACS, LRAT and solvers' output into integers, words, comments and lines. The input comes in chunks that may
// break anywhere. Integers are handed on in batches, so that the loop over the bytes of plain clauses makes no calls.

import { joinBytes, Narrower, NO_BYTES } from './encoding.js';
import { BATCH, IntegerRuns } from './integer-runs.js';

/** Receives the tokens of a text, in their order. */
export interface TokenSink {
  /** The integers `values[0 .. count)`; `lines[i]` is the line of `values[i]`. */
  integers(values: Int32Array, lines: Float64Array, count: number): void;
  /**
   * Receives any other token, including an integer too large for 31 bits. It returns true to skip the rest of the line.
   */
  word(text: string, line: number, opensLine: boolean): boolean;
  /** Receives the skipped rest of a line, in one or more pieces. */
  skipped?(bytes: Uint8Array, line: number): void;
}

const TAB = 9;
const LINE_FEED = 10;
const CARRIAGE_RETURN = 13;
const DOS_END_OF_FILE = 26;
const SPACE = 32;
const PLUS = 43;
const MINUS = 45;
const ZERO = 48;
/** Below this many bytes of input, the fast path would not pay for its start. */
const FAST_FROM_BYTES = 4096;
export const LARGEST_INTEGER = 2 ** 31 - 1;
/** A longer token is cut to this length. Nothing is lost, since it can only be a comment or an error. */
export const LONGEST_TOKEN = 256;

/**
 * The length in bytes of the white space at `at`, or 0. No-break spaces, typographic spaces and byte order marks count
 * as white space.
 */
function spaceAt(bytes: Uint8Array, at: number): number {
  const byte = bytes[at];
  if (byte <= SPACE)
    return byte === SPACE || (byte >= TAB && byte <= CARRIAGE_RETURN) || byte === DOS_END_OF_FILE ? 1 : 0;
  if (byte < 0xa0) return 0;
  if (byte === 0xa0) return 1;
  if (byte === 0xc2) return bytes[at + 1] === 0xa0 ? 2 : 0;
  if (byte < 0xe1 || byte > 0xef) return 0;
  const character = ((byte & 15) << 12) | ((bytes[at + 1] & 63) << 6) | (bytes[at + 2] & 63);
  return /\s/.test(String.fromCharCode(character)) ? 3 : 0;
}

function endsInSpace(bytes: Uint8Array, end: number): boolean {
  return spaceAt(bytes, end - 1) === 1 || (end >= 3 && spaceAt(bytes, end - 3) === 3);
}

export class Scanner {
  /** The line of the latest token. */
  tokenLine = 0;
  /**
   * The first line on which a comment holds a lone carriage return followed by a number, which may have been meant as a
   * clause.
   */
  doubtfulLine = 0;
  private line = 1;
  private skipping = false;
  /** Once a line feed has ended a line, a lone carriage return in a comment is part of that comment. */
  private usesLineFeeds = false;
  private rest = NO_BYTES;
  private count = 0;
  private values: Int32Array = new Int32Array(BATCH);
  private lines: Float64Array = new Float64Array(BATCH);
  private bytesUntilFast = FAST_FROM_BYTES;
  private runs: IntegerRuns | undefined;
  private readonly narrower = new Narrower();

  constructor(private readonly sink: TokenSink) {}

  push(chunk: Uint8Array): void {
    const bytes = joinBytes(this.rest, this.narrower.push(chunk));
    // Hold back a token that may go on, and a carriage return that a line feed may follow.
    const last = bytes[bytes.length - 1] === CARRIAGE_RETURN ? bytes.length - 1 : bytes.length;
    let end = last;
    while (end > 0 && !endsInSpace(bytes, end)) end--;
    this.scan(bytes, end);
    const kept = bytes.subarray(end, Math.min(last, end + LONGEST_TOKEN + 1));
    this.rest = Uint8Array.from(joinBytes(kept, bytes.subarray(last)));
    // A file with no white space at all, such as a device of zeros, is judged without reading it to its end.
    if (kept.length > LONGEST_TOKEN && !this.skipping)
      this.scan(joinBytes(kept, Uint8Array.of(SPACE)), kept.length + 1);
  }

  end(): void {
    const bytes = joinBytes(joinBytes(this.rest, this.narrower.end()), Uint8Array.of(SPACE));
    this.scan(bytes, bytes.length);
  }

  /** Precondition: white space ends at `end`, so no token runs past it. */
  private scan(bytes: Uint8Array, end: number): void {
    this.prepareFastPath(end);
    let at = 0;
    while (at < end) {
      at = this.skipping ? this.skipLine(bytes, at, end) : this.scanIntegers(bytes, at, end);
      if (this.count === BATCH) this.flush();
      else if (at < end) at = this.scanOther(bytes, at);
    }
    this.flush();
  }

  /** Precondition: the batch is empty. */
  private prepareFastPath(byteCount: number): void {
    this.runs?.forget();
    this.bytesUntilFast -= byteCount;
    if (this.bytesUntilFast > 0) return;
    this.bytesUntilFast = Number.POSITIVE_INFINITY;
    this.runs = IntegerRuns.open();
    if (this.runs) ({ values: this.values, lines: this.lines } = this.runs);
  }

  /** The fast path: integers, spaces and line ends. Returns the position of the first thing that it has not read. */
  private scanIntegers(bytes: Uint8Array, start: number, end: number): number {
    const { runs } = this;
    if (runs === undefined) return start;
    const at = runs.scan(bytes, start, end, this.count, this.line);
    const { count, line } = runs;
    if (line > this.line) this.usesLineFeeds = true;
    this.count = count;
    this.line = line;
    return at;
  }

  private skipLine(bytes: Uint8Array, start: number, end: number): number {
    let at = start;
    for (; at < end && bytes[at] !== LINE_FEED; at++) {
      if (bytes[at] !== CARRIAGE_RETURN) continue;
      if (!this.usesLineFeeds) break;
      if (bytes[at + 1] === MINUS || (bytes[at + 1] - ZERO) >>> 0 < 10) this.doubtfulLine ||= this.line;
    }
    this.sink.skipped?.(bytes.subarray(start, at), this.line);
    this.skipping = at === end;
    return at;
  }

  /** The general path: consumes one space, line end or token of any kind, and returns the position after it. */
  private scanOther(bytes: Uint8Array, start: number): number {
    const first = bytes[start];
    if (first === LINE_FEED) this.usesLineFeeds = true;
    if (first === LINE_FEED || (first === CARRIAGE_RETURN && bytes[start + 1] !== LINE_FEED)) this.line++;
    const space = spaceAt(bytes, start);
    if (space > 0) return start + space;

    let end = start;
    while (spaceAt(bytes, end) === 0) end++;
    const value = end - start > LONGEST_TOKEN ? undefined : integerIn(bytes, start, end);
    if (value !== undefined) {
      this.values[this.count] = value;
      this.lines[this.count++] = this.line;
      return end;
    }
    this.flush();
    const opensLine = this.tokenLine < this.line;
    this.tokenLine = this.line;
    const text = String.fromCharCode(...bytes.subarray(start, Math.min(end, start + LONGEST_TOKEN)));
    this.skipping = this.sink.word(text, this.line, opensLine);
    return end;
  }

  private flush(): void {
    const { count } = this;
    if (count === 0) return;
    this.count = 0;
    this.tokenLine = this.lines[count - 1];
    this.sink.integers(this.values, this.lines, count);
  }
}

/**
 * Parses a token as an integer. `-0` is refused, because it could be a damaged literal as well as the end of a clause.
 */
function integerIn(bytes: Uint8Array, start: number, end: number): number | undefined {
  const negative = bytes[start] === MINUS;
  const digits = negative || bytes[start] === PLUS ? start + 1 : start;
  let value = 0;
  for (let at = digits; at < end; at++) {
    const digit = bytes[at] - ZERO;
    if (digit < 0 || digit > 9) return undefined;
    value = 10 * value + digit;
  }
  if (digits === end || value > LARGEST_INTEGER || (negative && value === 0)) return undefined;
  return negative ? -value : value;
}

/** A comment starts with any word that opens its line with a `c`, or with a lone `c` later on the line. */
export function opensComment(text: string, opensLine: boolean): boolean {
  return (text[0] === 'c' || text[0] === 'C') && (opensLine || text.length === 1);
}
