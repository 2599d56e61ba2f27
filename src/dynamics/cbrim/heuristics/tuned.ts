// The selection of `weighted`, with gains that follow the formula. `solve` runs it. A node with makes is selected with
// the probability 0.98 / (1 + exp(c_0 + c_b B^q - c_m M)). A power q below 1 leaves a chance to flips with many breaks,
// which the last few false clauses need.
//
// The memory of the clause weights acts like a temperature. With too short a memory the machine freezes with a few
// false clauses, and with too long a one it never gets down to a few. The best memory is shorter for wider clauses.
// Wider clauses also need a lower gain of the makes: the nodes of a false clause are selected independently, and if
// many of them flip together they break more than they repair.
//
// The gains of each width are made for the hardest large formulas that local search can solve. A formula with fewer
// clauses for its variables does better with fewer flips at once and a longer memory. A small formula of wide clauses
// gains from a longer memory too.

import { realNumber, wholeNumber } from '../../../base/options.js';
import type { Degrees } from '../../../cnf/degrees.js';
import type { Heuristic } from '../heuristic.js';
import { weightingWith } from '../weighting.js';
import { weighted } from './weighted.js';

type Gain = 'makeGain' | 'breakGain' | 'breakPower' | 'offset' | 'weightPeriod' | 'weightMemory';

/** A node that cannot flip back at once has to leave the repair to its neighbours, as in tabu search. */
export const TUNED_HOLD = 4;

/**
 * Between two widths the gains are interpolated. Those from 3 on did best on uniform random formulas, and the first
 * on graph colouring, which has mostly binary clauses. Random mixtures of 2- and 3-clauses behave like 3-SAT.
 */
const KNOTS: readonly Readonly<Record<Gain | 'width', number>>[] = [
  { width: 2.1, makeGain: 3.2, breakGain: 2.7, breakPower: 1, offset: 3.8, weightPeriod: 3, weightMemory: 10 },
  { width: 2.5, makeGain: 5.75, breakGain: 4.3, breakPower: 0.85, offset: 3.25, weightPeriod: 6, weightMemory: 21 },
  { width: 3, makeGain: 5.75, breakGain: 4.3, breakPower: 0.85, offset: 3.25, weightPeriod: 6, weightMemory: 21 },
  { width: 4, makeGain: 4.8, breakGain: 4.18, breakPower: 0.85, offset: 1.62, weightPeriod: 9, weightMemory: 11 },
  { width: 5, makeGain: 3.45, breakGain: 4.16, breakPower: 0.83, offset: 0.04, weightPeriod: 12, weightMemory: 6 },
  { width: 7, makeGain: 3, breakGain: 3, breakPower: 1, offset: 2.5, weightPeriod: 3, weightMemory: 5 },
  { width: 8, makeGain: 2.67, breakGain: 3, breakPower: 1, offset: 2.43, weightPeriod: 3, weightMemory: 4 },
  { width: 10, makeGain: 1.9, breakGain: 3.2, breakPower: 1.05, offset: 2, weightPeriod: 3, weightMemory: 3 },
];

/** The load that the gains of a width are made for. Local search reaches less far towards the threshold as clauses widen. */
const HARD_LOADS = [
  { width: 4, load: 0.84 },
  { width: 5, load: 0.82 },
  { width: 7, load: 0.735 },
  { width: 10, load: 0.655 },
  { width: 14, load: 0.56 },
] as const;

/**
 * Each of these rises from 0 to 1 between its two values. The slack is the distance of the load below the hard one. It
 * makes no difference to 3-SAT, and the size makes none up to a width of 7.
 */
const RAMPS = {
  widthForSlack: [3, 5],
  slackForMemory: [0, 0.08],
  slackForOffset: [0.05, 0.15],
  widthForSize: [7, 8],
  smallness: [Math.log(400), Math.log(100)],
} as const;
/** At the ramps' ends, the slack adds this to the offset, and the slack or the size adds these fractions to the memory. */
const MOST_ADDED = { offset: 1, memoryBySlack: 0.5, memoryBySize: 0.25 } as const;

/** Uneven degrees lengthen the memory by this factor at most. */
const MOST_LENGTHENING = 2.5;

function interpolated<Name extends string>(
  knots: readonly Readonly<Record<Name | 'width', number>>[],
  name: Name,
  width: number,
): number {
  const above = knots.findIndex((knot) => knot.width > width);
  if (above <= 0) return knots[above === 0 ? 0 : knots.length - 1][name];
  const [low, high] = [knots[above - 1], knots[above]];
  return low[name] + ((high[name] - low[name]) * (width - low.width)) / (high.width - low.width);
}

function ramp([from, to]: readonly [number, number], value: number): number {
  return Math.min(Math.max((value - from) / (to - from), 0), 1);
}

export function tunedGains({ width, spread, load, variables }: Degrees): Record<Gain, number> {
  const usual = (gain: Gain): number => interpolated(KNOTS, gain, width);
  // Two decimals keep the gains that a run prints short, and the run can be repeated from them.
  const rounded = (value: number): number => Math.round(100 * value) / 100;
  const slack = interpolated(HARD_LOADS, 'load', width) - load;
  const bySlack = (ends: readonly [number, number]): number => ramp(RAMPS.widthForSlack, width) * ramp(ends, slack);
  const bySize = ramp(RAMPS.widthForSize, width) * ramp(RAMPS.smallness, Math.log(variables));
  const forEase =
    1 + Math.max(MOST_ADDED.memoryBySlack * bySlack(RAMPS.slackForMemory), MOST_ADDED.memoryBySize * bySize);
  // A few hard clauses hold up a formula with uneven degrees, and they need time to grow heavy.
  const forSpread = Math.min(1 + spread ** 2, MOST_LENGTHENING);
  return {
    makeGain: rounded(usual('makeGain')),
    breakGain: rounded(usual('breakGain')),
    breakPower: rounded(usual('breakPower')),
    offset: rounded(usual('offset') + MOST_ADDED.offset * bySlack(RAMPS.slackForOffset)),
    weightPeriod: Math.round(usual('weightPeriod')),
    weightMemory: Math.round(forEase * forSpread * usual('weightMemory')),
  };
}

export const tuned: Heuristic<Gain> = {
  gains: {
    ...weighted.gains,
    breakPower: realNumber(0.1, 10, { help: 'q, the power of the breaks', fallback: undefined }),
    offset: realNumber(-100, 100, { help: 'c_0, which lowers the probability of every flip', fallback: undefined }),
    weightPeriod: wholeNumber(1, 1000, {
      help: 'the samples from one increase of the clause weights to the next',
      fallback: undefined,
    }),
  },
  defaults: (_family, _preset, degrees) => tunedGains(degrees),
  timing: { fast: () => ({ hold: TUNED_HOLD }) },
  logistic: (gains) => gains,
  highestCount: weighted.highestCount,
  weighting: ({ weightPeriod, weightMemory }) => weightingWith(weightPeriod, weightMemory),
};
