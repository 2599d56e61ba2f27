// The dense step of appendix A of the paper: every clause and every node, in every step, from nothing. It is the
// definition of the machine, and the other back ends are tested against it.

import { trueLiteral, variableOf } from '../cnf/literal.js';
import { decayed, RAIL, THRESHOLD } from './circuit.js';
import { thresholdFor } from './heuristic.js';
import type { Machine } from './machine.js';
import { draw, replicaKey, startVoltage, stepKey } from './random.js';
import type { Integrator } from './replica.js';

export class ReferenceIntegrator implements Integrator {
  steps = 0;
  heuristicFlips = 0;
  naturalFlips = 0;
  energy = 0;
  bestEnergy = 0;
  readonly makes: Int32Array;
  readonly breaks: Int32Array;
  private readonly voltage: Int32Array;
  private readonly bit: Uint8Array;
  private readonly target: Uint8Array;
  private readonly drivenUntil: Float64Array;
  private key = 0;

  constructor(private readonly machine: Machine) {
    const length = machine.network.nodeCount + 1;
    this.makes = new Int32Array(length);
    this.breaks = new Int32Array(length);
    this.voltage = new Int32Array(length);
    this.bit = new Uint8Array(length);
    this.target = new Uint8Array(length);
    this.drivenUntil = new Float64Array(length);
  }

  start(replica: number): void {
    this.key = replicaKey(this.machine.seed, replica);
    for (let node = 1; node < this.voltage.length; node++) this.voltage[node] = startVoltage(this.key, node);
    this.drivenUntil.fill(0);
    this.steps = this.heuristicFlips = this.naturalFlips = 0;
    this.measure();
    this.bestEnergy = this.energy;
  }

  advance(lastStep: number, ticks: number): number {
    let used = 0;
    while (this.energy > 0 && this.steps < lastStep && used < ticks) {
      if (this.steps % this.machine.period === 0) this.select();
      this.integrate();
      this.steps++;
      this.measure();
      this.bestEnergy = Math.min(this.bestEnergy, this.energy);
      used += this.machine.network.clauseCount + this.voltage.length;
    }
    return used;
  }

  voltages(): Int32Array {
    return this.voltage.slice();
  }

  /** Quantises the voltages, and counts. The paper's product J q is (1 - 2q) (makes - breaks) for each node. */
  private measure(): void {
    const { clauseCount, clauseStart, literals } = this.machine.network;
    const { voltage, bit, makes, breaks } = this;
    for (let node = 1; node < voltage.length; node++) bit[node] = voltage[node] >= THRESHOLD ? 1 : 0;
    makes.fill(0);
    breaks.fill(0);
    this.energy = 0;
    for (let clause = 0; clause < clauseCount; clause++) {
      let trueCount = 0;
      let trueNode = 0;
      for (let at = clauseStart[clause]; at < clauseStart[clause + 1]; at++) {
        const node = variableOf(literals[at]);
        if (literals[at] !== trueLiteral(node, bit[node])) continue;
        trueCount++;
        trueNode = node;
      }
      if (trueCount === 1) breaks[trueNode]++;
      if (trueCount > 0) continue;
      this.energy++;
      for (let at = clauseStart[clause]; at < clauseStart[clause + 1]; at++) makes[variableOf(literals[at])]++;
    }
  }

  /** The heuristic picks free nodes to drive toward the opposite rail. */
  private select(): void {
    const key = stepKey(this.key, this.steps);
    for (let node = 1; node < this.voltage.length; node++) {
      if (this.drivenUntil[node] > this.steps) continue;
      if (draw(key, node) >= thresholdFor(this.machine.table, this.makes[node], this.breaks[node])) continue;
      this.target[node] = 1 - this.bit[node];
      this.drivenUntil[node] = this.steps + this.machine.hold;
    }
  }

  /** One Euler step of all nodes together, limited to the rails. */
  private integrate(): void {
    const { drift, retention } = this.machine;
    const { voltage, bit } = this;
    for (let node = 1; node < voltage.length; node++) {
      const driven = this.drivenUntil[node] > this.steps;
      let next: number;
      if (!driven) next = voltage[node] + drift * (1 - 2 * bit[node]) * (this.makes[node] - this.breaks[node]);
      else if (this.target[node] === 1) next = RAIL - decayed(RAIL - voltage[node], retention);
      else next = decayed(voltage[node], retention);
      voltage[node] = Math.min(Math.max(next, 0), RAIL);

      if ((voltage[node] >= THRESHOLD ? 1 : 0) === bit[node]) continue;
      if (driven) this.heuristicFlips++;
      else this.naturalFlips++;
    }
  }
}
