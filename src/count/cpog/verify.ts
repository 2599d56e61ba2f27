import type { CertificateStream } from '../../proof/read/certificate.js';
import type { Weights } from '../question.js';
import { dividedBy } from '../rational.js';
import type { ModelCount } from '../types.js';

export function scalesOf(weights: Weights | undefined): bigint[] {
  return [...(weights?.values() ?? [])].map(({ scale }) => scale);
}

/** The count that a CPOG proof shows. Throws a `Rejection` if it shows none. */
export async function verifiedCount(stream: CertificateStream, weights: Weights | undefined): Promise<ModelCount> {
  const { models, weight } = await stream.checkCount(weights);
  const { numerator, denominator } = dividedBy(weight, scalesOf(weights));
  return { type: weights ? 'wmc' : 'mc', status: models > 0n ? 'SAT' : 'UNSAT', count: numerator, denominator };
}
