// Checks a certificate of either kind, told apart by its first token.

import { Pacer } from '../../base/task.js';
import type { Formula } from '../../cnf/formula.js';
import type { Model } from '../../cnf/model.js';
import { opensComment, Scanner, type TokenSink } from '../../cnf/scanner.js';
import { Rejection } from './lrat-checker.js';
import { LratText } from './lrat-text.js';
import { ModelText, modelFault } from './model-text.js';

export type CheckResult =
  { readonly verified: true; readonly kind: 'model' | 'proof' } | { readonly verified: false; readonly reason: string };

class CertificateReader implements TokenSink {
  format: LratText | ModelText | undefined;
  line = 1;

  constructor(private readonly formula: Formula) {}

  integers(values: Int32Array, lines: Float64Array, count: number): void {
    this.format ??= new LratText(this.formula);
    const { format } = this;
    for (let i = 0; i < count && !format.complete; i++) {
      this.line = lines[i];
      format.integer(values[i], lines[i]);
    }
  }

  word(text: string, line: number, opensLine: boolean): boolean {
    if (this.format?.complete || opensComment(text, opensLine)) return true;
    this.line = line;
    this.format ??= ModelText.opensWith(text) ? new ModelText(this.formula) : new LratText(this.formula);
    return this.format.word(text, opensLine);
  }
}

/** How much is checked between two looks at the signal. */
const SLICE = 1 << 18;

export async function checkCertificate(
  formula: Formula,
  chunks: AsyncIterable<Uint8Array | string> | Iterable<Uint8Array | string>,
  name: string,
  signal?: AbortSignal,
): Promise<CheckResult> {
  const reader = new CertificateReader(formula);
  const scanner = new Scanner(reader);
  const pacer = new Pacer(signal);
  try {
    for await (const piece of chunks) {
      const chunk = typeof piece === 'string' ? new TextEncoder().encode(piece) : piece;
      for (let at = 0; at < chunk.length; at += SLICE) {
        scanner.push(chunk.subarray(at, at + SLICE));
        await pacer.breathe();
      }
    }
    scanner.end();
    if (reader.format === undefined) throw new Rejection('the certificate is empty');
    reader.format.end();
    return { verified: true, kind: reader.format.kind };
  } catch (error) {
    if (error instanceof Rejection) return { verified: false, reason: `${name}:${reader.line}: ${error.message}` };
    throw error;
  }
}

export function checkModel(formula: Formula, model: Model): CheckResult {
  const reason = modelFault(formula, model);
  return reason === undefined ? { verified: true, kind: 'model' } : { verified: false, reason };
}
