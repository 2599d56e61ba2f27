// Luby's sequence 1, 1, 2, 1, 1, 2, 4, ..., computed by Knuth's reluctant doubling. As a schedule of restarts it is within
// a logarithmic factor of the best one, whatever the distribution of the run times (Luby, Sinclair and Zuckerman).

import type { Int } from './memory.js';

export class Luby {
  value: Int = 1;
  private round: Int = 1;

  /** A round of doubling ends early at `most`, which is a power of two. */
  constructor(private readonly most: Int) {}

  reset(): void {
    this.round = 1;
    this.value = 1;
  }

  advance(): void {
    const isRoundOver = (this.round & -this.round) === this.value || this.value === this.most;
    if (isRoundOver) this.round++;
    this.value = isRoundOver ? 1 : 2 * this.value;
  }
}
