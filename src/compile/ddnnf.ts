// Compiles to a decision-DNNF. The trace of a search that splits into components and caches them is such a graph (Huang
// and Darwiche), and so is a BDD. The methods of the model counter therefore do the work, with a graph for their values.
// They see only clauses, so for a circuit they take turns with a BDD that is built from its gates.

import type { Task } from '../base/task.js';
import { Turns } from '../base/turns.js';
import { TICKS_PER_STEP } from '../bdd/ticks.js';
import { circuitOf } from '../circuit/source.js';
import { Rng } from '../cnf/generate/rng.js';
import { ANY_MODEL, ModelGraph, NO_MODEL, type Vertex } from '../count/graph.js';
import { Portfolio, type PortfolioResult, type PortfolioSettings, SLICE } from '../count/portfolio.js';
import { OutOfMemory, unlessOutOfMemory } from '../count/problem.js';
import { createDiagrams } from '../diagrams/package.js';
import { DiagramLimitError, type NodeListing } from '../diagrams/types.js';
import { planOf } from './bdd.js';
import { copyOf, Models } from './models.js';
import type { Subject } from './subject.js';

const CHECKED_SAMPLES = 8;
/** The part of the memory that the BDD of a circuit may take. */
const BDD_MEMORY = 0.1;

interface Rooted {
  readonly graph: ModelGraph;
  readonly root: Vertex;
}

function* ofClauses(subject: Subject, settings: PortfolioSettings): Task<Rooted> {
  const { problem } = subject;
  const portfolio = new Portfolio<Vertex, ModelGraph>(problem, settings, () => new ModelGraph());
  const { algebra, value } = (yield* portfolio.run()) as PortfolioResult<Vertex, ModelGraph>;
  const graph = new ModelGraph();
  const root = yield* copyOf({ graph: algebra, root: value }, graph, (variable, high, low) =>
    graph.either(2 * subject.compiledVariable(problem.compaction.inputLiteral(variable)), high, low),
  );
  return { graph, root };
}

/** The graph has no negation, so it gets each node in both signs. The root reaches only those that it needs. */
function* ofListing({ nodeCount, root, batches }: NodeListing, numbers: readonly number[]): Task<Rooted> {
  const [graph, zero] = [new ModelGraph(), nodeCount + 1];
  const vertices = new Int32Array(2 * zero + 1).fill(NO_MODEL);
  vertices[zero + 1] = ANY_MODEL;
  for (const { variable, firstId, children } of batches) {
    for (let at = 0; at < children.length; at += 2) {
      for (const sign of [1, -1]) {
        const [high, low] = [vertices[zero + sign * children[at]], vertices[zero + sign * children[at + 1]]];
        vertices[zero + sign * (firstId + at / 2)] = graph.either(2 * numbers[variable], high, low);
      }
    }
    yield;
  }
  return { graph, root: vertices[zero + root] };
}

function* ofCircuit(subject: Subject, settings: PortfolioSettings): Task<Rooted> {
  const { order, numbers, build } = yield* planOf(subject, 'auto');
  const memory = BDD_MEMORY * settings.memory;
  const diagrams = createDiagrams({ variableCount: order.length, order, reorder: true, memory });
  function* ofGates(): Task<Rooted | undefined> {
    try {
      return yield* ofListing(yield* diagrams.list(yield* build(diagrams)), numbers);
    } catch (error) {
      if (error instanceof DiagramLimitError) return undefined;
      throw error;
    }
  }
  const turns = new Turns<'clauses' | 'gates', Rooted>();
  turns.start('clauses', {
    task: unlessOutOfMemory(ofClauses(subject, { ...settings, memory: settings.memory - memory })),
    position: (slices) => slices * SLICE,
  });
  turns.start('gates', { task: ofGates(), position: () => TICKS_PER_STEP * diagrams.statistics.work });
  const found = yield* turns.run();
  diagrams.close();
  if (found === undefined) throw new OutOfMemory();
  return found;
}

export function* compileDdnnf(subject: Subject, settings: PortfolioSettings): Task<Models> {
  const usesGates = settings.method === 'auto' && circuitOf(subject.formula) !== undefined;
  const { graph, root } = yield* (usesGates ? ofCircuit : ofClauses)(subject, settings);
  const models = yield* Models.of(graph, root, subject.variables, settings.memory);
  const rng = new Rng(1);
  for (let sample = 0; sample < CHECKED_SAMPLES && models.count > 0n; sample++) {
    subject.check(models.draw(rng).filter((literal) => literal > 0));
    yield;
  }
  return models;
}
