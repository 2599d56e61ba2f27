// Reads `x LITERALS 0` and `b LITERALS 0 BOUND OUTPUT 0`, as CryptoMiniSat writes them. The output may be left out.

import { errorAt } from '../base/errors.js';
import { type Constraint, LIMITS } from './formula.js';
import { describeBadToken } from './header.js';

const FORMS = { x: 'x LITERALS 0', b: 'b LITERALS 0 BOUND OUTPUT 0' } as const;

export class ConstraintLines {
  readonly constraints: Constraint[] = [];
  highestVariable = 0;
  private lastLine = 0;
  /** `tail` is what follows the 0 after the literals. */
  private open: { kind: keyof typeof FORMS; line: number; literals: number[]; tail?: number[] } | undefined;

  constructor(private readonly name: string) {}

  get isOpen(): boolean {
    return this.open !== undefined;
  }

  /** Returns whether the word starts such a line. The first literal may be part of it, as in `x1`. */
  start(word: string, line: number): boolean {
    const [, letter, literal] = /^([xb])(-?[1-9]\d*)?$/i.exec(word) ?? [];
    if (letter === undefined) return false;
    this.requireClosed();
    this.open = { kind: letter.toLowerCase() as keyof typeof FORMS, line, literals: [] };
    if (literal !== undefined) this.take(Number(literal), line);
    return true;
  }

  /** Precondition: a line is open. */
  take(value: number, line: number): void {
    const open = this.open as NonNullable<typeof this.open>;
    const { kind, literals, tail } = open;
    const isBound = tail?.length === 0;
    if (!isBound) this.highestVariable = Math.max(this.highestVariable, Math.abs(value));
    if (this.highestVariable > LIMITS.variables) throw errorAt(this.name, line, describeBadToken(String(value), false));
    if (isBound || value !== 0) (tail ?? literals).push(value);
    else if (kind === 'b' && tail === undefined) open.tail = [];
    else {
      this.constraints.push({ literals, bound: tail?.[0], output: tail?.[1] });
      this.open = undefined;
    }
    // The bound stands on the line of its constraint, or a clause after a line without one would be taken for it.
    if ((tail?.length ?? 0) > 2 || (isBound && line !== this.lastLine)) this.requireClosed();
    this.lastLine = line;
  }

  requireClosed(): void {
    if (this.open === undefined) return;
    throw errorAt(this.name, this.open.line, `this line is not of the form "${FORMS[this.open.kind]}"`);
  }
}
