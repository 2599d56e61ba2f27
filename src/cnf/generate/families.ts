// The table of generators, with their options.

import { SpinsatError } from '../../base/errors.js';
import { choice, type OptionTable, realNumber, resolveOptions, wholeNumber } from '../../base/options.js';
import { requireWithinLimits } from '../draft.js';
import { type Formula, LIMITS } from '../formula.js';
import { chessboard, type Encoding, pigeonhole } from './counting.js';
import { parity, urquhart } from './parity.js';
import { planted, type Shape, scaleFree, uniform } from './random.js';
import { regular } from './regular.js';
import { Rng } from './rng.js';
import { shuffled } from './shuffle.js';

type Values = Readonly<Record<string, string | number>>;

/** One formula for each seed. */
export interface Recipe {
  /** The options that make it again, defaults included, so that a change of defaults cannot change it. */
  readonly values: Values;
  make(seed: number, shuffle: boolean): Formula;
}

export interface FormulaFamily {
  readonly description: string;
  readonly alwaysUnsatisfiable: boolean;
  readonly options: OptionTable<Record<string, unknown>>;
  recipe(given: object): Recipe;
}

function family<Settings, Fixed extends object>(
  about: Pick<FormulaFamily, 'description' | 'alwaysUnsatisfiable'>,
  options: OptionTable<Settings>,
  fix: (settings: Settings) => Fixed,
  generate: (values: Fixed, rng: Rng) => Formula,
): FormulaFamily {
  const recipe = (given: object): Recipe => {
    const values = fix(resolveOptions(options, given));
    const make = (seed: number, shuffle: boolean): Formula => {
      const rng = new Rng(seed);
      const formula = generate(values, rng);
      return shuffle ? shuffled(formula, rng) : formula;
    };
    return { values: values as Values, make };
  };
  return { ...about, options: options as FormulaFamily['options'], recipe };
}

interface ShapeSettings {
  variables: number;
  clauses: number | undefined;
  ratio: number | undefined;
  width: number;
}

/** `ratio` is the default for 3-SAT. Other widths have their threshold elsewhere, so they must say how many clauses. */
function randomFamily<More extends object>(
  description: string,
  { ratio: usualRatio, narrowest = 1 }: { ratio: number; narrowest?: number },
  more: OptionTable<More>,
  generate: (values: Shape & More, rng: Rng) => Formula,
): FormulaFamily {
  const shapeOptions: OptionTable<ShapeSettings> = {
    variables: wholeNumber(1, LIMITS.variables, { help: 'number of variables', fallback: 1000, short: 'n' }),
    clauses: wholeNumber(0, LIMITS.clauses, { help: 'number of clauses', fallback: undefined, short: 'm' }),
    ratio: realNumber(0, LIMITS.clauses, {
      help: `clauses for each variable (default: ${usualRatio})`,
      fallback: undefined,
    }),
    width: wholeNumber(narrowest, LIMITS.variables, { help: 'literals in a clause', fallback: 3, short: 'k' }),
  };
  const fix = ({ variables, clauses, ratio, width, ...rest }: ShapeSettings & More): Shape & More => {
    if (clauses !== undefined && ratio !== undefined) throw new SpinsatError('give --clauses or --ratio, not both');
    if (width > variables)
      throw new SpinsatError(`a clause has ${width} different variables, so -n must be at least ${width}`);
    if (width !== 3 && (clauses ?? ratio) === undefined)
      throw new SpinsatError('a width other than 3 needs --clauses or --ratio');
    const count = clauses ?? Math.round(variables * (ratio ?? usualRatio));
    requireWithinLimits({ clauses: count, literals: count * width });
    return { variables, clauses: count, width, ...(rest as unknown as More) };
  };
  const options = { ...shapeOptions, ...more } as OptionTable<ShapeSettings & More>;
  return family({ description, alwaysUnsatisfiable: false }, options, fix, generate);
}

function sizedFamily<More extends object>(
  description: string,
  size: { help: string; least: number; fallback: number },
  more: OptionTable<More>,
  generate: (values: { size: number } & More, rng: Rng) => Formula,
): FormulaFamily {
  const sizeOption = wholeNumber(size.least, LIMITS.variables, {
    help: size.help,
    fallback: size.fallback,
    short: 'n',
  });
  const options = { size: sizeOption, ...more } as OptionTable<{ size: number } & More>;
  return family({ description, alwaysUnsatisfiable: true }, options, (settings) => settings, generate);
}

export const FAMILIES: Readonly<Record<string, FormulaFamily>> = {
  uniform: randomFamily('uniform random k-SAT', { ratio: 4.25 }, {}, uniform),
  'scale-free': randomFamily<{ beta: number }>(
    'random k-SAT whose degrees follow a power law',
    { ratio: 3.4 },
    { beta: realNumber(1.1, 1000, { help: 'exponent of the power law', fallback: 2.935 }) },
    (values, rng) => scaleFree(values, values.beta, rng),
  ),
  regular: randomFamily('random k-SAT in which all literals occur equally often', { ratio: 3.5 }, {}, regular),
  planted: randomFamily('random k-SAT around a hidden model', { ratio: 4.25, narrowest: 2 }, {}, planted),
  pigeonhole: sizedFamily<{ encoding: Encoding }>(
    'one pigeon more than holes',
    { help: 'number of holes', least: 1, fallback: 10 },
    { encoding: choice(['direct', 'sequential'], { help: 'how a hole takes at most one', fallback: 'direct' }) },
    ({ size, encoding }) => pigeonhole(size, encoding),
  ),
  chessboard: sizedFamily(
    'dominoes on a board without two corners',
    { help: 'side of the board', least: 2, fallback: 8 },
    {},
    ({ size }) => chessboard(size),
  ),
  parity: sizedFamily(
    'two sums of the same bits that disagree',
    { help: 'number of bits', least: 3, fallback: 50 },
    {},
    ({ size }, rng) => parity(size, rng),
  ),
  urquhart: sizedFamily(
    'parities on an expander graph',
    { help: 'side of the grid of vertices', least: 2, fallback: 5 },
    {},
    ({ size }, rng) => urquhart(size, rng),
  ),
};
