// Selection by makes and breaks that are sums of clause weights. It is not in the paper. A clause that stays false
// gains weight (see ../weighting.ts), which fills in the local minimum that the machine is in, as in the local search
// PAWS. A node with makes is selected with the probability 0.98 / (1 + exp(2 + c_b B - c_m M)).

import { wholeNumber } from '../../../base/options.js';
import type { Heuristic } from '../heuristic.js';
import { weightingWith } from '../weighting.js';
import { tmb } from './tmb.js';

/** With this offset, a flip that gains nothing has a probability of about a fifth. */
const OFFSET = 2;
/** The samples from one increase of the weights to the next. */
const WEIGHT_PERIOD = 3;
/** A few hard clauses hold up a scale-free formula, and they need time to grow heavy. */
const MEMORY = { uniform: 15, 'scale-free': 40 } as const;

export const weighted: Heuristic<'makeGain' | 'breakGain' | 'weightMemory'> = {
  gains: {
    ...tmb.gains,
    weightMemory: wholeNumber(1, 1_000_000, {
      help: 'the increases of the clause weights from one decay to the next',
      fallback: undefined,
    }),
  },
  defaults: (family) => ({ makeGain: 3.2, breakGain: 2.7, weightMemory: MEMORY[family] }),
  logistic: ({ makeGain, breakGain }) => ({ makeGain, breakGain, breakPower: 1, offset: OFFSET }),
  // The counts are sums of weights, so the degrees do not bound them.
  highestCount: 127,
  weighting: ({ weightMemory }) => weightingWith(WEIGHT_PERIOD, weightMemory),
};
