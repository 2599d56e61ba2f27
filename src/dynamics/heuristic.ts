// Heuristics live on the host. They are tabulated once, and every back end compares its draws with that table, so no
// back end computes in floating point and a new heuristic needs no shader.

import { DRAW_BITS } from './random.js';

/** The probability of driving a node, from the clauses that its flip would repair and those it would break. */
export type Heuristic = (makes: number, breaks: number) => number;

export interface TmbGains {
  readonly makeGain: number;
  readonly breakGain: number;
}

/** The paper's tanh-make-break: the probability rises with the makes and falls with the breaks. */
export function tanhMakeBreak({ makeGain, breakGain }: TmbGains): Heuristic {
  return (makes, breaks) => Math.tanh(makeGain * makes) * (1 - Math.tanh(breakGain * breaks));
}

/** A node is selected when its draw is below `thresholds[makes * side + breaks]`. */
export interface FlipTable {
  readonly side: number;
  readonly thresholds: Int32Array;
}

/** Counts from here up share the last row or column. */
const HIGHEST_COUNT = 255;

/** The event-driven back ends sample only nodes of false clauses, so the row of no makes stays zero. */
export function tabulate(heuristic: Heuristic, highestDegree: number): FlipTable {
  const side = Math.min(highestDegree, HIGHEST_COUNT) + 1;
  const thresholds = new Int32Array(side * side);
  for (let makes = 1; makes < side; makes++) {
    for (let breaks = 0; breaks < side; breaks++) {
      thresholds[makes * side + breaks] = Math.round(heuristic(makes, breaks) * 2 ** DRAW_BITS);
    }
  }
  return { side, thresholds };
}

export function thresholdFor({ side, thresholds }: FlipTable, makes: number, breaks: number): number {
  return thresholds[Math.min(makes, side - 1) * side + Math.min(breaks, side - 1)];
}
