import { choice, fileName, type OptionTable, seconds, toggle, wholeNumber } from '../base/options.js';
import { LOCAL_SEARCH_OPTIONS } from './local-search.js';
import type { MachineChoice, SolveSettings } from './types.js';

/** More threads than this add only replicas to a search, and each needs its own copy of the couplings. */
export const DEFAULT_SOLVE_THREADS = 8;

export function machineOptions(preset: MachineChoice['preset'], threads: string): OptionTable<MachineChoice> {
  return {
    preset: choice(['paper', 'fast'], { help: 'timing and gains of the heuristic', fallback: preset }),
    seed: wholeNumber(0, 2 ** 32 - 1, { help: 'seed of all random choices', fallback: 1 }),
    threads: wholeNumber(1, 1024, { help: `most cores to keep busy (default: ${threads})`, fallback: undefined }),
  };
}

export const SOLVE_OPTIONS: OptionTable<SolveSettings> = {
  engine: choice(['auto', 'dynamics', 'cdcl', 'bdd', 'walksat', 'probsat', 'paws'], {
    help: 'one engine, or the portfolio',
    fallback: 'auto',
  }),
  timeout: seconds({ help: 'give up after this wall time', fallback: undefined }),
  proof: fileName({ help: 'write the LRAT proof of an UNSAT answer here', fallback: undefined }),
  certify: toggle({ help: 'check the proof of an UNSAT answer', fallback: true }),
  backend: choice(['auto', 'cpu', 'webgpu', 'reference'], { help: 'where the dynamics run', fallback: 'auto' }),
  ...machineOptions('fast', `all, up to ${DEFAULT_SOLVE_THREADS}`),
  bddNodes: wholeNumber(1, 2 ** 27, { help: 'most nodes that the BDD engine may hold', fallback: 8_000_000 }),
  ...LOCAL_SEARCH_OPTIONS,
};
