import type { ClauseId, StepSink } from './proof-log.js';

/** Where a proof's bytes go. `write` is done with its argument when it returns, and throws if any byte is lost. */
export interface ByteSink {
  write(bytes: Uint8Array): void;
  close(): void;
}

const BUFFER_LENGTH = 1 << 18;
/** A sign, ten digits, a space, and room for a `d ` after them. */
const LONGEST_NUMBER = 14;
const [LINE_FEED, SPACE, MINUS, ZERO, LETTER_D] = [10, 32, 45, 48, 100];

/** Prints steps as text LRAT. */
export class LratWriter implements StepSink {
  private readonly buffer = new Uint8Array(BUFFER_LENGTH);
  private used = 0;

  constructor(
    private readonly sink: ByteSink,
    private lastId: ClauseId,
  ) {}

  add(id: ClauseId, data: Int32Array, start: number, hintsStart: number, end: number): void {
    this.lastId = id;
    this.number(id);
    this.list(data, start, hintsStart, SPACE);
    this.list(data, hintsStart, end, LINE_FEED);
  }

  delete(data: Int32Array, start: number, end: number): void {
    this.number(this.lastId);
    this.buffer[this.used++] = LETTER_D;
    this.buffer[this.used++] = SPACE;
    this.list(data, start, end, LINE_FEED);
  }

  flush(): void {
    this.sink.write(this.buffer.subarray(0, this.used));
    this.used = 0;
  }

  private list(data: Int32Array, start: number, end: number, closer: number): void {
    for (let at = start; at < end; at++) this.number(data[at]);
    this.number(0);
    this.buffer[this.used - 1] = closer;
  }

  private number(value: number): void {
    if (this.used + LONGEST_NUMBER > BUFFER_LENGTH) this.flush();
    const { buffer } = this;
    buffer[this.used] = MINUS;
    const first = this.used + (value >>> 31);
    let rest = Math.abs(value) | 0;
    let end = first + 1;
    for (let bound = 10; bound <= rest; bound *= 10) end++;
    for (let at = end - 1; at >= first; at--) {
      const higher = (rest / 10) | 0;
      buffer[at] = ZERO + rest - 10 * higher;
      rest = higher;
    }
    buffer[end] = SPACE;
    this.used = end + 1;
  }
}
