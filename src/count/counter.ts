// Carries out one count: it settles what is asked, runs the methods or the certified search, and forms the exact
// number.

import { TickBudget } from '../base/budget.js';
import { SpinsatError } from '../base/errors.js';
import { Pacer, type Task } from '../base/task.js';
import type { Formula } from '../cnf/formula.js';
import { toDimacs } from '../cnf/literal.js';
import { sourceOf } from '../cnf/source.js';
import { Rejection } from '../proof/check/lrat-checker.js';
import { CertificateStream } from '../proof/read/certificate.js';
import type { ByteSink } from '../proof/write/output.js';
import { type Count, Counting, WeightedCounting } from './algebra.js';
import { abbreviate } from './cpog/abbreviations.js';
import { Derivation } from './cpog/derivation.js';
import { type Lemma, Lemmas } from './cpog/lemmas.js';
import { verifiedCount } from './cpog/verify.js';
import { cpogPieces } from './cpog/write.js';
import { portfolioSettingsOf, refuseDual } from './options.js';
import { Portfolio, type PortfolioResult, SLICE } from './portfolio.js';
import { problemOf, shownCountOf } from './problem.js';
import { answerTo, type Question, questionOf } from './question.js';
import { productOf } from './rational.js';
import { failedCheck } from './sample.js';
import { Search } from './search/search.js';
import { mergeTwins } from './twins.js';
import type { CountMethod, CountSettings, CountStatistics, ModelCount, Total } from './types.js';

type Found = ModelCount & { readonly method: CountMethod | 'cdcl' };

export class Counter {
  readonly certifies: boolean;
  /** Whether the search is over, and its proof is being written and checked. */
  isChecking = false;
  private clauseStatistics: () => CountStatistics = () => ({});
  private gateStatistics: () => CountStatistics = () => ({});
  private readonly question: Question;

  constructor(
    private readonly formula: Formula,
    private readonly settings: CountSettings,
    warn?: (message: string) => void,
  ) {
    this.question = questionOf(formula, settings, warn);
    this.certifies = settings.certify || settings.proof !== undefined;
    const trusted = sourceOf(formula)?.trusts;
    if (this.certifies && trusted) throw new SpinsatError(`this count rests on ${trusted}, so it cannot be certified`);
    if (this.certifies && this.question.shown)
      throw new SpinsatError('a projected count cannot be certified; leave out the proof, or project on all variables');
    if (this.certifies && settings.method !== 'auto' && settings.method !== 'search')
      throw new SpinsatError(`only the search certifies a count; leave out the method ${settings.method}`);
    if (this.question.weights) refuseDual(settings, 'weighted count');
  }

  statistics(): CountStatistics {
    return { ...this.clauseStatistics(), ...this.gateStatistics() };
  }

  /**
   * Throws `OutOfMemory`, or the signal's reason after an abort. The proof of a certified count is written to `file`.
   */
  async run(signal: AbortSignal, file?: ByteSink): Promise<Found> {
    return { ...(await (this.certifies ? this.prove(signal, file) : this.count(signal))), type: this.question.type };
  }

  private async count(signal: AbortSignal): Promise<Omit<Found, 'type'>> {
    return new Pacer(signal).finish(await this.task());
  }

  /** The count without a proof, as a task that yields about once for each `SLICE` of work. */
  async task(): Promise<Task<Omit<Found, 'type'>>> {
    const { formula, question, settings } = this;
    const usesGates = !question.weights && (settings.method === 'dual' || sourceOf(formula) !== undefined);
    return this.answer(usesGates ? await this.countGates() : this.countClauses());
  }

  private *answer(counting: Task<Total>): Task<Omit<Found, 'type'>> {
    const { question } = this;
    const found = yield* counting;
    const { total, method, hasModel = total > 0n } = found;
    return { status: hasModel ? 'SAT' : 'UNSAT', ...answerTo(question, total), method };
  }

  private async countGates(): Promise<Task<Total>> {
    const { CircuitCounter } = await import('./circuit.js');
    const counter = new CircuitCounter(this.formula, this.question.shown, portfolioSettingsOf(this.settings));
    this.gateStatistics = () => counter.statistics();
    return counter.run(this.countClauses());
  }

  private *countClauses(): Task<Total> {
    const { formula, question } = this;
    const { shown, weights } = question;
    const problem = problemOf(formula, shown);
    const { compaction, isShown } = problem;
    const own = weights && Array.from(isShown, (_, variable) => weights.get(compaction.inputLiteral(variable)));
    const merged = yield* mergeTwins(problem, own);
    // A formula that had twins had long clauses, which suit the BDD.
    const settings = {
      ...portfolioSettingsOf(this.settings),
      splitsClauses: true,
      prefersBdd: merged.problem !== problem,
    };
    const portfolio = new Portfolio<Count, Counting>(merged.problem, settings, () =>
      merged.weights ? new WeightedCounting(merged.weights) : new Counting(),
    );
    this.clauseStatistics = () => portfolio.statistics();
    const { method, value } = (yield* portfolio.run()) as PortfolioResult<Count, Counting>;
    // Variables that are in no clause were not given to the methods. Each multiplies the count by the sum of its two
    // weights.
    const absent = [...(weights ?? [])].filter(([variable]) => compaction.engineVariable(variable) === 0);
    const unweighted = (shown?.size ?? formula.variableCount) - shownCountOf(problem) - absent.length;
    const total = productOf([value ?? 0n, ...absent.map(([, { low, high }]) => low + high)]) << BigInt(unweighted);
    return { total, method, hasModel: value !== null };
  }

  /**
   * Counts with a proof. The result is the number that the checker finds in the proof's text, so it does not rely on
   * the search.
   */
  private async prove(signal: AbortSignal, file: ByteSink | undefined): Promise<Found> {
    const { variableCount, literals } = this.formula;
    // The proof that there is no model needs a variable, even if no clause has one.
    const problem = problemOf(
      literals.length > 0 ? this.formula : { ...this.formula, variableCount: Math.min(variableCount, 1) },
    );
    const [derivation, budget, pacer] = [new Derivation(problem.formula), new TickBudget(), new Pacer(signal)];
    const short = await pacer.finish(budget.inSlices(abbreviate(problem, derivation, budget), SLICE));
    const search = new Search<Lemma>(short.problem, portfolioSettingsOf(this.settings).memory, budget, {
      justify: (clause, hints) => derivation.lemma(clause.map(toDimacs), hints),
    });
    this.clauseStatistics = () => ({ search: search.statistics() });
    const lemmas = new Lemmas(derivation, search.kernel, short.lastLeaf, budget);
    const lemma = await pacer.finish(budget.inSlices(search.run(lemmas), SLICE));
    this.isChecking = true;
    function* pieces(): Generator<Uint8Array> {
      for (const piece of cpogPieces(derivation, lemma, short.twinNodes, problem.compaction, variableCount)) {
        if (piece.length > 0) file?.write(piece);
        yield piece;
      }
    }
    try {
      return {
        ...(await verifiedCount(new CertificateStream(this.formula, pieces(), signal), this.question)),
        method: 'search',
      };
    } catch (error) {
      throw error instanceof Rejection ? failedCheck('the proof of the count', error.message) : error;
    }
  }
}
