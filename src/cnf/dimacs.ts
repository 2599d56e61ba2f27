// The reader of DIMACS CNF. It accepts, with a warning, the faults that cannot change a formula's meaning, and it refuses
// those that could. Other formats are recognised before it is called, in src/formats.

import { counted, errorAt, SpinsatError } from '../base/errors.js';
import { callback, NAME, type OptionTable, resolveOptions } from '../base/options.js';
import { finishNow, Pacer, type Task } from '../base/task.js';
import { FormulaBuilder } from './builder.js';
import { ConstraintLines } from './constraint-lines.js';
import { lowered } from './constraints.js';
import { DirectiveLines } from './directive-lines.js';
import { type Formula, LIMITS } from './formula.js';
import { describeBadToken, type Header, MAXSAT, parseHeader, USE_OPTIMIZE } from './header.js';
import { ADD_HEADER, likelierFormat, OPTIMIZE_OR_ADD_HEADER } from './headerless.js';
import { OUTPUT, RELAXED } from './relaxed.js';
import { opensComment, Scanner, type TokenSink } from './scanner.js';

/** The key of an option that is not public. A caller that sets it can work with `Written.isDeferred`. */
export const MAY_DEFER: unique symbol = Symbol.for('spinsat.mayDefer');

export interface DimacsOptions {
  /** The name of the input in messages. */
  name?: string;
  /** Take the clauses that are there when the input ends before the count in its header. */
  relaxed?: boolean;
  /** For a circuit: the number of the output that a model makes true, from 0. */
  output?: number;
  onWarning?: (message: string) => void;
}

export type DeferringOptions = DimacsOptions & { readonly [MAY_DEFER]?: boolean };

const DIMACS_OPTIONS: OptionTable<DimacsOptions> = {
  name: NAME,
  relaxed: RELAXED,
  output: OUTPUT,
  onWarning: callback(),
};

export function resolveDimacsOptions(options: DimacsOptions): DimacsOptions {
  return resolveOptions(DIMACS_OPTIONS, options);
}

/** No header has so many tokens, and they are enough to quote a wrong one. */
const MOST_HEADER_TOKENS = 8;

class DimacsParser implements TokenSink {
  readonly scanner = new Scanner(this);
  private readonly builder = new FormulaBuilder();
  private readonly name: string;
  private readonly others: ConstraintLines;
  private readonly directives: DirectiveLines;
  private header: Header | undefined;
  /** The problem line while it is being read. */
  private openHeader: { tokens: string[]; line: number } | undefined;
  /** The line of a `%`, with which SATLIB's files end. */
  private trailerLine = 0;
  private textAfterTrailer = false;
  private firstLiteralLine = 0;
  private lastLiteralLine = 0;

  /** With `isSurelyCnf`, a formula without a header is not suspected of being something else. */
  constructor(
    private readonly options: DeferringOptions,
    private readonly isSurelyCnf = false,
  ) {
    this.name = options.name ?? 'input';
    this.others = new ConstraintLines(this.name);
    this.directives = new DirectiveLines(this.name);
  }

  integers(values: Int32Array, lines: Float64Array, count: number): void {
    let first = 0;
    while (first < count && this.joinsHeader(String(values[first]), lines[first])) first++;
    for (; first < count && this.others.isOpen; first++) this.others.take(values[first], lines[first]);
    const literals = values.subarray(first, count);
    if (this.trailerLine > 0) {
      this.textAfterTrailer ||= literals.some((literal) => literal !== 0);
      return;
    }
    const { builder } = this;
    if (literals.length > 0) {
      this.firstLiteralLine ||= lines[first];
      this.lastLiteralLine = lines[count - 1];
    }
    builder.append(literals);
    if (builder.highestVariable > LIMITS.variables) {
      const at = first + literals.findIndex((literal) => Math.abs(literal) > LIMITS.variables);
      throw this.badToken(String(values[at]), lines[at], false);
    }
    if (builder.literalCount > LIMITS.literals) throw this.tooMany('literals');
    if (builder.clauseCount > LIMITS.clauses) throw this.tooMany('clauses');
  }

  word(text: string, line: number, opensLine: boolean): boolean {
    if (opensLine && opensComment(text, true)) this.directives.openComment(line, text.slice(1));
    if (opensComment(text, opensLine)) return true;
    if (this.joinsHeader(text, line)) return false;
    if (this.trailerLine > 0) {
      this.textAfterTrailer = true;
      return true;
    }
    if (text === '%') this.trailerLine = line;
    else if (opensLine && text.toLowerCase() === 'p') this.startHeader(line);
    else if (opensLine) return this.startLine(text, line);
    else throw this.badToken(text, line, false);
    return false;
  }

