import type { Command } from 'commander';
import type { Statistics } from '../base/engine.js';
import { counted } from '../base/errors.js';
import { NODE } from '../node/platform.js';
import { readDimacs } from '../node/read-dimacs.js';
import { SOLVE_OPTIONS } from '../solve/options.js';
import { runPortfolio } from '../solve/portfolio.js';
import type { SolveProgress, SolveResult, SolveSettings } from '../solve/types.js';
import { addCommonFlags, addFlags, type CommonFlags, FORMULA_HELP } from './flags.js';
import { print, printJson, printValueLines } from './output.js';
import { Session } from './session.js';

const PROTOCOL = {
  SAT: { line: 's SATISFIABLE', exitCode: 10 },
  UNSAT: { line: 's UNSATISFIABLE', exitCode: 20 },
  UNKNOWN: { line: 's UNKNOWN', exitCode: 0 },
} as const;

export function addSolveCommand(program: Command): void {
  const command = program
    .command('solve', { isDefault: true })
    .description('decide a formula, and check the answer (the default command)')
    .argument('<file>', FORMULA_HELP)
    .addHelpText('after', '\nExit code: 10 satisfiable, 20 unsatisfiable, 0 unknown, 1 error.')
    .addHelpText('after', '\nExample:\n  spinsat problem.cnf.xz --timeout 60 --proof problem.lrat')
    .action(solveFile);
  addCommonFlags(addFlags(command, SOLVE_OPTIONS));
}

async function solveFile(file: string, { relaxed, json, ...settings }: SolveSettings & CommonFlags): Promise<void> {
  // The session keeps the time limit, so that reading counts too.
  const session = new Session('reading', settings.timeout);
  const { signal, warn: onWarning } = session;
  const onProgress = (progress: SolveProgress): void => {
    session.describe = () => describeProgress(progress);
  };
  let size: { variables: number; clauses: number } | undefined;
  const found = await session.run(async () => {
    const formula = await readDimacs(file, { relaxed, signal, onWarning });
    size = { variables: formula.variableCount, clauses: formula.clauseCount };
    if (!json) print(`c ${counted(size.variables, 'variable')}, ${counted(size.clauses, 'clause')}\n`);
    session.describe = () => 'setting up';
    return runPortfolio(NODE, formula, { ...settings, timeout: undefined }, { signal, onProgress, onWarning });
  });

  const result: SolveResult = {
    ...(found ?? { status: 'UNKNOWN', reason: 'interrupted', certified: false, statistics: {} }),
    wallSeconds: session.seconds,
  };
  const final =
    result.status === 'UNKNOWN' && result.reason === 'interrupted' ? { ...result, reason: session.ending } : result;
  if (json) printJson({ ...size, ...final });
  else printResult(final, settings.proof);
  process.exitCode = PROTOCOL[result.status].exitCode;
}

function describeProgress({ statistics, bestEnergy, certifying }: SolveProgress): string {
  if (certifying) return 'refuted; finishing the proof';
  const { dynamics, cdcl, bdd } = statistics;
  const parts = [
    dynamics && `best energy ${bestEnergy} after ${dynamics.flips} flips`,
    cdcl && `${cdcl.conflicts} conflicts`,
    bdd && `${bdd.peakNodes} BDD nodes`,
  ];
  return parts.filter(Boolean).join(', ');
}

function describeCounters(counters: Statistics): string {
  return Object.entries(counters)
    .filter(([name]) => name !== 'bestEnergy')
    .map(([name, value]) => `${name.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`)} ${value}`)
    .join(', ');
}

function describeEnding(result: SolveResult, proof: string | undefined): string[] {
  if (result.status === 'UNKNOWN') {
    const energy = result.bestEnergy === undefined ? [] : [`best energy: ${result.bestEnergy} (false clauses)`];
    return [`stopped: ${result.reason}`, ...energy];
  }
  if (result.status === 'SAT') {
    return [
      `engine: ${result.engine}${result.backend ? ` (${result.backend})` : ''}`,
      'model checked against the input',
    ];
  }
  const written = proof === undefined ? [] : [`proof written to ${JSON.stringify(proof)}`];
  return [
    `engine: ${result.engine}`,
    result.certified ? 'proof checked' : 'proof not checked (--no-certify)',
    ...written,
  ];
}

function printResult(result: SolveResult, proof: string | undefined): void {
  const comments = [
    ...Object.entries(result.statistics).map(([engine, counters]) => `${engine}: ${describeCounters(counters)}`),
    ...describeEnding(result, proof),
    `wall time: ${result.wallSeconds.toFixed(3)} s`,
  ];
  print(`${comments.map((comment) => `c ${comment}\n`).join('')}${PROTOCOL[result.status].line}\n`);
  if (result.status === 'SAT') printValueLines(result.model);
}
