// The event-driven integrator. Forces change only when a bit flips, and between flips a free node moves in a straight
// line. So it touches only the nodes that move, and leaps to the next crossing, sample or release.

import { isZero } from '../../base/bits.js';
import { decayed, RAIL, THRESHOLD } from '../circuit.js';
import type { Machine } from '../machine.js';
import { draw, stepKey } from '../random.js';
import { type Background, cellOf, type FlipTable, tableAt } from '../schedule.js';
import { accepts, nextHit } from '../selection.js';
import { IncrementalIntegrator } from './incremental.js';
import { ADRIFT, AT_RAIL, AWAKE } from './landscape.js';
import { WeightKeeper } from './weights.js';

/** Values of `driveState`. A driven node is leaving its rail until it crosses the threshold, and then is arriving. */
const FREE = 0;
const LEAVING = 1;
const ARRIVING = 2;
const TICKS_AN_EVENT = 4;

export class EventIntegrator extends IncrementalIntegrator {
  private readonly driveState: Uint8Array;
  /** The driven nodes, oldest first, and the steps for which each is still to be held. */
  private readonly driven: Int32Array;
  private readonly holdLeft: Int32Array;
  private drivenCount = 0;
  private leavingCount = 0;
  private crossedCount = 0;
  private untilSample = 0;
  private table: FlipTable;
  private readonly weights: WeightKeeper | undefined;

  constructor(machine: Machine) {
    super(machine);
    const length = machine.network.nodeCount + 1;
    this.driveState = new Uint8Array(length);
    this.driven = new Int32Array(length);
    this.holdLeft = new Int32Array(length);
    this.table = machine.schedule[0];
    this.weights = machine.weighting.risePeriod > 0 ? new WeightKeeper(this.landscape, machine.weighting) : undefined;
  }

  override start(replica: number): void {
    super.start(replica);
    this.driveState.fill(FREE);
    this.weights?.restart();
    this.drivenCount = this.leavingCount = this.untilSample = 0;
    this.table = this.machine.schedule[0];
  }

  drive(node: number): void {
    if (this.driveState[node] !== FREE) return;
    this.driveState[node] = LEAVING;
    this.landscape.wakeAbove[node] = AWAKE;
    this.driven[this.drivenCount] = node;
    this.holdLeft[this.drivenCount++] = this.machine.hold;
    this.leavingCount++;
  }

  advance(lastStep: number, ticks: number): number {
    const { landscape, crossed } = this;
    let used = 0;
    while (landscape.energy > 0 && this.steps < lastStep && used < ticks) {
      if (this.untilSample === 0) used += (this.weights?.update() ?? 0) + this.sample();
      const leap = this.stepsToNextEvent(Math.min(this.untilSample, lastStep - this.steps) | 0);
      used += TICKS_AN_EVENT + landscape.moverCount + this.drivenCount;
      this.moveFreeNodes(leap);
      this.moveDrivenNodes(leap);
      for (let i = 0; i < this.crossedCount; i++) used += landscape.flip(crossed[i]);
      this.steps += leap;
      this.untilSample -= leap;
      this.settle();
    }
    return used;
  }

  /** Lets the heuristic pick among the nodes of false clauses, and by gaps among the rest. Returns the ticks used. */
  private sample(): number {
    const { landscape, driveState, crossed: selected } = this;
    const { candidates, candidateCount, isCandidate, makes, force } = landscape;
    if (this.steps >= this.table.until) this.table = tableAt(this.machine.schedule, this.steps);
    const { table } = this;
    const key = stepKey(this.key, this.steps);
    const { side, thresholds } = table;
    let kept = 0;
    let selectedCount = 0;
    for (let i = 0; i < candidateCount; i++) {
      const node = candidates[i];
      const made = makes[node];
      const stays = -made >>> 31;
      candidates[kept] = node;
      kept = (kept + stays) | 0;
      isCandidate[node] = stays;
      const threshold = thresholds[cellOf(side, made, (made - force[node]) | 0)];
      selected[selectedCount] = node;
      selectedCount = (selectedCount + (((draw(key, node) - threshold) >>> 31) & isZero(driveState[node]))) | 0;
    }
    for (let i = 0; i < selectedCount; i++) this.drive(selected[i]);
    landscape.candidateCount = kept;
    this.untilSample = this.machine.period;
    return candidateCount + (table.background ? this.sampleBackground(table.background, key) : 0);
  }

  private sampleBackground(background: Background, key: number): number {
    const { makes, force } = this.landscape;
    const { nodeCount } = this.machine.network;
    let ticks = nodeCount >> 8;
    for (
      let node = nextHit(background, key, 0, nodeCount);
      node <= nodeCount;
      node = nextHit(background, key, node, nodeCount)
    ) {
      if (makes[node] === 0 && accepts(background, key, node, -force[node] | 0)) this.drive(node);
      ticks += TICKS_AN_EVENT;
    }
    return ticks;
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
    const { landscape, gap, driveState, crossed } = this;
    const { movers, moverCount, force, wakeAbove } = landscape;
    const stride = leap * this.machine.drift;
    let kept = 0;
    let crossedCount = 0;
    for (let i = 0; i < moverCount; i++) {
      const node = movers[i];
      if (driveState[node] !== FREE) continue;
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
    const { landscape, gap, driveState, driven, holdLeft, drivenCount } = this;
    const { retention } = this.machine;
    let kept = 0;
    for (let i = 0; i < drivenCount; i++) {
      const node = driven[i];
      const leaving = driveState[node] === LEAVING;
      let distance = leaving ? RAIL - gap[node] : gap[node];
      for (let step = 0; step < leap && distance > 0; step++) distance = decayed(distance, retention);
      gap[node] = Math.min(distance, RAIL - distance);
      if (leaving && distance < THRESHOLD) {
        driveState[node] = ARRIVING;
        this.leavingCount--;
        this.heuristicFlips++;
        this.crossed[this.crossedCount++] = node;
      }
      if (holdLeft[i] > leap) {
        driven[kept] = node;
        holdLeft[kept++] = holdLeft[i] - leap;
        continue;
      }
      if (driveState[node] === LEAVING) this.leavingCount--;
      driveState[node] = FREE;
      landscape.movers[landscape.moverCount++] = node;
    }
    this.drivenCount = kept;
  }
}
