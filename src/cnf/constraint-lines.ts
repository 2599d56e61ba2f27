// Reads the two kinds of line that CryptoMiniSat adds to DIMACS. `x LITERALS 0` says that an odd number of the literals
// are true. `b LITERALS 0 BOUND OUTPUT 0` says that OUTPUT is true exactly if at least BOUND of the literals are;
// without OUTPUT, at least BOUND of them must be true.

import { errorAt, quote } from '../base/errors.js';
import { type Constraint, LIMITS } from './formula.js';
import { describeBadToken } from './header.js';
import { LARGEST_INTEGER } from './scanner.js';

const FORMS = { x: 'x LITERALS 0', b: 'b LITERALS 0 BOUND OUTPUT 0' } as const;

/** A constraint whose closing 0 is still to come. */
interface OpenLine {
  readonly kind: keyof typeof FORMS;
  readonly line: number;
  readonly clausesBefore: number;
  readonly literals: number[];
  /** The bound and the output of a `b` line, once the 0 after its literals has been read. */
  tail?: number[];
}

export class ConstraintLines {
  readonly constraints: Constraint[] = [];
  highestVariable = 0;
  private lastLine = 0;
  private open: OpenLine | undefined;

  constructor(private readonly name: string) {}

  get isOpen(): boolean {
    return this.open !== undefined;
  }

  get awaitsBound(): boolean {
    return this.open?.tail?.length === 0;
  }

  /** Returns whether the word starts an `x` or `b` line. The first literal may be part of it, as in `x1`. */
  start(word: string, line: number, clausesBefore: number): boolean {
    const [, letter, literal] = /^([xb])(-?[1-9]\d*)?$/i.exec(word) ?? [];
    if (letter === undefined) return false;
    this.requireClosed();
    this.open = { kind: letter.toLowerCase() as keyof typeof FORMS, line, clausesBefore, literals: [] };
    if (literal !== undefined) this.take(Number(literal), line);
    return true;
  }

  /** Takes the next number of the open line. Precondition: `isOpen`. */
  take(value: number, line: number): void {
    const open = this.open as OpenLine;
    const { kind, literals, tail, clausesBefore } = open;
    const isBound = this.awaitsBound;
    if (!isBound) this.highestVariable = Math.max(this.highestVariable, Math.abs(value));
    if (this.highestVariable > LIMITS.variables) throw errorAt(this.name, line, describeBadToken(String(value), false));
    if (isBound || value !== 0) (tail ?? literals).push(value);
    else if (kind === 'b' && tail === undefined) open.tail = [];
    else {
      this.constraints.push({ literals, bound: tail?.[0], output: tail?.[1], clausesBefore });
      this.open = undefined;
    }
    // The bound must stand on the same line as the 0 before it. Otherwise a missing bound would swallow the next
    // clause.
    if ((tail?.length ?? 0) > 2 || (isBound && line !== this.lastLine)) this.requireClosed();
    this.lastLine = line;
  }

  /** Says why a token that the scanner did not take as an integer is no bound. Precondition: `awaitsBound`. */
  describeBadBound(text: string): string {
    const { literals } = this.open as OpenLine;
    if (!/^[+-]?0*[1-9]\d*$/.test(text))
      return `expected the bound of a "b" line (an integer) but found ${quote(text)}`;
    const [limit, same] = text[0] === '-' ? ['below the limit of -', 0] : ['above the limit of ', literals.length + 1];
    return `the bound ${quote(text)} of a "b" line is ${limit}${LARGEST_INTEGER}; the bound ${same} means the same`;
  }

  requireClosed(): void {
    if (this.open === undefined) return;
    throw errorAt(this.name, this.open.line, `this line is not of the form "${FORMS[this.open.kind]}"`);
  }
}
