import type { Statistics } from '../base/engine.js';
import { counted } from '../base/errors.js';
import type { Formula } from '../cnf/formula.js';
import { type Source, sourceOf } from '../cnf/source.js';
import type { SolveResult } from '../solve/types.js';
import { modelLines } from './named-output.js';
import { print, printValueLines } from './print.js';

export const PROTOCOL = {
  SAT: { line: 's SATISFIABLE', exitCode: 10 },
  UNSAT: { line: 's UNSATISFIABLE', exitCode: 20 },
  UNKNOWN: { line: 's UNKNOWN', exitCode: 0 },
} as const;

export function describeFormula(formula: Formula): string {
  const { written } = formula;
  const sizeOf = ({ variableCount, clauseCount }: Pick<Formula, 'variableCount' | 'clauseCount'>): string =>
    `${counted(variableCount, 'variable')}, ${counted(clauseCount, 'clause')}`;
  const source = sourceOf(formula);
  if (source) {
    const clauses = source.solvedBy ? '' : `; as CNF ${sizeOf(formula)}`;
    return `c ${[source.description + clauses, ...(source.remarks ?? [])].join('\nc ')}\n`;
  }
  if (written === undefined) return `c ${sizeOf(formula)}\n`;
  const encoding = written.isDeferred ? '' : `; as CNF ${sizeOf(formula)}`;
  return `c ${sizeOf(written)}, ${counted(written.constraints.length, 'other constraint')}${encoding}\n`;
}

/** In the command, a model can also come from a method that is no engine of the portfolio. */
type Reported = SolveResult | (Omit<Extract<SolveResult, { status: 'SAT' }>, 'engine'> & { readonly engine: string });

/** The engines that only read a model back from clauses that fix it get no credit for it. */
export function credited(result: SolveResult, source: Source | undefined): Reported {
  if (result.status !== 'SAT' || source?.solvedBy === undefined) return result;
  const { status, model, certified, wallSeconds } = result;
  return { status, engine: source.solvedBy, model, certified, wallSeconds, statistics: {} };
}

export function describeCounters(counters: Statistics): string {
  return Object.entries(counters)
    .filter(([name]) => name !== 'bestEnergy')
    .map(([name, value]) => `${name.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`)} ${value}`)
    .join(', ');
}

function describeEnding(result: Reported, proof: string | undefined): string[] {
  if (result.status === 'UNKNOWN') {
    const energy = result.bestEnergy === undefined ? [] : [`best energy: ${result.bestEnergy} (false clauses)`];
    return [`stopped: ${result.reason}`, ...energy];
  }
  const how = [result.system, result.backend ?? result.strategy].filter(Boolean).join(', ');
  const winner = `engine: ${result.engine}${how ? ` (${how})` : ''}`;
  if (result.status === 'SAT') return [winner, 'model checked against the input'];
  const written = proof === undefined ? [] : [`proof written to ${JSON.stringify(proof)}`];
  return [winner, result.certified ? 'proof checked' : 'proof not checked (--no-certify)', ...written];
}

export function printResult(result: Reported, proof: string | undefined, source?: Source): void {
  const comments = [
    ...Object.entries(result.statistics).map(([engine, counters]) => `${engine}: ${describeCounters(counters)}`),
    ...describeEnding(result, proof),
    ...(source && result.status === 'UNSAT' ? ['the proof is about the clauses that "spinsat convert" writes'] : []),
    `wall time: ${result.wallSeconds.toFixed(3)} s`,
  ];
  print(`${comments.map((comment) => `c ${comment}\n`).join('')}${PROTOCOL[result.status].line}\n`);
  if (result.status !== 'SAT') return;
  if (source) print(`${modelLines(source, result.model).join('\n')}\n`);
  else printValueLines(result.model);
}