  /** Starts a line that is neither a clause nor a comment. Returns whether the scanner should skip the rest of it. */
  private startLine(word: string, line: number): boolean {
    const isDirective = this.header !== undefined && this.directives.openLine(line, word, this.header.kind);
    if (!isDirective && !this.others.start(word, line, this.builder.clauseCount)) throw this.badToken(word, line, true);
    if (this.builder.openLength > 0) throw errorAt(this.name, line, 'the clause before this line has no closing 0');
    if (isDirective) this.others.requireClosed();
    return isDirective;
  }

  private badToken(text: string, line: number, opensLine: boolean): SpinsatError {
    // The bound of a `b` line never opens a line.
    if (opensLine && this.others.awaitsBound) this.others.requireClosed();
    const cause = this.others.awaitsBound ? this.others.describeBadBound(text) : describeBadToken(text, opensLine);
    return this.maxSatError() ?? errorAt(this.name, line, cause);
  }

  /** MaxSAT and weighted counting share the header "p wcnf". Only a file for counting gives weights to literals. */
  private maxSatError(): SpinsatError | undefined {
    const { header } = this;
    if (!header?.kind.includes('w')) return undefined;
    if (this.directives.found().some(({ text, header }) => (header ? /^w/ : /^p\s+weight/i).test(text)))
      return undefined;
    const cause = `this looks like ${MAXSAT}, since no "w" line gives a literal's weight`;
    return errorAt(this.name, header.line, `${cause}; ${USE_OPTIMIZE}`);
  }

  /** `formula` has no header. */
  private requireCnf(formula: Formula): void {
    const format = formula.written || this.isSurelyCnf ? undefined : likelierFormat(formula);
    if (format === undefined) return;
    throw errorAt(
      this.name,
      1,
      `this looks like ${format}; ${format.startsWith(MAXSAT) ? OPTIMIZE_OR_ADD_HEADER : ADD_HEADER}`,
    );
  }

  skipped(bytes: Uint8Array, line: number): void {
    this.directives.append(bytes, line);
  }

  *finish(): Task<Formula> {
    this.scanner.end();
    this.closeHeader();
    const maxSat = this.maxSatError();
    if (maxSat) throw maxSat;
    const { builder, header, others } = this;
    const { constraints } = others;
    const isCutShort = builder.clauseCount + constraints.length < (header?.clauses ?? 0);
    if (!this.options.relaxed || !isCutShort) others.requireClosed();
    if (header === undefined && builder.clauseCount + builder.openLength + constraints.length === 0) {
      const cause = this.scanner.tokenLine === 0 ? 'the file is empty' : 'the file has no header and no clause';
      throw errorAt(this.name, this.lastLine, `${cause}; expected a formula in DIMACS CNF`);
    }
    if (
      header === undefined &&
      builder.clauseCount + constraints.length === 0 &&
      this.lastLiteralLine > this.firstLiteralLine
    )
      throw errorAt(this.name, 1, `this looks like a list of numbers, since no 0 ends a clause; ${ADD_HEADER}`);
    if (this.textAfterTrailer) this.judgeTrailer();
    if (this.scanner.doubtfulLine > 0) {
      this.warn(
        this.scanner.doubtfulLine,
        'a lone carriage return does not end this comment; the numbers after it are not read',
      );
    }
    if (builder.openLength > 0 && builder.clauseCount + constraints.length + 1 >= (header?.clauses ?? 0)) {
      this.warn(this.lastLine, 'the last clause has no closing 0; it is read as it stands');
      builder.append(Int32Array.of(0));
    }
    const highestVariable = Math.max(builder.highestVariable, others.highestVariable);
    if (header !== undefined && highestVariable > header.variables) {
      const declared = counted(header.variables, 'variable');
      this.warn(header.line, `the header declares ${declared} but variable ${highestVariable} is used`);
    }
    const clauseCount = header === undefined ? builder.clauseCount : this.reconcileClauses(header);
    const plain = yield* builder.build(Math.max(header?.variables ?? 0, highestVariable), clauseCount);
    const formula = constraints.length > 0 ? lowered(plain, constraints, this.options[MAY_DEFER]) : plain;
    if (header === undefined) {
      this.requireCnf(formula);
      this.warn(1, 'there is no "p cnf" header; the counts are taken from the clauses');
    }
    const directives = this.directives.found();
    if (header?.kind.startsWith('p') && directives.length === 0)
      throw errorAt(
        this.name,
        header.line,
        `the header "p ${header.kind}" announces a projection, but there is no "vp" line`,
      );
    if (header?.countsShown && directives.length === 0)
      throw errorAt(this.name, header.line, 'expected the header "p cnf VARIABLES CLAUSES" but found a third number');
    return directives.length > 0 ? Object.assign(formula, { directives }) : formula;
  }

