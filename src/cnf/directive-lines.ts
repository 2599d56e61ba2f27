// Keeps the comments by which the Model Counting Competition says what to count. To a solver they are comments like any
// other, so nothing here can fail.

import type { Directive } from './formula.js';

const DIRECTIVE = /^\s*(p\s+(show|weight)(\s|$)|ind\s+[+-]?\d|t\s+p?w?mc\s*$)/i;
/** Enough of a comment to tell whether it is one. */
const OPENING = 64;

export class DirectiveLines {
  private readonly lines: { line: number; text: string }[] = [];
  private readonly decoder = new TextDecoder();
  private line = 0;
  private text = '';

  /** A comment starts. */
  open(line: number): void {
    if (DIRECTIVE.test(this.text)) this.lines.push({ line: this.line, text: this.text.trim() });
    this.line = line;
    this.text = '';
  }

  append(bytes: Uint8Array, line: number): void {
    if (line === this.line && (this.text.length < OPENING || DIRECTIVE.test(this.text.slice(0, OPENING))))
      this.text += this.decoder.decode(bytes);
  }

  found(name: string): Directive[] {
    this.open(0);
    return this.lines.map(({ line, text }) => ({ place: `${name}:${line}`, text }));
  }
}
