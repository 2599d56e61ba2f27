// The machine as a solver on a CPU: one replica after another, each given more time than the one before.

import type { Engine, Statistics, Verdict } from '../base/engine.js';
import type { Model } from '../cnf/model.js';
import { CpuIntegrator } from './cpu/integrator.js';
import type { Machine } from './machine.js';
import { ReferenceIntegrator } from './reference.js';
import { bitsOf, type Integrator } from './replica.js';

export type CpuBackend = 'cpu' | 'reference';

export function createIntegrator(machine: Machine, backend: CpuBackend): Integrator {
  return backend === 'cpu' ? new CpuIntegrator(machine) : new ReferenceIntegrator(machine);
}

/** The replicas `first`, `first + stride`, and so on. Threads take different ones. */
export interface ReplicaSeries {
  readonly first: number;
  readonly stride: number;
}

export const NO_GROUND_STATE = {
  status: 'UNKNOWN',
  reason: 'the formula has an empty clause, and the dynamics cannot prove unsatisfiability',
} as const;

/** How long replica number `attempt` (from 0) of a search runs. Long enough to settle, and ever longer. */
export function patience({ network, period }: Machine, attempt: number): number {
  return 100 * period * (network.nodeCount + 10) * (attempt + 1);
}

export class DynamicsEngine implements Engine {
  work = 0;
  private readonly integrator: Integrator;
  private attempt = 0;
  private pastSteps = 0;
  private pastFlips = 0;
  private bestEnergy = Number.POSITIVE_INFINITY;

  /** `onBest` gets the bits of each new lowest energy. */
  constructor(
    private readonly machine: Machine,
    backend: CpuBackend,
    private readonly series: ReplicaSeries,
    private readonly onBest: (bits: Model) => void,
  ) {
    this.integrator = createIntegrator(machine, backend);
    this.integrator.start(series.first);
  }

  run(ticks: number): Verdict | undefined {
    const { integrator, machine } = this;
    if (integrator.steps >= patience(machine, this.attempt)) this.restart();
    this.work += integrator.advance(patience(machine, this.attempt), ticks);
    if (integrator.bestEnergy < this.bestEnergy) {
      this.bestEnergy = integrator.bestEnergy;
      this.onBest(integrator instanceof CpuIntegrator ? integrator.bestBits.slice() : bitsOf(integrator.voltages()));
    }
    if (integrator.energy === 0) return { status: 'SAT', model: bitsOf(integrator.voltages()) };
    return machine.network.hasEmptyClause ? NO_GROUND_STATE : undefined;
  }

  statistics(): Statistics {
    const { steps, heuristicFlips, naturalFlips } = this.integrator;
    return {
      replicas: this.attempt + 1,
      steps: this.pastSteps + steps,
      flips: this.pastFlips + heuristicFlips + naturalFlips,
      bestEnergy: this.bestEnergy,
    };
  }

  private restart(): void {
    const { steps, flips } = this.statistics();
    this.pastSteps = steps;
    this.pastFlips = flips;
    this.integrator.start(this.series.first + ++this.attempt * this.series.stride);
  }
}
