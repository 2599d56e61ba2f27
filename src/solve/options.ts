import * as v from 'valibot';
import { choice, fileName, type Option, type OptionTable, seconds, toggle, wholeNumber } from '../base/options.js';
import { CIRCUIT } from '../dynamics/circuit.js';
import { type MachineSettings, PRESETS } from '../dynamics/machine.js';
import type { MachineChoice, SimulateSettings, SolveSettings } from './types.js';

const SECONDS_IN: Readonly<Record<string, number>> = {
  s: 1,
  ms: 1e-3,
  us: 1e-6,
  µs: 1e-6,
  μs: 1e-6,
  ns: 1e-9,
  ps: 1e-12,
};
const LONGEST_SIMULATED_SECONDS = 1000;

/** The whole number of steps nearest to a simulated time, or NaN if it is not one. */
export function stepsIn(time: number | string): number {
  if (typeof time === 'number') return Math.round(time / CIRCUIT.timeStep);
  const [, amount, unit] = /^((?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?) ?([munpµμ]?s)$/.exec(time) ?? [];
  return stepsIn(Number(amount) * SECONDS_IN[unit]);
}

const time: Option<number | string> = {
  help: 'simulated time for each replica',
  argument: 'time',
  expects: `a time with a unit (s, ms, us, ns, ps), from one step of 22ps to ${LONGEST_SIMULATED_SECONDS}s`,
  fallback: '0.11ms',
  schema: v.pipe(
    v.union([v.number(), v.string()]),
    v.check((value) => stepsIn(value) >= 1 && stepsIn(value) <= stepsIn(LONGEST_SIMULATED_SECONDS)),
  ),
};

/** More threads than this add only replicas to a search, and each needs its own copy of the couplings. */
export const DEFAULT_SOLVE_THREADS = 8;

function machineOptions(preset: MachineChoice['preset'], threads: string): OptionTable<MachineChoice> {
  return {
    backend: choice(['auto', 'cpu', 'webgpu', 'reference'], { help: 'where the dynamics run', fallback: 'auto' }),
    preset: choice(['paper', 'fast'], { help: 'timing and gains of the heuristic', fallback: preset }),
    seed: wholeNumber(0, 2 ** 32 - 1, { help: 'seed of all random choices', fallback: 1 }),
    threads: wholeNumber(1, 1024, { help: `most cores to keep busy (default: ${threads})`, fallback: undefined }),
  };
}

export const SOLVE_OPTIONS: OptionTable<SolveSettings> = {
  engine: choice(['auto', 'dynamics', 'cdcl', 'bdd'], { help: 'one engine, or all of them', fallback: 'auto' }),
  timeout: seconds({ help: 'give up after this wall time', fallback: undefined }),
  proof: fileName({ help: 'write the LRAT proof of an UNSAT answer here', fallback: undefined }),
  certify: toggle({ help: 'check the proof of an UNSAT answer', fallback: true }),
  ...machineOptions('fast', `all, up to ${DEFAULT_SOLVE_THREADS}`),
  bddNodes: wholeNumber(1, 2 ** 27, { help: 'most nodes that the BDD engine may hold', fallback: 8_000_000 }),
};

export const SIMULATE_OPTIONS: OptionTable<SimulateSettings> = {
  heuristic: choice(['tmb'], { help: 'what drives nodes out of local minima', fallback: 'tmb' }),
  time,
  replicas: wholeNumber(1, 1_000_000, { help: 'independent runs of the machine', fallback: 20 }),
  ...machineOptions('paper', 'all'),
};

export function machineSettings({ preset, seed }: MachineChoice): MachineSettings {
  return { ...PRESETS[preset], seed };
}
