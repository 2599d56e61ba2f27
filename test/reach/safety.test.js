import fc from 'fast-check';
import { expect, test } from 'vitest';
import { TickBudget } from '../../src/base/budget.js';
import { finishNow } from '../../src/base/task.js';
import { parseAiger } from '../../src/circuit/aiger.js';
import { parseTransitionSystem, reach, unroll } from '../../src/circuits.js';
import { solve } from '../../src/index.js';
import { actionOrders } from '../../src/reach/bdd/order.js';
import { modelOf, questionsOf } from '../../src/reach/question.js';
import { counterexampleOf } from '../../src/reach/replay.js';
import { Correspondence } from '../../src/reach/sat/correspondence.js';
import { checkInvariant, proveByPdr } from '../../src/reach/sat/pdr.js';
import { Knowledge } from '../../src/reach/verdict.js';
import {
  aigerOf,
  bnetOf,
  circuits,
  distancesIn,
  graphOfCircuit,
  graphOfNet,
  graphOfNetwork,
  nets,
  networks,
  pnmlOf,
  range,
  stepOfCircuit,
} from '../support/transition-systems.js';

const runs = { numRuns: Number(process.env.RUNS ?? 40) };
const bytesOf = (text) => new TextEncoder().encode(text);
const least = (numbers) => (numbers.length > 0 ? Math.min(...numbers) : undefined);
const maskOf = (bits) => Number.parseInt([...`${bits}0`].reverse().join(''), 2);

function depthOf(circuit) {
  const graph = graphOfCircuit(circuit);
  const isBad = ([state]) => graph.steps(state).some(({ holds }) => circuit.bad.some(holds));
  return least([...distancesIn(graph)].filter(isBad).map(([, distance]) => distance));
}

function countsOf(graph) {
  const states = [...distancesIn(graph).keys()];
  return { states: BigInt(states.length), deadlocks: BigInt(states.filter(graph.isDeadlock).length) };
}

function safetyOf(text) {
  const model = modelOf(parseAiger(bytesOf(text)), {});
  return { model, question: questionsOf(model, {}, true)[0] };
}

function expectWitness(circuit, witness, depth) {
  const [status, label, first, ...rest] = witness.split('\n');
  expect([status, ...rest.slice(depth + 1)]).toEqual(['1', '.', '']);
  let step = { next: maskOf(first) };
  expect(graphOfCircuit(circuit).initial).toContain(step.next);
  for (const inputs of rest.slice(0, depth + 1)) {
    step = stepOfCircuit(circuit, step.next, maskOf(inputs));
    expect(inputs.length === circuit.inputs && circuit.constraints.every(step.holds)).toBe(true);
  }
  expect(step.holds(circuit.bad[Number(label.slice(1))])).toBe(true);
}

test.each(['auto', 'bdd', 'bmc', 'pdr'])('%s agrees with explicit search on circuits', (method) =>
  fc.assert(
    fc.asyncProperty(circuits, async (circuit) => {
      const [result, depth] = [await reach(parseAiger(bytesOf(aigerOf(circuit))), { method }), depthOf(circuit)];
      expect([result.status, result.depth]).toEqual([depth === undefined ? 'SAFE' : 'UNSAFE', depth]);
      if (depth !== undefined) expectWitness(circuit, result.witness, depth);
      else if (method === 'auto' || method === 'bdd') expect(result).toMatchObject(countsOf(graphOfCircuit(circuit)));
    }),
    runs,
  ),
);

test('property directed reachability decides alone', () =>
  fc.assert(
    fc.property(circuits, (circuit) => {
      const job = { system: safetyOf(aigerOf(circuit)).question.system, knowledge: new Knowledge(), certify: true };
      const isSafe = finishNow(proveByPdr(job, new TickBudget())) !== undefined;
      expect([isSafe, !job.knowledge.isViolated]).toEqual(Array(2).fill(depthOf(circuit) === undefined));
    }),
    runs,
  ));

test('merging equal signals keeps the states, the deadlocks and the depth', () =>
  fc.assert(
    fc.asyncProperty(circuits, fc.constantFrom(1, 2), async (circuit, k) => {
      const { system } = safetyOf(aigerOf(circuit)).question;
      const merged = finishNow(new Correspondence(system, new TickBudget(), { certify: true, seed: 1 }).reduced(k));
      const constraints = [{ name: 'c', signal: merged.constraint }];
      const input = { ...merged, outputs: [], bad: [], constraints, justice: [], fairness: [] };
      expect(await reach(input)).toMatchObject(countsOf(graphOfCircuit(circuit)));
      const { depth } = await reach({ ...input, bad: [{ name: 'b', signal: merged.bad }] }, { method: 'bdd' });
      expect(depth).toBe(depthOf(circuit));
    }),
    runs,
  ));

/** Two counters that count together. The bad state is the first one's last value, or else that their top bits differ. */
function twinCounters(width, isDeep) {
  const gates = [];
  const and = (a, b) => 2 * (2 * width + gates.push([a, b]));
  const xor = (a, b) => and(and(a, b) ^ 1, and(a ^ 1, b ^ 1) ^ 1);
  const counter = (first) => {
    let carry = 1;
    const nexts = range(width).map((at) => {
      const next = xor(first + 2 * at, carry);
      carry = and(first + 2 * at, carry);
      return [next, 0];
    });
    return { nexts, carry };
  };
  const [one, other] = [counter(2), counter(2 + 2 * width)];
  const bad = [isDeep ? one.carry : xor(2 * width, 4 * width)];
  const latches = [...one.nexts, ...other.nexts];
  return parseAiger(bytesOf(aigerOf({ inputs: 0, latches, gates, bad, constraints: [], justice: [], fairness: [] })));
}

