// What is to be counted: over which variables, and with which weights. The comments of the Model Counting Competition
// say so, unless the caller does.

import { counted, quote, SpinsatError } from '../base/errors.js';
import { type Directive, type Formula, ownVariableCount } from '../cnf/formula.js';
import { LONGEST_TOKEN } from '../cnf/scanner.js';
import { type Fraction, gcd, parseFraction } from './rational.js';

type Warn = ((message: string) => void) | undefined;

/** A variable's weights are `low / scale` where it is false and `high / scale` where it is true. */
export interface Weight {
  readonly low: bigint;
  readonly high: bigint;
  readonly scale: bigint;
}

/** By variable. One that is absent has the weight 1 for both values. */
export type Weights = ReadonlyMap<number, Weight>;

interface Line {
  readonly place: string;
  readonly words: readonly string[];
}

const WEIGHT_FORMS = 'a weight such as 0.3, 2.5e-4 or 1/3';

/** The lines that open so, with the words between that and the closing 0, if there is one. */
function linesOf(directives: readonly Directive[] = [], opening: RegExp): Line[] {
  return directives
    .filter(({ text }) => opening.test(text))
    .map(({ place, text }) => ({ place, words: text.replace(opening, '').split(/\s+/).filter(Boolean) }));
}

function literalIn(word: string, place: string, formula: Formula): number {
  if (!/^[+-]?0*[1-9]\d*$/.test(word)) throw new SpinsatError(`${place}: expected a variable but found ${quote(word)}`);
  const variables = ownVariableCount(formula);
  if (Math.abs(Number(word)) > variables)
    throw new SpinsatError(`${place}: there is no variable ${word}; the formula has ${variables}`);
  return Number(word);
}

/** Undefined if all variables are shown. */
export function shownVariables(formula: Formula, given?: readonly number[]): ReadonlySet<number> | undefined {
  const lines = given
    ? [{ place: 'the projection', words: given.map(String) }]
    : linesOf(formula.directives, /^(p\s+show|ind)/i);
  const variablesOf = ({ place, words }: Line): number[] =>
    words.slice(0, words.at(-1) === '0' ? -1 : undefined).map((word) => {
      if (word.startsWith('-')) throw new SpinsatError(`${place}: expected a variable but found ${quote(word)}`);
      return literalIn(word, place, formula);
    });
  return lines.length === 0 ? undefined : new Set(lines.flatMap(variablesOf));
}

function weightsByLiteral(formula: Formula, lines: readonly Line[]): Map<number, Fraction & Pick<Line, 'place'>> {
  const found = new Map<number, Fraction & Pick<Line, 'place'>>();
  for (const { place, words } of lines) {
    const [name, text = '', ...rest] = words;
    if (text === '' || rest.join() !== (rest.length > 0 ? '0' : ''))
      throw new SpinsatError(`${place}: expected "c p weight LITERAL WEIGHT 0"`);
    const literal = literalIn(name, place, formula);
    if (text.length > LONGEST_TOKEN)
      throw new SpinsatError(`${place}: a weight has at most ${LONGEST_TOKEN} characters`);
    const weight = parseFraction(text);
    if (weight === undefined) throw new SpinsatError(`${place}: expected ${WEIGHT_FORMS}, but found ${quote(text)}`);
    const { numerator, denominator, place: first } = found.get(literal) ?? { ...weight, place };
    if (numerator !== weight.numerator || denominator !== weight.denominator)
      throw new SpinsatError(`${place}: literal ${literal} has another weight at ${first}; keep one`);
    found.set(literal, { ...weight, place });
  }
  return found;
}

function scaled(low: Fraction, high: Fraction): Weight {
  const scale = (low.denominator * high.denominator) / gcd(low.denominator, high.denominator);
  return { low: (low.numerator * scale) / low.denominator, high: (high.numerator * scale) / high.denominator, scale };
}

/** Undefined if the count has no weights. `given` is by literal. */
export function weightsOf(
  formula: Formula,
  given?: Readonly<Record<number, number | string>>,
  warn?: Warn,
): Weights | undefined {
  const lines = given
    ? Object.entries(given).map(([literal, weight]) => ({ place: 'the weights', words: [literal, String(weight)] }))
    : linesOf(formula.directives, /^p\s+weight/i);
  if (lines.length === 0) return !given && declaredType(formula)?.type.includes('w') ? new Map() : undefined;
  const byLiteral = weightsByLiteral(formula, lines);
  const weights = new Map<number, Weight>();
  const lone: string[] = [];
  for (const [literal, own] of byLiteral) {
    const { numerator, denominator, place } = own;
    if (!byLiteral.has(-literal) && (numerator < 0n || numerator > denominator))
      throw new SpinsatError(`${place}: the weight of ${literal} is not between 0 and 1, so ${-literal} needs one too`);
    if (!byLiteral.has(-literal)) lone.push(place);
    const other = byLiteral.get(-literal) ?? { numerator: denominator - numerator, denominator };
    weights.set(Math.abs(literal), literal > 0 ? scaled(other, own) : scaled(own, other));
  }
  if (lone.length > 0 && !given)
    warn?.(`${lone[0]}: for ${counted(lone.length, 'variable')} only one literal has a weight w; the other gets 1 - w`);
  return weights;
}

/** What a line such as `c t wmc` announces. */
export function declaredType({ directives }: Formula): { place: string; type: string } | undefined {
  const [line] = linesOf(directives, /^t/i);
  return line && { place: line.place, type: line.words[0].toLowerCase() };
}
