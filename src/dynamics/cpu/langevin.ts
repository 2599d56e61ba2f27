// Under noise every node moves in every step, so there are no events to leap to. The counts stay incremental.

import { RAIL, THRESHOLD } from '../circuit.js';
import type { Machine } from '../machine.js';
import { kickOf } from '../noise.js';
import { stepKey } from '../random.js';
import { IncrementalIntegrator } from './incremental.js';

export class LangevinIntegrator extends IncrementalIntegrator {
  constructor(
    machine: Machine,
    private readonly kicks: Int32Array,
  ) {
    super(machine);
  }

  advance(lastStep: number, ticks: number): number {
    const { landscape, crossed } = this;
    let used = 0;
    while (landscape.energy > 0 && this.steps < lastStep && used < ticks) {
      const crossedCount = this.moveNodes();
      for (let i = 0; i < crossedCount; i++) used += landscape.flip(crossed[i]);
      used += crossed.length;
      this.naturalFlips += crossedCount;
      this.steps++;
      this.settle();
    }
    return used;
  }

  drive(): void {
    throw new Error('no node is driven under noise');
  }

  private moveNodes(): number {
    const { gap, crossed, kicks } = this;
    const { bit, force } = this.landscape;
    const { drift } = this.machine;
    const key = stepKey(this.key, this.steps);
    let crossedCount = 0;
    for (let node = 1; node < gap.length; node++) {
      const next = gap[node] + force[node] * drift + (1 - 2 * bit[node]) * kickOf(kicks, key, node);
      // Many nodes bounce on their rail, so a branch on the sign would be mispredicted all the time.
      if (next < THRESHOLD) gap[node] = next < -RAIL ? 0 : next & ~(next >> 31);
      else {
        gap[node] = Math.max(RAIL - next, 0);
        crossed[crossedCount++] = node;
      }
    }
    return crossedCount;
  }
}
