// A driver that compiles the kernels wrongly gives plausible numbers and no error. So before any real work, the
// kernels run a small machine, and must end exactly where the CPU does.

import { type Formula, formulaOf } from '../../cnf/formula.js';
import { CpuIntegrator } from '../cpu/integrator.js';
import { buildMachine, PRESETS } from '../machine.js';
import { draw } from '../random.js';
import { countersOf } from '../replica.js';
import { Batch } from './batch.js';
import { type Device, GpuUnavailable } from './device.js';
import { type Kernels, LEAST_CAPACITY } from './kernels.js';

const NODES = LEAST_CAPACITY - 1;
const CLAUSES = 6 * NODES;
const REPLICAS = 2;
const STEPS = 300;
/** A hold that ends inside a period reaches every branch of the kernels. */
const SETTINGS = { ...PRESETS.paper, period: 7, hold: 10, seed: 1 };

/** Clauses of one to five literals. They are too many for a model, so the run goes on to its last step. */
function probeFormula(): Formula {
  const literal = (clause: number, place: number): number => {
    const bits = draw(clause, place);
    return (1 + ((bits >> 1) % NODES)) * (bits & 1 ? 1 : -1);
  };
  const clause = (index: number): number[] =>
    Array.from({ length: 1 + (index % 5) }, (_, place) => literal(index, place));
  return formulaOf(Array.from({ length: CLAUSES }, (_, index) => clause(index)));
}

export async function requireKnownAnswer(device: Device, kernels: Kernels): Promise<void> {
  const machine = buildMachine(probeFormula(), SETTINGS);
  const batch = await Batch.create(device, kernels, machine, REPLICAS);
  await batch.start(0, REPLICAS);
  for (let dispatches = 0; dispatches < STEPS && !batch.isOver(STEPS); dispatches++) await batch.advance(STEPS);
  const voltages = await batch.voltages([...batch.counters.keys()]);
  batch.destroy();

  const cpu = new CpuIntegrator(machine);
  for (let replica = 0; replica < REPLICAS; replica++) {
    cpu.start(replica);
    cpu.advance(STEPS, Number.POSITIVE_INFINITY);
    const expected = JSON.stringify([countersOf(cpu), ...cpu.voltages()]);
    if (JSON.stringify([countersOf(batch.counters[replica]), ...voltages[replica]]) !== expected) {
      throw new GpuUnavailable(`${device.description.name} failed the known-answer run; its driver may be faulty`);
    }
  }
}
