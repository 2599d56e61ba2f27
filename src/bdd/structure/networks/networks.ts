// Recovers "at most k of n" from totalizers (Bailleux and Boufkhad), sorting networks (Batcher; Parberry; Eén and
// Sörensson) and cardinality networks (Asín, Nieuwenhuis, Oliveras and Rodríguez-Carbonell), and from mixtures of them.
// All are called networks here. Each is a monotone circuit that counts in unary, so no step needs to know which it is:
//
//     comparators.ts   finds the gates that all of them have
//     regions.ts       collects the clauses and the inputs of each network around those gates
//     cuts.ts          separates networks that have been collected as one
//     signs.ts         guesses which literals of the inputs are counted
//     circuit.ts       gives each clause its direction
//     proof.ts         confirms and proves the bound, but only if a refutation needs it
//
// The bound is guessed here, by making the inputs true one after another until the circuit meets a conflict.

import type { TickBudget } from '../../../base/budget.js';
import type { Task } from '../../../base/task.js';
import { Rng } from '../../../cnf/generate/rng.js';
import { type Literal, negated, type Variable, variableOf } from '../../../cnf/literal.js';
import { atMost } from '../../linear/linear.js';
import type { Premise } from '../../linear/summation.js';
import { type ClauseTable, PART_OF_CARDINALITY } from '../clause-table.js';
import { CONFLICT, type Rule, Wiring } from './circuit.js';
import type { Comparator } from './comparators.js';
import { findCuts } from './cuts.js';
import { NetworkProof } from './proof.js';
import { findRegions, READINGS, type Region } from './regions.js';
import { countedLiterals } from './signs.js';

/** The bound must be the same for several orders of the inputs. There are enough for each input to be among the first. */
const ORDERS = { least: 4, most: 24 } as const;
/** Unrelated clauses can form a network this small by accident, so its clauses stay available to the other searches. */
const MAX_ACCIDENTAL_CLAUSES = 12;

/** The number of `inputs` that can be made true, in this order, before the next one causes a conflict. */
function countUntilConflict(rules: readonly Rule[], inputs: readonly Literal[]): number {
  const times = new Map(inputs.map((input, time) => [input, time]));
  for (const { body, head } of rules) {
    let time = -1;
    for (const wire of body) time = Math.max(time, times.get(wire) ?? inputs.length);
    if (time < (times.get(head) ?? inputs.length)) times.set(head, time);
  }
  return times.get(CONFLICT) ?? inputs.length;
}

function* guessBound(rules: readonly Rule[], inputs: readonly Literal[], budget: TickBudget): Task<number | undefined> {
  const bound = countUntilConflict(rules, inputs);
  // A bound of n - 1 says no more than a clause, and ordinary gates often imply one.
  if (bound < 0 || bound >= inputs.length - 1) return undefined;
  const rng = new Rng(1);
  const rounds = Math.min(ORDERS.least + inputs.length / (bound + 1), ORDERS.most);
  let order = inputs;
  for (let round = 0; round < rounds; round++) {
    if (round < ORDERS.least) order = Array.from(rng.permutation(inputs.length), (index) => inputs[index]);
    else order = [...order.slice(bound + 1), ...order.slice(0, bound + 1)];
    if (countUntilConflict(rules, order) !== bound) return undefined;
    if (budget.spend(10 * (rules.length + inputs.length))) yield;
  }
  return bound;
}

function* premisesOf(table: ClauseTable, region: Region): Task<Premise[]> {
  const clauses = region.clauses.map((index) => ({ index, literals: table.literalsOf(index) }));
  const wiring = new Wiring(clauses, table.budget);
  const premises: Premise[] = [];
  for (const counted of countedLiterals(region, (literal) => wiring.occurs(literal))) {
    if (!counted.every((input) => wiring.occurs(negated(input)))) continue;
    const rules = yield* wiring.circuitFrom(counted);
    // An input that nothing would make true, such as a constant that pads the network, only makes the BDDs larger.
    const inputs = counted.filter((input) => region.isNeeded(input));
    const bound = yield* guessBound(rules, inputs, table.budget);
    if (bound === undefined) continue;
    const linear = atMost(inputs, bound);
    const proof = new NetworkProof(rules, inputs, bound, linear);
    const isInput = new Set(inputs);
    const wires = [...new Set(rules.flatMap(({ body }) => body))];
    premises.push({
      linear,
      auxiliaries: wires.filter((wire) => !isInput.has(wire)).map(variableOf),
      sequence: wires.filter((wire) => isInput.has(wire)).map(variableOf),
      trust: (manager) => proof.trust(manager),
    });
  }
  return premises;
}

class NetworkSearch {
  readonly premises: Premise[] = [];
  /** For each OR output in a network that has been found: the number of that network's inputs. */
  private readonly sizes = new Map<Variable, number>();
  private readonly tried = new Set<string>();

  constructor(private readonly table: ClauseTable) {}

  hasFound({ or }: Comparator): boolean {
    return this.sizes.has(variableOf(or));
  }

  /** Looks at the regions that are new and may give more than is known. Returns those that are no network. */
  *recover(regions: readonly Region[]): Task<Region[]> {
    const { table, sizes, tried } = this;
    const failed: Region[] = [];
    for (const region of regions) {
      const { clauses, inputs } = region;
      const key = `${clauses[0]} ${clauses.length}`;
      const outputs = region.comparators.map(({ or }) => variableOf(or));
      if (tried.has(key) || outputs.some((output) => (sizes.get(output) ?? 0) >= inputs.length)) continue;
      tried.add(key);
      const found = yield* premisesOf(table, region);
      this.premises.push(...found);
      if (found.length === 0) failed.push(region);
      else for (const output of outputs) sizes.set(output, inputs.length);
      if (found.length > 0 && clauses.length > MAX_ACCIDENTAL_CLAUSES)
        for (const clause of clauses) table.partOf[clause] = PART_OF_CARDINALITY;
    }
    return failed;
  }
}

export function* findNetworks(table: ClauseTable, comparators: readonly Comparator[]): Task<Premise[]> {
  const search = new NetworkSearch(table);
  for (const reading of READINGS) {
    if (comparators.every((comparator) => search.hasFound(comparator))) break;
    const failed = yield* search.recover(yield* findRegions(table, comparators, [], reading));
    if (reading !== READINGS[0]) continue;
    const cuts: Variable[] = [];
    for (const region of failed) for (const cut of yield* findCuts(table, region)) cuts.push(cut);
    if (cuts.length > 0) yield* search.recover(yield* findRegions(table, comparators, cuts, reading));
  }
  return search.premises;
}
