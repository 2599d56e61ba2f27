// Turns a heuristic's probability function into tables of integer thresholds, indexed by makes and breaks. A back end
// selects a node by comparing a random integer with its threshold. No back end then computes in floating point, so all
// agree bit for bit, and a new heuristic needs no new shader. A heuristic that depends on time gets several tables.

import { DRAW_BITS } from '../random.js';
import { sampleSteps } from '../run/trace.js';
import { HeuristicError, type Probability } from './heuristic.js';

/** One draw gives the distance to the next candidate within a block of this many nodes. */
export const GAP_BLOCK = 256;

/**
 * Selects among the nodes without makes. Most nodes have none, so a draw for each would be slow. Instead candidates
 * are drawn at the highest probability p that any such node has, by their geometric distances. A candidate whose own
 * probability is q is then accepted with the probability q / p.
 */
export interface Background {
  /** A draw is below `survival[k]` as often as `k` nodes in a row are missed, for `k` up to GAP_BLOCK. */
  readonly survival: Int32Array;
  /** The threshold for accepting a candidate, by its breaks. */
  readonly acceptance: Int32Array;
}

export interface FlipTable {
  /** The table holds for the samples before this step. */
  readonly until: number;
  readonly side: number;
  /** A node with makes is selected when its draw is below `thresholds[makes * side + breaks]`. Row 0 is zero. */
  readonly thresholds: Int32Array;
  /** Absent if no node without makes is ever selected. */
  readonly background?: Background;
}

/** Tables in the order of time. The last one holds for ever. */
export type FlipSchedule = readonly FlipTable[];

export interface Timeline {
  readonly steps: number;
  readonly timeStep: number;
}

/** Higher counts share the last row or column. A heuristic that depends on time has many tables, so they are smaller. */
const HIGHEST_COUNT = 255;
const HIGHEST_TIMED_COUNT = 63;
/** A table ends at each of this many equally spaced steps. As many more on a logarithmic scale resolve the early run. */
const STAGE_ENDS = 256;
export const CERTAIN = 2 ** DRAW_BITS;
export const LEAST_PROBABILITY = 1 / CERTAIN;

/** Without a timeline, the heuristic is taken not to depend on time. */
export function tabulate(heuristic: Probability, highestDegree: number, timeline?: Timeline): FlipSchedule {
  const timed =
    timeline &&
    tabulateStages(heuristic, sideFor(highestDegree, HIGHEST_TIMED_COUNT), timeline, stageEnds(timeline.steps));
  if (timed && timed.length > 1) return timed;
  return tabulateStages(heuristic, sideFor(highestDegree), timeline ?? { steps: 1, timeStep: 0 }, [
    timeline?.steps ?? 1,
  ]);
}

export function sideFor(highestDegree: number, highestCount = HIGHEST_COUNT): number {
  return Math.min(Math.max(highestDegree, 1), highestCount) + 1;
}

function stageEnds(steps: number): number[] {
  const equal = Array.from({ length: STAGE_ENDS }, (_, stage) => Math.ceil(((stage + 1) / STAGE_ENDS) * steps));
  return [...new Set([...equal, ...sampleSteps(steps, STAGE_ENDS).slice(1)])].sort((a, b) => a - b);
}

/** Reads the heuristic in the middle of each stage. Consecutive stages with equal probabilities share one table. */
function tabulateStages(
  heuristic: Probability,
  side: number,
  { steps, timeStep }: Timeline,
  ends: number[],
): FlipSchedule {
  const schedule: FlipTable[] = [];
  let previous: Float64Array | undefined;
  let highest = 0;
  for (const [stage, end] of ends.entries()) {
    const middle = ((ends[stage - 1] ?? 0) + end - 1) / 2;
    const cells = evaluate(heuristic, side, middle * timeStep, steps * timeStep);
    const row = cells.probabilities;
    const same = previous?.every((probability, at) => probability === row[at]);
    const until = end < steps ? end : Number.POSITIVE_INFINITY;
    schedule.push({ ...((same && schedule.pop()) || tableOf(cells, side)), until });
    highest = Math.max(highest, cells.highest);
    previous = row;
  }
  if (highest > 0 && highest < LEAST_PROBABILITY) {
    throw new HeuristicError(
      `the heuristic's highest probability, ${highest.toPrecision(2)}, is below the least that a draw can show (2^-${DRAW_BITS})`,
    );
  }
  return schedule;
}

interface Cells {
  readonly probabilities: Float64Array;
  readonly thresholds: Int32Array;
  readonly highest: number;
}

function evaluate(heuristic: Probability, side: number, time: number, duration: number): Cells {
  const thresholds = new Int32Array(side * side);
  let highest = 0;
  const probabilities = new Float64Array(side * side);
  for (let makes = 0; makes < side; makes++) {
    for (let breaks = 0; breaks < side; breaks++) {
      const probability: unknown = heuristic(makes, breaks, time, duration);
      if (typeof probability !== 'number' || !(probability >= 0 && probability <= 1)) {
        throw new HeuristicError(
          `the heuristic gave ${String(probability)} for ${makes} makes and ${breaks} breaks; a probability is a number from 0 to 1`,
        );
      }
      const at = makes * side + breaks;
      probabilities[at] = probability;
      thresholds[at] = Math.round(probability * CERTAIN);
      if (probability > highest) highest = probability;
    }
  }
  return { probabilities, thresholds: thresholds.fill(0, 0, side), highest };
}

function tableOf({ probabilities, thresholds }: Cells, side: number): Omit<FlipTable, 'until'> {
  const toThreshold = (probability: number): number => Math.round(probability * CERTAIN);
  const idle = probabilities.subarray(0, side);
  const rate = Math.max(...idle);
  if (toThreshold(rate) === 0) return { side, thresholds };
  const survival = Int32Array.from({ length: GAP_BLOCK + 1 }, (_, misses) => toThreshold((1 - rate) ** misses));
  const acceptance = Int32Array.from(idle, (probability) => toThreshold(probability / rate));
  return { side, thresholds, background: { survival, acceptance } };
}

export function tableAt(schedule: FlipSchedule, step: number): FlipTable {
  return schedule.find(({ until }) => step < until) ?? schedule[schedule.length - 1];
}

/** The place in a table's thresholds. */
export function cellOf(side: number, makes: number, breaks: number): number {
  return (Math.imul(Math.min(makes, (side - 1) | 0), side) + Math.min(breaks, (side - 1) | 0)) | 0;
}

export function thresholdFor({ side, thresholds }: FlipTable, makes: number, breaks: number): number {
  return thresholds[cellOf(side, makes, breaks)];
}
