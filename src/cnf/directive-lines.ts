// Collects the lines by which model counters are told what to count: special comments, and the "w" and "vp" lines of
// older dialects. They do not change which assignments are models, so they are kept as text, and only counting reads
// them. src/count/dialects.ts gives their meaning.

import { errorAt, quote } from '../base/errors.js';
import type { Directive } from './formula.js';

/** How such a comment begins. Each alternative must also match the first `OPENING` characters of a longer line. */
const DIRECTIVE = new RegExp(
  `^\\s*(${[
    'p\\s+(show|weight|complex)(\\s|$)',
    'p\\s+(?!\\w*cnf\\s)[a-z_-]+\\s+[-+.\\d]',
    't\\s+[apw]*mc(-\\S+)?(\\s|$)',
    '(ind|weights?)\\s+[+-]?\\.?\\d',
    'must\\s+(mul?tiply|shift)\\s+by\\s*[-+.\\d]',
    'w\\s+-?\\d+\\s+[-+.\\d]',
    '(max|show|proj|vp|r)\\s+\\d[\\d\\s]*$',
  ].join('|')})`,
  'i',
);
const OPENING = 64;
/** A JavaScript string holds about twice as many. */
const MOST_CHARACTERS = 250_000_000;

const FORMS = {
  w: { pattern: /^w\s+[+-]?\d+[\s,]+[-+.\d]\S*(\s+0)?$/, expected: 'w LITERAL WEIGHT 0' },
  vp: { pattern: /^vp[\d\s]*$/, expected: 'vp VARIABLES 0' },
} as const;

export class DirectiveLines {
  private readonly directives: Directive[] = [];
  private decoder: InstanceType<typeof TextDecoder> | undefined;
  private characters = 0;
  private line = 0;
  private text = '';
  private header: string | undefined;

  constructor(private readonly name: string) {}

  /** Starts a comment. `text` is what follows the "c" without a space. */
  openComment(line: number, text: string): void {
    this.close();
    this.line = line;
    this.text = text;
  }

  /** Returns whether `word` starts a "w" or "vp" line. `header` is the kind of the file's header, such as "wcnf". */
  openLine(line: number, word: string, header: string): boolean {
    if (!Object.hasOwn(FORMS, word.toLowerCase())) return false;
    this.openComment(line, word.toLowerCase());
    this.header = header;
    return true;
  }

  append(bytes: Uint8Array, line: number): void {
    if (line !== this.line) return;
    if (this.text.length >= OPENING && !this.header && !DIRECTIVE.test(this.text.slice(0, OPENING))) return;
    if (this.characters + this.text.length + bytes.length > MOST_CHARACTERS)
      throw errorAt(this.name, line, `the lines for model counters pass the limit of ${MOST_CHARACTERS} characters`);
    this.decoder ??= new TextDecoder();
    this.text += this.decoder.decode(bytes);
  }

  /** The directives so far. Precondition: the present line has been read to its end. */
  found(): readonly Directive[] {
    this.close();
    return this.directives;
  }

  private close(): void {
    const { header, line } = this;
    const text = this.text.trim();
    if (header) {
      const { pattern, expected } = FORMS[text.startsWith('w') ? 'w' : 'vp'];
      if (!pattern.test(text)) throw errorAt(this.name, line, `expected "${expected}" but found ${quote(text)}`);
    }
    if (header || (text !== '' && DIRECTIVE.test(text))) {
      this.directives.push({ place: `${this.name}:${line}`, text, ...(header && { header }) });
      this.characters += text.length;
    }
    this.line = 0;
    this.text = '';
    this.header = undefined;
  }
}