  /** Text after a "%" is an error while clauses are missing, because the "%" may have been meant as a comment. */
  private judgeTrailer(): void {
    const ends = 'a "%" ends the formula';
    if (
      this.builder.clauseCount + this.others.constraints.length <
      (this.header?.clauses ?? Number.POSITIVE_INFINITY)
    ) {
      throw errorAt(this.name, this.trailerLine, `${ends}, but more follows it; a comment starts with "c"`);
    }
    this.warn(this.trailerLine, `${ends}; the text after it is ignored`);
  }

  /** Returns the number of clauses to keep. The header may count the XOR and cardinality lines or leave them out. */
  private reconcileClauses(header: Header): number {
    const { clauseCount, countToLastNonEmpty, openLength } = this.builder;
    const others = this.others.constraints.length;
    const declared = `the header declares ${counted(header.clauses, 'clause')}`;
    if (clauseCount + others < header.clauses) {
      const short = `${declared} but the file ends after ${clauseCount + others}`;
      if (!this.options.relaxed) {
        throw errorAt(this.name, this.lastLine, `${short}; it may be cut short (--relaxed takes what is there)`);
      }
      const isUnfinished = openLength > 0 || this.others.isOpen;
      this.warn(this.lastLine, isUnfinished ? `${short}; the unfinished clause after them is left out` : short);
      return clauseCount;
    }
    const kept = clauseCount === header.clauses ? clauseCount : Math.max(header.clauses - others, countToLastNonEmpty);
    if (kept + others > header.clauses)
      this.warn(header.line, `${declared} but the file holds ${kept + others}; all are read`);
    if (kept < clauseCount) this.warn(this.lastLine, 'a lone 0 after the last clause is ignored');
    return kept;
  }

  private startHeader(line: number): void {
    if (this.header !== undefined) {
      throw errorAt(
        this.name,
        line,
        `a second header (the first is on line ${this.header.line}); give one formula a file`,
      );
    }
    if (this.builder.clauseCount + this.builder.openLength + this.others.constraints.length > 0 || this.others.isOpen) {
      throw errorAt(this.name, line, 'the header stands after the first clause; move it to the top');
    }
    this.openHeader = { tokens: [], line };
  }

  /** Takes a token into the problem line if it stands on it. The first token past that line closes it. */
  private joinsHeader(token: string, line: number): boolean {
    const open = this.openHeader;
    if (open?.line === line && open.tokens.length < MOST_HEADER_TOKENS) {
      open.tokens.push(token);
      // A count above the limit is refused now, even if the input then stalls.
      if (open.tokens.length === 3) parseHeader(open.tokens, this.name, line);
      return true;
    }
    this.closeHeader();
    return false;
  }

  private closeHeader(): void {
    if (this.openHeader === undefined) return;
    this.header = parseHeader(this.openHeader.tokens, this.name, this.openHeader.line);
    this.openHeader = undefined;
  }

  private get lastLine(): number {
    return this.trailerLine || Math.max(1, this.scanner.tokenLine);
  }

  private tooMany(what: keyof typeof LIMITS): SpinsatError {
    return errorAt(this.name, this.lastLine, `the formula has more ${what} than the limit of ${LIMITS[what]}`);
  }

  private warn(line: number, message: string): void {
    this.options.onWarning?.(`${this.name}:${line}: ${message}`);
  }
}

export function bytesOfText(text: string | Uint8Array): Uint8Array {
  const bytes = typeof text === 'string' ? new TextEncoder().encode(text) : text;
  if (!(bytes instanceof Uint8Array)) throw new SpinsatError('expected DIMACS text, as a string or as bytes');
  return bytes;
}

export function parseDimacs(text: string | Uint8Array, options: DimacsOptions = {}): Formula {
  const parser = new DimacsParser(resolveDimacsOptions(options));
  parser.scanner.push(bytesOfText(text));
  return finishNow(parser.finish());
}

export async function parseDimacsStream(
  chunks: AsyncIterable<Uint8Array>,
  options: DimacsOptions,
  signal?: AbortSignal,
  isSurelyCnf = false,
): Promise<Formula> {
  const parser = new DimacsParser({ ...options, ...resolveDimacsOptions(options) }, isSurelyCnf);
  const pacer = new Pacer(signal);
  for await (const chunk of chunks) {
    parser.scanner.push(chunk);
    await pacer.yieldIfDue();
  }
  return pacer.finish(parser.finish());
}
