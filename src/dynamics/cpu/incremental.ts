import { RAIL, THRESHOLD } from '../circuit.js';
import { Integrator } from '../integrator.js';
import { type Machine, startVoltage } from '../machine.js';
import type { Counts } from '../replica.js';
import { Landscape } from './landscape.js';

/** What the integrators of the `cpu` back end share: voltages as gaps, over counts that follow each flip. */
export abstract class IncrementalIntegrator extends Integrator {
  readonly landscape: Landscape;
  /** The bits at `bestEnergy`. */
  readonly bestBits: Uint8Array;
  /** A node's distance from the rail of its present bit. It flips when this reaches the threshold. */
  protected readonly gap: Int32Array;
  /** The nodes that have crossed in the present step. */
  protected readonly crossed: Int32Array;

  constructor(machine: Machine) {
    super(machine);
    const length = machine.network.nodeCount + 1;
    this.landscape = new Landscape(machine.network);
    this.bestBits = new Uint8Array(length);
    this.gap = new Int32Array(length);
    this.crossed = new Int32Array(length);
  }

  start(replica: number): void {
    const { gap, landscape } = this;
    this.reset(replica);
    for (let node = 1; node < gap.length; node++) {
      const voltage = startVoltage(this.machine, this.key, node);
      landscape.bit[node] = voltage >= THRESHOLD ? 1 : 0;
      gap[node] = Math.min(voltage, RAIL - voltage);
    }
    landscape.recount(this.machine.weighting.base);
    this.settle();
  }

  voltageOf(node: number): number {
    return this.landscape.bit[node] ? RAIL - this.gap[node] : this.gap[node];
  }

  counts(): Counts {
    const { makes, force, bit } = this.landscape;
    const breaks = new Int32Array(makes.length);
    for (let node = 1; node < makes.length; node++) breaks[node] = makes[node] - force[node];
    return { makes: makes.slice(), breaks, bits: bit.slice() };
  }

  /** Follows the flips of a step. */
  protected settle(): void {
    const { energy, bit } = this.landscape;
    if (energy < this.bestEnergy) this.bestBits.set(bit);
    this.observe(energy);
  }
}
