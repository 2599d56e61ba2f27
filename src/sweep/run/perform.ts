// One run, from its order to its record.

import { arch, availableParallelism, cpus, hostname, platform } from 'node:os';
import { fileURLToPath } from 'node:url';
import manifest from '../../../package.json' with { type: 'json' };
import { RECORD_VERSION, type RunRecord } from '../../analysis/record.js';
import type { Formula } from '../../cnf/formula.js';
import { fs } from '../../node/builtins.js';
import { fillIn } from '../commands.js';
import type { Run } from '../runs.js';
import { SolverOutput } from './protocol.js';
import type { Finding, SolverOrder } from './solver-main.js';
import { type Ending, supervise } from './supervise.js';

export interface Order extends Run {
  readonly relaxed: boolean;
  readonly traced: boolean;
}

/** Every solver reads the same plain copy, so none pays for unpacking, and none meets an odd name or a trailer. */
export interface Workbench {
  readonly formula: Formula;
  readonly file: string;
  /** A path at which a solver may leave its answer. */
  readonly result: string;
}

const MACHINE = {
  host: hostname(),
  cpu: cpus()[0]?.model.trim() ?? 'unknown',
  cores: availableParallelism(),
  system: `${platform()} ${arch()}`,
};

async function attempt(order: Order, bench: Workbench, signal: AbortSignal): Promise<[Ending, Finding]> {
  const { setup, seed, retryTime, traced } = order;
  const { solver, options, limits } = setup;
  const { file, result } = bench;
  fs.rmSync(result, { force: true, recursive: true });
  if (solver.kind === 'external') {
    const output = new SolverOutput(bench.formula);
    const [, ...args] = fillIn(solver.template, { ...options, file, result, seed, timeout: Math.ceil(limits.seconds) });
    const ending = await supervise({ ...solver, args, limits, onOutput: output.push }, signal);
    if (fs.statSync(result, { throwIfNoEntry: false })?.isFile()) {
      output.openResultFile();
      for await (const text of fs.createReadStream(result, 'latin1')) output.push(text);
    }
    return [ending, { ...output.judge(ending), flips: output.flips }];
  }
  const own: SolverOrder = {
    file,
    result,
    solver,
    seed,
    traced,
    memoryBytes: limits.memoryBytes,
    options: retryTime ? { ...options, time: retryTime } : options,
  };
  const args = [fileURLToPath(new URL('./solver-main.cjs', import.meta.url)), JSON.stringify(own)];
  const ending = await supervise({ program: process.execPath, args, limits, onOutput: () => {} }, signal);
  if (ending.exitCode === 0 && fs.existsSync(result)) return [ending, JSON.parse(fs.readFileSync(result, 'utf8'))];
  return [ending, { status: 'CRASH', certified: false, reason: ending.description }];
}

export async function perform(order: Order, bench: Workbench, signal: AbortSignal): Promise<RunRecord> {
  const [ending, finding] = await attempt(order, bench, signal);
  const { solver, options, limits } = order.setup;
  const higher = (a: number | null | undefined, b: number | null): number | null =>
    Math.max(a ?? 0, b ?? 0) || (a ?? b);
  const peakMemoryBytes = higher(finding.peakMemoryBytes, ending.peakMemoryBytes);
  const cpuSeconds = higher(finding.cpuSeconds, ending.cpuSeconds);
  const isTooLarge = (peakMemoryBytes ?? 0) > (limits.memoryBytes ?? Number.POSITIVE_INFINITY);
  const exceeded = ending.exceeded ?? (isTooLarge ? 'MEMOUT' : undefined);
  const { status, certified, reason } = exceeded ? { status: exceeded, certified: false, reason: undefined } : finding;
  return {
    version: RECORD_VERSION,
    id: order.id,
    formula: { ...order.formula, variables: bench.formula.variableCount, clauses: bench.formula.clauseCount },
    setup: order.setup.id,
    solver: order.setup.name,
    command: solver.kind === 'external' ? solver.template.join(' ') : undefined,
    options,
    parameters: finding.parameters,
    retryTime: order.retryTime,
    seed: order.seed,
    limits,
    ...{ status, certified, reason },
    wallSeconds: Number(ending.wallSeconds.toFixed(5)),
    cpuSeconds: cpuSeconds === null ? null : Number(cpuSeconds.toFixed(5)),
    peakMemoryBytes,
    flips: finding.flips ?? null,
    simulatedSeconds: finding.simulatedSeconds ?? null,
    bestEnergy: finding.bestEnergy ?? null,
    trace: finding.trace,
    models: solver.kind === 'count' ? (finding.models ?? null) : undefined,
    program: {
      spinsat: manifest.version,
      node: process.versions.node,
      solverSha256: 'sha256' in solver ? solver.sha256 : undefined,
    },
    machine: MACHINE,
    finished: new Date().toISOString(),
  };
}
