// Counts the models of a circuit by its BDD. The BDD is built gate by gate and has only the inputs as variables, so it is far
// smaller than one of the circuit's clauses. The variables are sifted as it grows.

import type { Statistics } from '../../base/engine.js';
import type { Task } from '../../base/task.js';
import { TICKS_PER_STEP } from '../../bdd/ticks.js';
import { depthFirstInputs } from '../../circuit/order.js';
import { ofCircuit } from '../../diagrams/build.js';
import { createDiagrams } from '../../diagrams/package.js';
import { DiagramLimitError, type Diagrams } from '../../diagrams/types.js';
import type { CircuitProblem } from '../dual/problem.js';
import { OutOfMemory } from '../problem.js';

export class CircuitDiagram {
  private diagrams: Diagrams | undefined;

  constructor(
    private readonly problem: CircuitProblem,
    private readonly memory: number,
  ) {}

  get work(): number {
    return TICKS_PER_STEP * (this.diagrams?.statistics.work ?? 0);
  }

  statistics(): Statistics {
    const { peakNodes = 0, reorderings = 0 } = this.diagrams?.statistics ?? {};
    return { peakNodes, reorderings };
  }

  /** The number of models over `shownCount` variables, which include the shown inputs. */
  *count(shownCount: number): Task<bigint> {
    const { circuit, root, isShown } = this.problem;
    // The inputs that the gates meet last are at the top, where adding one to a diagram leaves the rest as it is.
    const order = depthFirstInputs(circuit, root).reverse();
    try {
      const diagrams = createDiagrams({ variableCount: order.length, order, reorder: true, memory: this.memory });
      this.diagrams = diagrams;
      const [models] = yield* ofCircuit(diagrams, circuit, [root], (input) => diagrams.variable(input));
      const shown = order.filter((input) => isShown(input + 1));
      const projection = yield* diagrams.exists(models, { variables: order.filter((input) => !isShown(input + 1)) });
      return (yield* diagrams.count(projection, shown)) << BigInt(shownCount - shown.length);
    } catch (error) {
      throw error instanceof DiagramLimitError ? new OutOfMemory() : error;
    } finally {
      this.diagrams?.close();
    }
  }
}
