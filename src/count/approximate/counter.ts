// Carries out one approximate count.
//
//   scheme.ts       defines the hashes, the threshold, the number of rounds and the estimate
//   this file       finds a small independent support, and runs the rounds
//   round.ts        searches a round's number of hashes, and oracle.ts lists the models of its cells
//   race.ts         lets the exact counter take turns with the rounds
//   certificate.ts  writes the certificate, with a refutation for each formula of claims.ts
//   checker.ts      checks a certificate, with no code of the solver or of the search

import { TickBudget } from '../../base/budget.js';
import { SpinsatError } from '../../base/errors.js';
import { Pacer, type Task } from '../../base/task.js';
import type { Formula } from '../../cnf/formula.js';
import { sourceOf } from '../../cnf/source.js';
import { Rejection } from '../../proof/check/lrat-checker.js';
import type { ByteSink } from '../../proof/write/output.js';
import { Counter } from '../counter.js';
import { GUARANTEE, portfolioSettingsOf } from '../options.js';
import { independentSupport } from '../preprocess/support.js';
import { problemOf } from '../problem.js';
import { type Question, questionOf } from '../question.js';
import { failedCheck } from '../sample.js';
import type { CountResult, CountSettings, CountStatistics, ModelCount } from '../types.js';
import { type Evidence, writeCertificate } from './certificate.js';
import { ApproximateChecker, approximateCountOf } from './checker.js';
import { type Subject, subjectOf } from './claims.js';
import { Oracle } from './oracle.js';
import { race } from './race.js';
import { guessHashes, runRound } from './round.js';
import { type Guarantee, Hashes, roundCountOf, thresholdOf } from './scheme.js';

const SLICE = 1_000_000;
/** The work of the SAT calls that shrink the support. A second has about 3e8 ticks. */
const SUPPORT_TICKS = { least: 1e8, aLiteral: 2e4, most: 3e9 } as const;
/** A few hashes make a cell hardly easier to list than the whole formula, so the exact count then gets most of the work. */
const FEW_HASHES = 5;
const EXACT_SHARE = { usual: 0.5, fewHashes: 8 } as const;

type Found = ModelCount & Pick<Extract<CountResult, ModelCount>, 'method'>;

export class ApproximateCounter {
  readonly certifies: boolean;
  /** Whether the rounds are over, and the certificate is being written and checked. */
  isChecking = false;
  statistics: () => CountStatistics = () => ({});
  private readonly rounds: Evidence[] = [];
  /** The number of hashes that the next round is expected to need. */
  private guess = Number.POSITIVE_INFINITY;
  private readonly question: Question;
  private readonly subject: Subject;
  private readonly guarantee: Guarantee & { readonly seed: number };

  constructor(
    private readonly formula: Formula,
    private readonly settings: CountSettings,
    warn?: (message: string) => void,
  ) {
    const { epsilon = GUARANTEE.epsilon, delta = GUARANTEE.delta, seed } = settings;
    this.question = questionOf(formula, settings, warn);
    this.subject = subjectOf(formula, this.question);
    this.guarantee = { epsilon, delta, seed };
    this.certifies = settings.certify || settings.proof !== undefined;
    const trusted = sourceOf(formula)?.trusts;
    if (this.certifies && trusted) throw new SpinsatError(`this count rests on ${trusted}, so it cannot be certified`);
  }

  /** Throws `OutOfMemory`, or the signal's reason after an abort. The certificate is written to `file`. */
  async run(signal: AbortSignal, file?: ByteSink): Promise<Found> {
    const { formula, subject, settings } = this;
    const pacer = new Pacer(signal);
    const support = await pacer.finish(this.findSupport());
    const { memory } = portfolioSettingsOf(settings);
    const oracle = new Oracle(formula, subject, support, { memory, keepsWitnesses: this.certifies });
    const exact = this.certifies ? undefined : new Counter(formula, settings);
    this.statistics = () => ({
      hashing: { support: support.length, rounds: this.rounds.length, ...oracle.statistics() },
      ...exact?.statistics(),
    });
    const hashing = this.hash(oracle, support, file);
    const share = (): number => (this.guess <= FEW_HASHES ? EXACT_SHARE.fewHashes : EXACT_SHARE.usual);
    const task = exact ? race(hashing, this.exactly(await exact.task()), { work: () => oracle.work, share }) : hashing;
    return pacer.finish(task).finally(() => oracle.close());
  }

  private *exactly(counting: Task<Omit<Found, 'type'>>): Task<Found> {
    return { ...(yield* counting), type: this.subject.type, approximate: { ...this.guarantee, exact: true } };
  }

  private *hash(oracle: Oracle, support: number[], file: ByteSink | undefined): Task<Found> {
    const { subject, guarantee, rounds } = this;
    yield* this.runRounds(oracle, support.length);
    const count = this.certifies ? yield* this.certify(support, file) : approximateCountOf(subject, guarantee, rounds);
    return { ...count, method: 'hashing' };
  }

  /** Any set that determines the shown variables has as many assignments, and a smaller one has shorter hashes. */
  private *findSupport(): Task<number[]> {
    const { shown } = this.subject;
    const problem = problemOf(this.formula, new Set(shown));
    const { least, aLiteral, most } = SUPPORT_TICKS;
    const ticks = Math.min(least + aLiteral * problem.formula.literals.length, most);
    const budget = new TickBudget();
    const { isShown } = yield* budget.inSlices(independentSupport(problem, budget, { ticks }), SLICE);
    return shown.filter((variable) => {
      const own = problem.compaction.engineVariable(variable);
      return own === 0 || isShown[own] === 1;
    });
  }

  private *runRounds(oracle: Oracle, supportSize: number): Task<void> {
    const { rounds, guarantee } = this;
    const threshold = thresholdOf(guarantee.epsilon);
    oracle.beginRound(new Hashes(supportSize, guarantee.seed, 0));
    yield* oracle.load();
    const size = yield* oracle.sizeOf(0, threshold);
    if (size < threshold) {
      rounds.push({ hashes: 0, size, models: oracle.known(0) });
      return;
    }
    this.guess = yield* guessHashes(oracle, threshold, (guess) => {
      this.guess = guess;
    });
    for (const roundCount = roundCountOf(guarantee); rounds.length < roundCount; ) {
      if (rounds.length > 0) oracle.beginRound(new Hashes(supportSize, guarantee.seed, rounds.length));
      const round = yield* runRound(oracle, threshold, this.guess);
      const outside = oracle.known(round.hashes - 1).filter(({ depth }) => depth < round.hashes);
      rounds.push({ ...round, models: [...oracle.known(round.hashes), ...outside].slice(0, threshold) });
      this.guess = round.hashes;
    }
  }

  /** The result is the number that the checker finds in the certificate's text, so it does not rely on the search. */
  private *certify(support: number[], file: ByteSink | undefined): Task<ModelCount> {
    const { formula, subject, guarantee, question, settings, rounds } = this;
    this.isChecking = true;
    const checker = new ApproximateChecker(formula);
    const project = settings.project && (question.shown ? [...question.shown] : 'all');
    try {
      yield* writeCertificate({ subject, guarantee, project, support, rounds }, (bytes) => {
        file?.write(bytes);
        checker.push(bytes);
      });
      return checker.finish();
    } catch (error) {
      throw error instanceof Rejection ? failedCheck('the certificate of the count', error.message) : error;
    }
  }
}
