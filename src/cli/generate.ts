import type { Command } from 'commander';
import { SpinsatError } from '../base/errors.js';
import { fileName, type OptionTable, resolveOptions, seconds, toggle, wholeNumber } from '../base/options.js';
import type { Formula } from '../cnf/formula.js';
import { FAMILIES, type Recipe } from '../cnf/generate/families.js';
import { dimacsPieces } from '../cnf/write.js';
import { NODE } from '../node/platform.js';
import { addToSuite } from '../node/suite.js';
import { SOLVE_OPTIONS } from '../solve/options.js';
import { runPortfolio } from '../solve/portfolio.js';
import { addFlags } from './flags.js';
import { print, printError } from './output.js';
import { Session } from './session.js';

interface SuiteSettings {
  seed: number;
  shuffle: boolean;
  count: number;
  out: string | undefined;
  satisfiable: boolean;
  timeout: number | undefined;
}

const SECONDS_A_FORMULA = 10;
const MOST_FAILURES_IN_A_ROW = 200;

const SUITE_OPTIONS: OptionTable<SuiteSettings> = {
  seed: { ...SOLVE_OPTIONS.seed, help: 'seed of the first formula; the next ones count on from it' },
  shuffle: toggle({ help: 'permute variables, signs and clauses', fallback: false }),
  count: wholeNumber(1, 1_000_000, { help: 'number of formulas; more than one needs --out', fallback: 1 }),
  out: {
    ...fileName({ help: 'write files into this folder, not to standard output', fallback: undefined }),
    argument: 'dir',
  },
  satisfiable: toggle({ help: 'keep only formulas for which the solver finds a model', fallback: false }),
  timeout: seconds({
    help: `with --satisfiable: wall time for each formula (default: ${SECONDS_A_FORMULA})`,
    fallback: undefined,
  }),
};

export function addGenerateCommand(program: Command): void {
  const generate = program
    .command('generate')
    .description('write a formula, or a suite of them, as DIMACS')
    .addHelpText('after', '\nExample:\n  spinsat generate uniform -n 500 --count 20 --satisfiable --out suite');
  for (const [name, family] of Object.entries(FAMILIES)) {
    const command = generate
      .command(name)
      .description(family.description)
      .action(({ seed, shuffle, count, out, satisfiable, timeout, ...own }) => {
        const settings = resolveOptions(SUITE_OPTIONS, { seed, shuffle, count, out, satisfiable, timeout });
        if (satisfiable && family.alwaysUnsatisfiable)
          throw new SpinsatError(`no ${name} formula is satisfiable; leave out --satisfiable`);
        return generateSuite(name, family.recipe(own), settings);
      });
    addFlags(addFlags(command, family.options), SUITE_OPTIONS);
  }
}

/** Formulas by their seeds, without those that `--satisfiable` drops. */
async function* candidates(recipe: Recipe, settings: SuiteSettings): AsyncGenerator<[number, Formula]> {
  const solver = resolveOptions(SOLVE_OPTIONS, {
    timeout: settings.timeout ?? SECONDS_A_FORMULA,
    certify: false,
    backend: 'cpu',
  });
  const dropped = { UNSAT: 0, UNKNOWN: 0 };
  const describeDropped = (): string =>
    `${dropped.UNSAT} unsatisfiable and ${dropped.UNKNOWN} not solved in ${solver.timeout} s`;
  for (let seed = settings.seed, kept = 0, failures = 0; kept < settings.count; seed = (seed + 1) >>> 0) {
    const formula = recipe.make(seed, settings.shuffle);
    if (settings.satisfiable) {
      const session = new Session(`solving seed ${seed}; kept ${kept} of ${settings.count}`);
      const result = await session.run(() => runPortfolio(NODE, formula, solver, { signal: session.signal }));
      if (result === undefined || session.interrupted)
        throw new SpinsatError(`interrupted after ${kept} of ${settings.count} formulas`);
      if (result.status !== 'SAT') {
        dropped[result.status]++;
        if (++failures < MOST_FAILURES_IN_A_ROW) continue;
        throw new SpinsatError(
          `no model in ${failures} formulas in a row (${describeDropped()}); try fewer clauses, or the family planted`,
        );
      }
    }
    failures = 0;
    kept++;
    yield [seed, formula];
  }
  if (dropped.UNSAT + dropped.UNKNOWN > 0) printError(`dropped ${describeDropped()}`);
}

async function generateSuite(family: string, recipe: Recipe, settings: SuiteSettings): Promise<void> {
  const { count, out, shuffle } = settings;
  if (count > 1 && out === undefined) throw new SpinsatError('--count above 1 needs --out DIR');
  if (settings.timeout !== undefined && !settings.satisfiable)
    throw new SpinsatError('--timeout has no effect without --satisfiable');
  const values = Object.entries(recipe.values);
  for await (const [seed, formula] of candidates(recipe, settings)) {
    const flags = [...values, ['seed', seed]].map(([name, value]) => `--${name} ${value}`);
    const pieces = dimacsPieces(formula, [
      ['spinsat generate', family, ...flags, ...(shuffle ? ['--shuffle'] : [])].join(' '),
    ]);
    const words = [family, ...values.map(([, value]) => value), ...(shuffle ? ['shuffled'] : []), `s${seed}`];
    if (out !== undefined) print(`${await addToSuite(out, `${words.join('-')}.cnf`, pieces)}\n`);
    else for (const piece of pieces) print(piece);
  }
}
