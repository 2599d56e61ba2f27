// The selection rule of the heuristics with clause weights, and a quick way to its table. A node with makes M and breaks
// B is selected with the probability 0.98 / (1 + exp(c_0 + c_b B^q - c_m M)). The exponential is a factor of the makes
// times a factor of the breaks, so a cell of the table needs no exponential of its own. Evaluating each cell would take
// a tenth of a short `solve`.

import { CERTAIN, type FlipSchedule, sideFor, tabulate } from './flip-tables.js';
import type { Logistic, Probability } from './heuristic.js';
import { BASE_WEIGHT } from './weighting.js';

/** It is below 1, so that two nodes which undo each other's flips do not stay in step for ever. */
const HIGHEST_PROBABILITY = 0.98;
/** Up to this exponent, a factor neither overflows nor loses digits. */
const HIGHEST_EXPONENT = 700;
/** The product of the factors errs by much less than one such part of a threshold's unit. It is a power of 2. */
const PARTS = 256;

/** The makes and breaks are sums of weights, in which `BASE_WEIGHT` stands for one clause. */
const powerOf = (breaks: number, power: number): number => BASE_WEIGHT * (breaks / BASE_WEIGHT) ** power;

export function logistic({ makeGain, breakGain, breakPower, offset }: Logistic): Probability {
  return (makes, breaks) =>
    makes === 0
      ? 0
      : HIGHEST_PROBABILITY /
        (1 + Math.exp(offset + (breakGain * powerOf(breaks, breakPower) - makeGain * makes) / BASE_WEIGHT));
}

/** Gives the same as `tabulate(logistic(rule), highestCount)`, bit for bit. Precondition: no gain is negative. */
export function tabulateLogistic(rule: Logistic, highestCount: number): FlipSchedule {
  const [side, exact] = [sideFor(highestCount), logistic(rule)];
  const ofMakes = (makes: number): number => rule.offset - (rule.makeGain * makes) / BASE_WEIGHT;
  const ofBreaks = (breaks: number): number => (rule.breakGain * powerOf(breaks, rule.breakPower)) / BASE_WEIGHT;
  if (Math.max(-ofMakes(side), ofBreaks(side)) > HIGHEST_EXPONENT) return tabulate(exact, highestCount);

  const thresholds = new Int32Array(side * side);
  const breakFactors = Array.from({ length: side }, (_, breaks) => Math.exp(ofBreaks(breaks)));
  const plateau = Math.round(HIGHEST_PROBABILITY * CERTAIN);
  const mostParts = HIGHEST_PROBABILITY * CERTAIN * PARTS;
  // A row is a plateau, a slope, and then zeros. The plateau grows from row to row.
  for (let makes = 1, slope = 0; makes < side; makes++) {
    const [row, makeFactor] = [makes * side, Math.exp(ofMakes(makes))];
    thresholds.fill(plateau, row, row + slope);
    for (let breaks = slope, threshold = 1; breaks < side && threshold > 0; breaks++) {
      const parts = mostParts / (1 + makeFactor * breakFactors[breaks]) + PARTS / 2;
      const mayRoundEitherWay = (((parts | 0) + 1) & (PARTS - 1)) < 2;
      threshold = mayRoundEitherWay ? Math.round(exact(makes, breaks, 0, 0) * CERTAIN) : (parts / PARTS) | 0;
      thresholds[row + breaks] = threshold;
      if (threshold === plateau) slope = breaks + 1;
    }
  }
  // The general way explains the fault of a rule that is too weak to select anything.
  if (thresholds[side * (side - 1)] <= 1) return tabulate(exact, highestCount);
  return [{ side, thresholds, until: Number.POSITIVE_INFINITY }];
}
