import type { Command } from 'commander';
import { SpinsatError } from '../base/errors.js';
import { MAY_DEFER } from '../cnf/dimacs.js';
import { type Source, sourceOf } from '../cnf/source.js';
import { sampleSteps, type Trace } from '../dynamics/run/trace.js';
import type { SystemSpec } from '../dynamics/setup.js';
import { isSystemFile } from '../dynamics/systems/list.js';
import type { OutputFile } from '../node/output-file.js';
import { NODE } from '../node/platform.js';
import { isArithmeticScript } from '../node/read-atoms.js';
import { readDimacs } from '../node/read-dimacs.js';
import { readOrder } from '../node/read-order.js';
import { describeSolveProgress } from '../report/summary.js';
import { ONE_MODEL } from '../smt/one-model.js';
import { SOLVE_OPTIONS } from '../solve/options.js';
import { mayRunCdclAlone } from '../solve/plan.js';
import { runPortfolio } from '../solve/portfolio.js';
import type { SolveProgress, SolveResult, SolveSettings } from '../solve/types.js';
import { MODULO } from '../symmetry/options.js';
import { ORDER_OPTION, refuseSharedInput } from './certificates.js';
import { addCommonFlags, addFlags, addSetFlag, type CommonFlags, FORMULA_HELP } from './flags.js';
import { withNames } from './named-output.js';
import { OutputFiles } from './output-files.js';
import { checkPlotFlags, firstNodes, PLOT_OPTIONS, type PlotFlags, plotFormatOf, titleOf, writePage } from './plot.js';
import { print, printJson } from './print.js';
import { Session } from './session.js';
import { credited, describeFormula, PROTOCOL, printResult } from './solve-output.js';

/** A search has no known end, so the samples of its traces are spread over a very long run. `replicas` is for each thread. */
const PLOTTED = { steps: 1e11, points: 700, replicas: 16, withNodes: 1 } as const;

type Flags = Omit<SolveSettings, 'order' | 'system'> & CommonFlags & PlotFlags & { system: string; order?: string };

export function addSolveCommand(program: Command): void {
  const command: Command = program
    .command('solve', { isDefault: true })
    .description('decide a formula, and check the answer (the default command)')
    .argument('<file>', FORMULA_HELP)
    .addHelpText('after', '\nExit code: 10 satisfiable, 20 unsatisfiable, 0 unknown, 1 error.')
    .addHelpText('after', '\nExample:\n  spinsat problem.cnf.xz --timeout 60 --proof problem.lrat')
    .action(async (file: string, flags: Flags) =>
      'modulo' in flags ? (await import('./modulo.js')).solveModulo(file, command) : solveFile(file, flags),
    );
  const { set, ...options } = SOLVE_OPTIONS;
  addCommonFlags(
    addSetFlag(addFlags(command, { ...options, order: ORDER_OPTION, modulo: MODULO, ...PLOT_OPTIONS }), set.help),
  );
}

async function solveFile(
  file: string,
  { relaxed, output, json, plot, figure, order: orderFile, ...settings }: Flags,
): Promise<void> {
  const outputs = new OutputFiles();
  refuseSharedInput(file, orderFile);
  checkPlotFlags({ plot, figure }, false);
  outputs.reserve(orderFile, 'the order');
  if (isSystemFile(settings.system)) outputs.reserve(settings.system, 'the system');
  if (plot !== undefined && settings.engine !== 'auto' && settings.engine !== 'dynamics') {
    throw new SpinsatError(`--plot shows the dynamics, which --engine ${settings.engine} leaves out`);
  }
  const traces = new Map<number, Trace>();
  const onTrace = (trace: Trace): void => void traces.set(trace.replica, trace);
  let system: SystemSpec | undefined;
  const onSystem = (chosen: SystemSpec): void => {
    system = chosen;
  };
  let plotFile: OutputFile | undefined;
  // The session keeps the time limit, so that reading counts too.
  const session = new Session('reading', settings.timeout);
  const { signal, warn: onWarning } = session;
  const onProgress = (progress: SolveProgress): void => {
    session.describe = () => describeSolveProgress(progress);
  };
  let size: { variables: number; clauses: number } | undefined;
  let source: Source | undefined;
  const found = await session.run(async () => {
    const mayDefer = plot === undefined && orderFile === undefined && mayRunCdclAlone(settings);
    const needsOneModel = mayDefer && settings.engine === 'auto';
    const reading = { relaxed, output, signal, onWarning, [MAY_DEFER]: mayDefer, [ONE_MODEL]: needsOneModel };
    const formula = await readDimacs(file, reading).catch(async (error) => {
      if (!isArithmeticScript(error)) throw error;
      const { solveArithmetic } = await import('./theories-output.js');
      await solveArithmetic(error.script, { ...settings, plot, order: orderFile }, json, session);
    });
    if (!formula) return 'answered';
    const { variableCount, clauseCount } = formula.written ?? formula;
    const order = orderFile === undefined ? undefined : await readOrder(orderFile, variableCount, signal);
    source = sourceOf(formula);
    size = { variables: variableCount, clauses: source?.solvedBy ? 0 : clauseCount };
    if (!json) print(describeFormula(formula));
    session.describe = () => 'setting up';
    outputs.reserve(settings.proof, 'the proof');
    plotFile = outputs.claim(plot, 'the plot', plotFormatOf(plot), formula);
    const trace = plotFile && {
      ...PLOTTED,
      stops: sampleSteps(PLOTTED.steps, PLOTTED.points),
      nodes: firstNodes(formula),
    };
    return runPortfolio(
      NODE,
      formula,
      { ...settings, order, timeout: undefined },
      { signal, onProgress, onWarning, trace, onTrace, onSystem },
    );
  });
  if (found === 'answered') return;

  const result: SolveResult = {
    ...(found ?? { status: 'UNKNOWN', reason: 'interrupted', certified: false, statistics: {} }),
    wallSeconds: session.seconds,
  };
  const final =
    result.status === 'UNKNOWN' && result.reason === 'interrupted' ? { ...result, reason: session.ending } : result;
  if (json) printJson({ ...size, ...withNames(credited(final, source), source) });
  else printResult(credited(final, source), settings.proof, source);
  process.exitCode = PROTOCOL[result.status].exitCode;
  const inOrder = [...traces.values()].sort((a, b) => a.replica - b.replica);
  if (plotFile === undefined) return;
  const { solvePage } = await import('../report/dynamics-pages.js');
  await writePage(plotFile, solvePage(titleOf(file), final, inOrder, system, figure), plotFormatOf(plot));
}
