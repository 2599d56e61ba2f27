import type { Formula } from '../../cnf/formula.js';
import { HintDropper } from '../drat/hint-dropper.js';
import { type ClauseSink, isDrat, type ProofFormat } from '../formats.js';
import type { StepSink } from '../proof-log.js';
import { DratWriter } from './drat.js';
import { LratWriter } from './lrat.js';
import { type ByteSink, Output } from './output.js';
import { PackedDratWriter, PackedLratWriter } from './packed.js';

/** Takes a proof as LRAT steps. If it has `clauses`, a DRAT proof can go there instead, and stays as it is. */
export interface Outlet {
  readonly steps: StepSink;
  readonly clauses?: ClauseSink;
}

/** `flush` must follow the empty clause. */
export function proofWriter(
  format: ProofFormat,
  sink: Pick<ByteSink, 'write'>,
  formula: Formula,
): Outlet & { flush(): void } {
  const output = new Output(sink, format !== 'lrat' && format !== 'drat');
  const flush = (): void => output.flush();
  if (!isDrat(format))
    return {
      flush,
      steps: format === 'packed-lrat' ? new PackedLratWriter(output) : new LratWriter(output, formula.clauseCount),
    };
  const clauses = format === 'packed-drat' ? new PackedDratWriter(output) : new DratWriter(output);
  return { flush, clauses, steps: new HintDropper(formula, clauses) };
}
