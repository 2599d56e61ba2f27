import { LONGEST_INTEGER, writeInteger } from '../base/digits.js';
import type { ClauseId, StepSink } from './proof-log.js';

/** Where a proof's bytes go. `write` is done with its argument when it returns, and throws if any byte is lost. */
export interface ByteSink {
  write(bytes: Uint8Array): void;
  close(): void;
}

const BUFFER_LENGTH = 1 << 18;
/** With its space, and room for a `d ` after it. */
const LONGEST_NUMBER = LONGEST_INTEGER + 3;
const [LINE_FEED, SPACE, LETTER_D] = [10, 32, 100];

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
    this.used = writeInteger(this.buffer, this.used, value);
    this.buffer[this.used++] = SPACE;
  }
}
