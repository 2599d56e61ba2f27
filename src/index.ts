import { Scope } from './base/abort.js';
import { SpinsatError } from './base/errors.js';
import { callback, NAME, type OptionTable, resolveOptions, SIGNAL } from './base/options.js';
import { type Clauses, type Formula, toFormula } from './cnf/formula.js';
import type { Model } from './cnf/model.js';
import { NODE } from './node/platform.js';
import { checkCertificate, checkModel } from './solve/check.js';
import { CoreFinder } from './solve/core.js';
import { IncrementalRun } from './solve/incremental.js';
import { ASSUMPTIONS, CORE_OPTIONS, SOLVE_OPTIONS } from './solve/options.js';
import { runPortfolio } from './solve/portfolio.js';
import { SIMULATE_OPTIONS } from './solve/simulate-options.js';
import { prepareSimulation } from './solve/simulation.js';
import type {
  CheckResult,
  CoreResult,
  CoreSettings,
  Hooks,
  IncrementalResult,
  SimulateProgress,
  SimulateResult,
  SimulateSettings,
  SolveProgress,
  SolveResult,
  SolveSettings,
} from './solve/types.js';

export { type DimacsOptions, parseDimacs } from './cnf/dimacs.js';
export type { FlipProbability } from './dynamics/heuristic.js';
export type { Trace } from './dynamics/trace.js';
export { type ReadOptions, readDimacs } from './node/read-dimacs.js';
export type { ReplicaResult, StatefulHeuristic } from './solve/types.js';
export type {
  CheckResult,
  Clauses,
  CoreResult,
  Formula,
  IncrementalResult,
  Model,
  SimulateProgress,
  SimulateResult,
  SolveProgress,
  SolveResult,
};
export { SpinsatError };

export type SolveOptions = Partial<SolveSettings> & Hooks<SolveProgress>;
export type CoreOptions = Partial<CoreSettings> & Omit<Hooks<never>, 'onProgress'>;
export interface IncrementalOptions {
  /** Literals that are true for this search only. */
  assumptions?: readonly number[];
  timeout?: number;
  signal?: AbortSignal;
}
export type SimulateOptions = Partial<SimulateSettings> & Hooks<SimulateProgress>;

/** A model as `solve` returns it, or a proof or a solver's `v` lines, whole or in chunks. */
export type Certificate = { readonly model: Model } | string | Uint8Array | AsyncIterable<Uint8Array | string>;

function withHooks<Settings, Progress>(
  table: OptionTable<Settings>,
  given: Hooks<Progress>,
): Settings & Hooks<Progress> {
  const hooks: OptionTable<Hooks<Progress>> = { signal: SIGNAL, onProgress: callback(), onWarning: callback() };
  return resolveOptions({ ...table, ...hooks } as OptionTable<Settings & Hooks<Progress>>, given);
}

/** Decides a formula. The model or the proof has been checked when this returns; a failed check is an error. */
export async function solve(formula: Formula | Clauses, options: SolveOptions = {}): Promise<SolveResult> {
  const settings = withHooks(SOLVE_OPTIONS, options);
  return runPortfolio(NODE, toFormula(formula), settings, settings);
}

/** CDCL for many related questions. It keeps what it has learned, and checks every answer. */
export class IncrementalSolver {
  readonly #run = new IncrementalRun();

  constructor(formula: Formula | Clauses = []) {
    const { clauseCount, clauseStart, literals } = toFormula(formula);
    for (let clause = 0; clause < clauseCount; clause++)
      this.add([...literals.subarray(clauseStart[clause], clauseStart[clause + 1])]);
  }

  add(clause: readonly number[]): void {
    this.#run.add(clause);
  }

  async solve(options: IncrementalOptions = {}): Promise<IncrementalResult> {
    const table = { assumptions: ASSUMPTIONS, timeout: SOLVE_OPTIONS.timeout, signal: SIGNAL };
    const { assumptions = [], signal, timeout } = resolveOptions<IncrementalOptions>(table, options);
    return this.#run.solve(assumptions, signal, timeout);
  }
}

/** Finds clauses that are unsatisfiable by themselves. A proof of that has been checked when this returns. */
export async function core(formula: Formula | Clauses, options: CoreOptions = {}): Promise<CoreResult> {
  const { minimal, timeout, signal, onWarning, onProgress: _, ...own } = withHooks(CORE_OPTIONS, options);
  const input = toFormula(formula);
  const scope = new Scope(signal, timeout);
  try {
    const finder = new CoreFinder(NODE, input, resolveOptions(SOLVE_OPTIONS, own), { signal: scope.signal, onWarning });
    const first = await finder.find();
    const result = minimal && first.status === 'UNSAT' ? await finder.minimize(first.clauses) : first;
    return scope.signal.aborted && 'reason' in result ? { ...result, reason: scope.ending } : result;
  } finally {
    scope.close();
  }
}

/** Runs replicas of the Ising machine, each until its first model or the end of the simulated time. */
export async function simulate(formula: Formula | Clauses, options: SimulateOptions = {}): Promise<SimulateResult> {
  const settings = withHooks(SIMULATE_OPTIONS, options);
  const run = await prepareSimulation(NODE, toFormula(formula), settings, settings);
  return run();
}

/** Checks a model or a proof in LRAT, DRAT or PBIP, from any solver. `signal` makes the call reject with its reason. */
export async function check(
  formula: Formula | Clauses,
  certificate: Certificate,
  options: { name?: string; signal?: AbortSignal } = {},
): Promise<CheckResult> {
  const { name = 'certificate', signal } = resolveOptions<typeof options>({ name: NAME, signal: SIGNAL }, options);
  const input = toFormula(formula);
  if (typeof certificate === 'string' || certificate instanceof Uint8Array) {
    return checkCertificate({ formula: input, chunks: [certificate], name, signal });
  }
  const given = Object(certificate);
  if (Symbol.asyncIterator in given) return checkCertificate({ formula: input, chunks: given, name, signal });
  if (given.model instanceof Uint8Array) return checkModel(input, given.model);
  throw new SpinsatError(
    'expected a certificate: text, bytes, a stream of them, or an object whose model is a Uint8Array',
  );
}
