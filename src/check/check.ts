// The job behind `check`: it tells what kind of certificate it was given, and runs the checker for that kind. While a
// refutation is checked, its steps can be passed on to a writer or to the trimmer.

import { TickBudget } from '../base/budget.js';
import { SpinsatError } from '../base/errors.js';
import { Pacer } from '../base/task.js';
import { PbipChecker } from '../bdd/pbip/checker.js';
import { type PbipStep, parsePbipLine } from '../bdd/pbip/parse.js';
import { withEncoding } from '../cnf/constraints.js';
import { bytesOfText } from '../cnf/dimacs.js';
import { linesOf } from '../cnf/encoding.js';
import type { Formula } from '../cnf/formula.js';
import { type Model, modelFault } from '../cnf/model.js';
import { sourceOf } from '../cnf/source.js';
import type { ApproximateChecker } from '../count/approximate/checker.js';
import { verifiedCount } from '../count/cpog/verify.js';
import { unprojectedQuestionOf } from '../count/question.js';
import { withSample } from '../formats/read.js';
import { LratChecker, Rejection } from '../proof/check/lrat-checker.js';
import { ProofLog } from '../proof/proof-log.js';
import { CertificateStream, type Chunks } from '../proof/read/certificate.js';
import type { ProofSink } from '../proof/write/writer.js';
import { SOLVE_OPTIONS } from '../solve/options.js';
import type { CheckResult } from '../solve/types.js';

export interface CheckJob {
  readonly formula: Formula;
  readonly chunks: Chunks;
  /** What messages call the certificate. */
  readonly name: string;
  readonly signal?: AbortSignal;
  /** Gets the steps of a refutation as they pass the check. A certificate of another kind is then an error. */
  readonly output?: ProofSink;
  /** The node limit and the variable order of the BDDs with which a PBIP proof is translated. */
  readonly bddNodes?: number;
  readonly order?: readonly number[];
}

const TICKS_PER_SLICE = 400_000;

/** Checks a pseudo-Boolean proof (PBIP) by translating it to LRAT with BDDs. Only the LRAT checker is trusted. */
class PbipRun {
  private linesRead = 0;
  private checker: PbipChecker | undefined;

  constructor(private readonly job: CheckJob) {}

  get place(): string {
    return `:${this.checker?.line ?? this.linesRead}`;
  }

  async check(chunks: AsyncIterable<Uint8Array>): Promise<void> {
    const { formula, signal, output, order, bddNodes = SOLVE_OPTIONS.bddNodes.fallback } = this.job;
    const pacer = new Pacer(signal);
    const steps: PbipStep[] = [];
    for await (const lines of linesOf(chunks)) {
      steps.push(...lines.flatMap((text) => parsePbipLine(text, ++this.linesRead) ?? []));
      await pacer.yieldIfDue();
    }
    const [budget, log] = [new TickBudget(), new ProofLog(formula.clauseCount)];
    const lrat = new LratChecker(formula, { next: output?.steps });
    this.checker = new PbipChecker(formula, steps, { nodes: bddNodes, order }, budget, log);
    for (let task = this.checker.run(), isDone = false; !isDone; await pacer.yieldIfDue()) {
      budget.startSlice(TICKS_PER_SLICE);
      isDone = task.next().done === true;
      log.seal();
      while (log.backlog > 0) log.replayBlock(lrat);
    }
    if (!lrat.refuted) throw new Rejection('the translation to LRAT has no empty clause');
  }
}

async function* bytesOf(chunks: Chunks): AsyncGenerator<Uint8Array> {
  for await (const chunk of chunks) yield bytesOfText(chunk);
}

/** The model of an SMT-LIB script is a list in parentheses, which the script's own reader takes. */
export async function checkCertificate(job: CheckJob): Promise<CheckResult> {
  const { name, signal, output } = job;
  const answerFault = sourceOf(job.formula)?.answerFault;
  if (answerFault === undefined || output) return checkAboutClauses(job);
  return withSample(bytesOf(job.chunks), name, async ({ text }, chunks) => {
    if (!/^(s SATISFIABLE\n|sat\n)?\(/.test(text)) return checkAboutClauses({ ...job, chunks });
    const fault = await answerFault(chunks, name, signal);
    return fault === undefined ? { verified: true, kind: 'model' } : { verified: false, reason: `${name}: ${fault}` };
  });
}

async function checkAboutClauses(given: CheckJob): Promise<CheckResult> {
  const stream = new CertificateStream(given.formula, given.chunks, given.signal);
  let pbip: PbipRun | undefined;
  let estimate: ApproximateChecker | undefined;
  try {
    const format = await stream.detect();
    if (format !== 'model' && format !== 'xlrup') stream.formula = withEncoding(given.formula);
    const job = { ...given, formula: stream.formula };
    if (format === 'model') {
      await stream.checkModel(job.output);
      return { verified: true, kind: 'model' };
    }
    if (format === 'cpog' || format === 'approximate') {
      if (job.output) throw new SpinsatError('the certificate is that of a count, and this needs a refutation');
      if (format === 'cpog')
        return { verified: true, kind: 'count', ...(await verifiedCount(stream, unprojectedQuestionOf(job.formula))) };
      estimate = new (await import('../count/approximate/checker.js')).ApproximateChecker(job.formula);
      return { verified: true, kind: 'count', ...(await estimate.read(stream.chunks(), job.signal)) };
    }
    if (format === 'sms') {
      if (job.output)
        throw new SpinsatError('the certificate holds only modulo symmetries, and this needs a refutation');
      return await (await import('./symmetry.js')).checkSymmetryProof(stream, job.formula);
    }
    if (format === 'pbip') {
      pbip = new PbipRun(job);
      await pbip.check(stream.chunks());
      return { verified: true, kind: 'proof', format };
    }
    const found = await stream.checkProof(format, job.output);
    return found === 'model' ? { verified: true, kind: 'model' } : { verified: true, kind: 'proof', format: found };
  } catch (error) {
    if (!(error instanceof Rejection)) throw error;
    return { verified: false, reason: `${given.name}${(pbip ?? estimate ?? stream).place}: ${error.message}` };
  } finally {
    stream.close();
  }
}

export function checkModel(formula: Formula, model: Model): CheckResult {
  const reason = modelFault(formula, model);
  return reason === undefined ? { verified: true, kind: 'model' } : { verified: false, reason };
}
