import { ADD, type ClauseSink, DELETE } from '../formats.js';
import type { Output } from './output.js';

/** Writes steps as text or binary DRAT. */
export class DratWriter implements ClauseSink {
  constructor(private readonly output: Output) {}

  add(data: Int32Array, start: number, end: number): void {
    if (this.output.isBinary) this.output.letter(ADD);
    this.output.list(data, start, end);
    this.output.endLine();
  }

  delete(data: Int32Array, start: number, end: number): void {
    this.output.letter(DELETE);
    this.output.list(data, start, end);
    this.output.endLine();
  }
}
