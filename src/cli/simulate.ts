import type { Command } from 'commander';
import { counted, SpinsatError } from '../base/errors.js';
import { NODE } from '../node/platform.js';
import { readDimacs } from '../node/read-dimacs.js';
import { SIMULATE_OPTIONS } from '../solve/options.js';
import { runSimulation } from '../solve/simulation.js';
import type { SimulateProgress, SimulateResult, SimulateSettings } from '../solve/types.js';
import { addCommonFlags, addFlags, type CommonFlags, FORMULA_HELP } from './flags.js';
import { print, printJson } from './output.js';
import { Session } from './session.js';

const MOST_ROWS = 32;
const COLUMNS = ['replica', 'solved', 'steps', 'heuristic flips', 'natural flips', 'energy', 'best energy'];
const NARROWEST_COLUMN = 10;

export function addSimulateCommand(program: Command): void {
  const command = program
    .command('simulate')
    .description('run the Ising machine alone')
    .argument('<file>', FORMULA_HELP)
    .addHelpText('after', '\nExample:\n  spinsat simulate problem.cnf --time 0.11ms --replicas 100 --json')
    .action(simulateFile);
  addCommonFlags(addFlags(command, SIMULATE_OPTIONS));
}

async function simulateFile(
  file: string,
  { relaxed, json, ...settings }: SimulateSettings & CommonFlags,
): Promise<void> {
  const session = new Session('reading');
  const { signal, warn: onWarning } = session;
  const onProgress = ({ finished, solved, replicas }: SimulateProgress): void => {
    session.describe = () => `${finished} of ${replicas} replicas finished, ${solved} solved`;
  };
  const result = await session.run(async () => {
    const formula = await readDimacs(file, { relaxed, signal, onWarning });
    session.describe = () => 'setting up';
    return runSimulation(NODE, formula, settings, { signal, onProgress, onWarning });
  });
  if (result === undefined) throw new SpinsatError('interrupted while reading the formula');
  if (json) printJson(result);
  else print(`${describe(result).join('\n')}\n`);
}

function row(cells: readonly (string | number)[]): string {
  return cells
    .map((cell, i) => String(cell).padStart(Math.max(COLUMNS[i].length, i === 2 ? NARROWEST_COLUMN : 0)))
    .join('  ');
}

function describe(result: SimulateResult): string[] {
  const { replicas, maxSteps, stepSeconds, wallSeconds } = result;
  const solved = replicas.filter((replica) => replica.solved).length;
  const steps = replicas.reduce((sum, replica) => sum + replica.steps, 0);
  const rows = replicas
    .slice(0, MOST_ROWS)
    .map((r) =>
      row([r.replica, r.solved ? 'yes' : 'no', r.steps, r.heuristicFlips, r.naturalFlips, r.energy, r.bestEnergy]),
    );
  return [
    `${result.heuristic} heuristic, ${result.preset} preset, seed ${result.seed}, ${result.backend} back end`,
    '',
    row(COLUMNS),
    ...rows,
    ...(replicas.length > MOST_ROWS ? [`and ${replicas.length - MOST_ROWS} more; --json lists them all`] : []),
    '',
    ...(result.interrupted ? ['interrupted: only the replicas that had finished are shown'] : []),
    `solved: ${solved} of ${counted(replicas.length, 'replica')}`,
    `simulated time: up to ${Number((1e6 * maxSteps * stepSeconds).toPrecision(4))} µs (${counted(maxSteps, 'step')}) each`,
    `wall time: ${wallSeconds.toFixed(3)} s for ${counted(steps, 'step')}`,
  ];
}
