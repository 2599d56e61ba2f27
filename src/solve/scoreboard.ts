import type { LaneProgress } from './outcome.js';
import type { EngineName, SolveProgress } from './types.js';

/** How the counters of two lanes combine, where they do not add up. */
const COMBINE: Readonly<Record<string, (a: number, b: number) => number>> = {
  bestEnergy: Math.min,
  peakNodes: Math.max,
  eliminated: Math.max,
};

/** The latest word from each lane. */
export class Scoreboard {
  private readonly began = Date.now();
  private readonly lanes = new Map<number, LaneProgress>();

  record(lane: number, progress: LaneProgress): void {
    this.lanes.set(lane, progress);
  }

  summary(): SolveProgress {
    const statistics: Partial<Record<EngineName, Record<string, number>>> = {};
    for (const lane of this.lanes.values()) {
      for (const [engine, counters] of Object.entries(lane.statistics)) {
        const total = statistics[engine as EngineName] ?? {};
        for (const [name, value] of Object.entries(counters)) {
          total[name] = name in total ? (COMBINE[name]?.(total[name], value) ?? total[name] + value) : value;
        }
        statistics[engine as EngineName] = total;
      }
    }
    const energies = Object.values(statistics).flatMap(({ bestEnergy }) => bestEnergy ?? []);
    return {
      wallSeconds: (Date.now() - this.began) / 1000,
      bestEnergy: energies.length > 0 ? Math.min(...energies) : undefined,
      statistics,
      certifying: [...this.lanes.values()].some((lane) => lane.certifying),
    };
  }
}
