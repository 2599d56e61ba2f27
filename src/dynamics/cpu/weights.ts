// The changes of weighting.ts, on just the clauses that they concern: the false ones, and those above the base.

import { IntStack } from '../../base/arrays.js';
import { HEAVIEST, relaxed, type Weighting } from '../weighting.js';
import type { Landscape } from './landscape.js';

export class WeightKeeper {
  private readonly heavy = new IntStack();
  private untilRise = 0;
  private untilRelaxation = 0;

  constructor(
    private readonly landscape: Landscape,
    private readonly weighting: Weighting,
  ) {}

  restart(): void {
    this.heavy.clear();
    this.untilRise = this.weighting.risePeriod;
    this.untilRelaxation = this.weighting.relaxPeriod;
  }

  /** Is called at each sample. Returns the ticks used. */
  update(): number {
    let ticks = 0;
    if (--this.untilRise === 0) ticks += this.raise();
    if (--this.untilRelaxation === 0) ticks += this.relax();
    return ticks;
  }

  private raise(): number {
    const { landscape, heavy } = this;
    const { falseClauses, weights, energy } = landscape;
    const { base, risePeriod } = this.weighting;
    for (let i = 0; i < energy; i++) {
      const clause = falseClauses[i];
      if (weights[clause] === base) heavy.push(clause);
      if (weights[clause] < HEAVIEST) landscape.reweigh(clause, 1);
    }
    this.untilRise = risePeriod;
    return energy;
  }

  private relax(): number {
    const { landscape, heavy } = this;
    const { weights } = landscape;
    const { base, relaxPeriod } = this.weighting;
    const { items, size } = heavy;
    let kept = 0;
    for (let i = 0; i < size; i++) {
      const clause = items[i];
      const weight = relaxed(weights[clause], base);
      landscape.reweigh(clause, weight - weights[clause]);
      items[kept] = clause;
      kept += (base - weight) >>> 31;
    }
    heavy.size = kept;
    this.untilRelaxation = relaxPeriod;
    return size;
  }
}
