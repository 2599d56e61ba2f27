// A count as the Model Counting Competition prints it.

import { log10 } from '../count/rational.js';
import type { CountStatistics, ModelCount } from '../count/types.js';
import { describeCounters } from './solve-output.js';

export function countLines({ type, count, denominator }: ModelCount): string[] {
  const logarithm = count === 0n ? '-inf' : Number((log10(count) - log10(denominator)).toPrecision(12));
  return [
    `c s type ${type}`,
    `c s ${count < 0n ? 'neg' : ''}log10-estimate ${logarithm}`,
    type.includes('w') ? `c s exact arb frac ${count}/${denominator}` : `c s exact arb int ${count}`,
  ];
}

export function describeStatistics(statistics: CountStatistics): string[] {
  return Object.entries(statistics).map(([method, counters]) => `${method}: ${describeCounters(counters)}`);
}

export function describeLimit(reason: string): string {
  return reason === 'memory' ? 'the memory limit was reached; --memory raises it' : reason;
}