test('two wide counters are proved equal, although simulation never sees their top bits move', async () => {
  const result = await reach(twinCounters(24, false), { method: 'bmc', timeout: 60 });
  expect(result).toMatchObject({ status: 'SAFE', unchecked: [] });
  expect(result.checked).toContain('the equivalences of the merged signals, by LRAT proofs');
});

test('a deep counterexample is found, and a limit gives the bound', async () => {
  expect(await reach(twinCounters(7, true))).toMatchObject({ status: 'UNSAFE', depth: 127 });
  const bounded = await reach(twinCounters(7, true), { method: 'bmc', maxDepth: 9, certify: false });
  expect(bounded).toMatchObject({ status: 'UNKNOWN', reason: 'depth', bound: 9, checked: [], witness: '2\nb0\n.\n' });
  expect(await reach(twinCounters(40, true), { timeout: 0.05 })).toMatchObject({
    status: 'UNKNOWN',
    reason: 'timeout',
  });
});

test('a wrong counterexample and a wrong invariant are rejected', () => {
  // The latch takes the input's value, and is bad.
  const { model, question } = safetyOf('aag 2 1 1 1 0\n2\n4 2\n4\n');
  const path = (first) => [Uint8Array.of(first, 1), Uint8Array.of(0, 1)];
  expect(counterexampleOf(model, question, path(1), 'bmc')).toMatchObject({ depth: 1, witness: '1\nb0\n0\n1\n0\n.\n' });
  expect(() => counterexampleOf(model, question, path(0), 'bmc')).toThrow('does not violate');
  const check = (cubes) => () => finishNow(checkInvariant(question.system, cubes, new TickBudget()));
  expect(check([])).toThrow('has a bad state');
  expect(check([[4]])).toThrow('not inductive');
  expect(check([[4], [5]])).toThrow('excludes an initial state');
});

test('an unrolling has a model just if there is a counterexample that short', () =>
  fc.assert(
    fc.asyncProperty(circuits, fc.nat(2), async (circuit, depth) => {
      const { status } = await solve(unroll(parseAiger(bytesOf(aigerOf(circuit))), depth), {
        engine: 'cdcl',
        threads: 1,
      });
      expect(status).toBe(depthOf(circuit) <= depth ? 'SAT' : 'UNSAT');
    }),
    runs,
  ));

async function expectDeadlockDepth(system, graph, options) {
  const depth = least([...distancesIn(graph)].filter(([state]) => graph.isDeadlock(state)).map(([, steps]) => steps));
  for (const question of [{ method: 'bmc' }, { method: 'bdd', ctl: 'AG !deadlock' }]) {
    const result = await reach(system, { ...options, ...question });
    expect([result.status, result.depth]).toEqual([depth === undefined ? 'SAFE' : 'UNSAFE', depth]);
    const masks = (result.trace ?? []).map(({ state }) =>
      state.reduce((mask, name) => mask | (1 << graph.names.indexOf(name)), 0),
    );
    for (const [step, mask] of masks.entries())
      expect(step === 0 ? graph.initial : graph.steps(masks[step - 1]).map(({ next }) => next)).toContain(mask);
  }
}

test('networks agree with explicit search', () =>
  fc.assert(
    fc.asyncProperty(networks, fc.constantFrom('asynchronous', 'synchronous'), async (rules, update) => {
      const [system, graph] = [await parseTransitionSystem(bnetOf(rules)), graphOfNetwork(rules, update)];
      const fixedPoints = BigInt(range(2 ** rules.length).filter(graph.isDeadlock).length);
      expect(await reach(system, { update })).toMatchObject({ status: 'EXPLORED', ...countsOf(graph), fixedPoints });
      await expectDeadlockDepth(system, graph, { update });
    }),
    runs,
  ));

test('nets agree with explicit search, and those that are not 1-safe are refused', () =>
  fc.assert(
    fc.asyncProperty(nets, async (net) => {
      const [system, graph] = [await parseTransitionSystem(pnmlOf(net)), graphOfNet(net)];
      if ([...distancesIn(graph).keys()].some(graph.overflows)) {
        for (const options of [{}, { ltl: 'G F true' }, { ltl: 'G true', method: 'pdr' }, { ctl: 'EF p0' }])
          await expect(reach(system, options)).rejects.toThrow(/not 1-safe.*transition "t\d".*place "p\d"/);
        return;
      }
      expect(await reach(system)).toMatchObject({ status: 'EXPLORED', ...countsOf(graph) });
      await expectDeadlockDepth(system, graph, {});
    }),
    runs,
  ));

test('a count is right under a very small limit of memory', { tags: 'slow' }, async () => {
  const width = 9;
  const latches = range(2 * width).map((at) => [2 + 2 * (at % width), 0]);
  const circuit = { inputs: width, latches, gates: [], bad: [], constraints: [], justice: [], fairness: [] };
  const result = await reach(parseAiger(bytesOf(aigerOf(circuit))), { memory: '64KB' });
  expect(result).toMatchObject({ status: 'EXPLORED', states: 2n ** BigInt(width) });
});

test('the search for an order of the variables pauses in each round, so that a timeout can end it', async () => {
  const size = 200;
  const rules = range(size).map((at) => `v${at}, v${(at + 1) % size} & !v${(at * 37) % size}`);
  const model = modelOf(await parseTransitionSystem(rules.join('\n')), {});
  // FORCE makes at least five rounds from each of its two starts.
  expect([...actionOrders(model, model.actions)].length).toBeGreaterThanOrEqual(10);
  for (const order of finishNow(actionOrders(model, model.actions)))
    expect(order.toSorted((a, b) => a - b)).toEqual(range(size));
});
