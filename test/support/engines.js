import { formulaOf } from '../../src/cnf/formula.js';
import { LratChecker } from '../../src/proof/check/lrat-checker.js';
import { LratWriter } from '../../src/proof/lrat-writer.js';
import { ProofLog } from '../../src/proof/proof-log.js';

/** Runs an engine to its verdict. Every step of its proof must pass the checker, also on the way to a model. */
export function runChecked(clauses, createEngine, slice = 50) {
  const formula = formulaOf(clauses);
  const log = new ProofLog(formula.clauseCount);
  const engine = createEngine(formula, log);
  let verdict;
  while (verdict === undefined) verdict = engine.run(slice);

  const pieces = [];
  const checker = new LratChecker(formula);
  const writer = new LratWriter({ write: (bytes) => pieces.push(Buffer.from(bytes)) }, formula.clauseCount);
  const both =
    (method) =>
    (...step) => {
      checker[method](...step);
      writer[method](...step);
    };
  log.seal();
  while (log.backlog > 0) log.replayBlock({ add: both('add'), delete: both('delete') });
  writer.flush();
  return { ...verdict, refuted: checker.refuted, proof: Buffer.concat(pieces).toString(), ...engine.statistics() };
}
