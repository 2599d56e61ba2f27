import type { Walker } from '../cdcl/rephase.js';
import { EventIntegrator } from '../dynamics/cpu/events.js';
import { buildMachine, PRESETS } from '../dynamics/machine.js';

/** The machine as CDCL's local search: it starts from the solver's phases, on the simplified formula. */
export function dynamicsWalker(seed: number): Walker {
  return (formula, start, replica) => {
    const integrator = new EventIntegrator(buildMachine(formula, { ...PRESETS.fast, start, seed }));
    integrator.start(replica);
    return {
      run: (ticks) => integrator.advance(Number.POSITIVE_INFINITY, ticks),
      get hasModel(): boolean {
        return integrator.energy === 0;
      },
      bestBits: integrator.bestBits,
    };
  };
}
