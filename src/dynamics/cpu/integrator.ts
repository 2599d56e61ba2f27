// The event-driven integrator. Forces change only when a bit flips, and between flips a free node moves in a straight
// line. So it touches only the nodes that move, and leaps to the next crossing, sample or release.

import { decayed, RAIL, THRESHOLD } from '../circuit.js';
import { thresholdFor } from '../heuristic.js';
import type { Machine } from '../machine.js';
import { draw, replicaKey, startVoltage, stepKey } from '../random.js';
import type { Integrator } from '../replica.js';
import { ADRIFT, AT_RAIL, AWAKE, Landscape } from './landscape.js';

/** Values of `drive`. A driven node is leaving its rail until it crosses the threshold, and then is arriving. */
const FREE = 0;
const LEAVING = 1;
const ARRIVING = 2;
const TICKS_AN_EVENT = 4;

export class CpuIntegrator implements Integrator {
  steps = 0;
  heuristicFlips = 0;
  naturalFlips = 0;
  bestEnergy = 0;
  readonly landscape: Landscape;
  /** The bits at `bestEnergy`. */
  readonly bestBits: Uint8Array;
  /** A node's distance from the rail of its present bit. It flips when this reaches the threshold. */
  private readonly gap: Int32Array;
  private readonly drive: Uint8Array;
  /** The driven nodes, oldest first, and the steps for which each is still to be held. */
  private readonly driven: Int32Array;
  private readonly holdLeft: Int32Array;
  private drivenCount = 0;
  private leavingCount = 0;
  private readonly crossed: Int32Array;
  private crossedCount = 0;
  private untilSample = 0;
  private key = 0;

  constructor(private readonly machine: Machine) {
    const length = machine.network.nodeCount + 1;
    this.landscape = new Landscape(machine.network);
    this.bestBits = new Uint8Array(length);
    this.gap = new Int32Array(length);
    this.drive = new Uint8Array(length);
    this.driven = new Int32Array(length);
    this.holdLeft = new Int32Array(length);
    this.crossed = new Int32Array(length);
  }

  get energy(): number {
    return this.landscape.energy;
  }

  start(replica: number): void {
    const { gap, landscape } = this;
    this.key = replicaKey(this.machine.seed, replica);
    for (let node = 1; node < gap.length; node++) {
      const voltage = startVoltage(this.key, node);
      landscape.bit[node] = voltage >= THRESHOLD ? 1 : 0;
      gap[node] = Math.min(voltage, RAIL - voltage);
    }
    landscape.recount();
    this.drive.fill(FREE);
    this.drivenCount = this.leavingCount = this.untilSample = 0;
    this.steps = this.heuristicFlips = this.naturalFlips = 0;
    this.recordBest();
  }

  advance(lastStep: number, ticks: number): number {
    const { landscape, crossed } = this;
    let used = 0;
    while (landscape.energy > 0 && this.steps < lastStep && used < ticks) {
      if (this.untilSample === 0) used += this.sample();
      const leap = this.stepsToNextEvent(Math.min(this.untilSample, lastStep - this.steps) | 0);
      used += TICKS_AN_EVENT + landscape.moverCount + this.drivenCount;
      this.moveFreeNodes(leap);
      this.moveDrivenNodes(leap);
      for (let i = 0; i < this.crossedCount; i++) used += landscape.flip(crossed[i]);
      this.steps += leap;
      this.untilSample -= leap;
      if (landscape.energy < this.bestEnergy) this.recordBest();
    }
    return used;
  }

  voltages(): Int32Array {
    return this.gap.map((gap, node) => (this.landscape.bit[node] ? RAIL - gap : gap));
  }

  private recordBest(): void {
    this.bestEnergy = this.landscape.energy;
    this.bestBits.set(this.landscape.bit);
  }

  /** Lets the heuristic pick among the nodes of false clauses. Returns how many it looked at. */
  private sample(): number {
    const { landscape, drive } = this;
    const { candidates, candidateCount, isCandidate, makes, force } = landscape;
    const { table, hold, period } = this.machine;
    const key = stepKey(this.key, this.steps);
    let kept = 0;
    for (let i = 0; i < candidateCount; i++) {
      const node = candidates[i];
      const made = makes[node];
      const stays = -made >>> 31;
      candidates[kept] = node;
      kept += stays;
      isCandidate[node] = stays;
      if (draw(key, node) >= thresholdFor(table, made, made - force[node]) || drive[node] !== FREE) continue;
      drive[node] = LEAVING;
      landscape.wakeAbove[node] = AWAKE;
      this.driven[this.drivenCount] = node;
      this.holdLeft[this.drivenCount++] = hold;
      this.leavingCount++;
    }
    landscape.candidateCount = kept;
    this.untilSample = period;
    return candidateCount;
  }

  /** A number of steps, at most `most`, before the last of which no bit flips and no node is released. */
  private stepsToNextEvent(most: number): number {
    if (most === 1 || this.leavingCount > 0) return 1;
    const { movers, moverCount, force } = this.landscape;
    let leap = this.drivenCount > 0 ? Math.min(most, this.holdLeft[0]) : most;
    for (let i = 0; i < moverCount; i++) {
      const node = movers[i];
      if (force[node] > 0) {
        leap = Math.min(leap, Math.ceil((THRESHOLD - this.gap[node]) / (force[node] * this.machine.drift))) | 0;
      }
    }
    return leap;
  }

  private moveFreeNodes(leap: number): void {
    const { landscape, gap, drive, crossed } = this;
    const { movers, moverCount, force, wakeAbove } = landscape;
    const stride = leap * this.machine.drift;
    let kept = 0;
    let crossedCount = 0;
    for (let i = 0; i < moverCount; i++) {
      const node = movers[i];
      if (drive[node] !== FREE) continue;
      const next = gap[node] + force[node] * stride;
      if (next >= THRESHOLD) {
        gap[node] = Math.max(RAIL - next, 0);
        crossed[crossedCount++] = node;
        movers[kept++] = node;
      } else if (next <= 0) {
        gap[node] = 0;
        wakeAbove[node] = AT_RAIL;
      } else if (force[node] === 0) {
        wakeAbove[node] = ADRIFT;
      } else {
        gap[node] = next;
        movers[kept++] = node;
      }
    }
    landscape.moverCount = kept;
    this.crossedCount = crossedCount;
    this.naturalFlips += crossedCount;
  }

  /** Precondition: `moveFreeNodes` has just taken the driven nodes out of the movers. */
  private moveDrivenNodes(leap: number): void {
    const { landscape, gap, drive, driven, holdLeft, drivenCount } = this;
    const { retention } = this.machine;
    let kept = 0;
    for (let i = 0; i < drivenCount; i++) {
      const node = driven[i];
      const leaving = drive[node] === LEAVING;
      let distance = leaving ? RAIL - gap[node] : gap[node];
      for (let step = 0; step < leap && distance > 0; step++) distance = decayed(distance, retention);
      gap[node] = Math.min(distance, RAIL - distance);
      if (leaving && distance < THRESHOLD) {
        drive[node] = ARRIVING;
        this.leavingCount--;
        this.heuristicFlips++;
        this.crossed[this.crossedCount++] = node;
      }
      if (holdLeft[i] > leap) {
        driven[kept] = node;
        holdLeft[kept++] = holdLeft[i] - leap;
        continue;
      }
      if (drive[node] === LEAVING) this.leavingCount--;
      drive[node] = FREE;
      landscape.movers[landscape.moverCount++] = node;
    }
    this.drivenCount = kept;
  }
}
