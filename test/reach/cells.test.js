import fc from 'fast-check';
import { expect, test } from 'vitest';
import { TickBudget } from '../../src/base/budget.js';
import { finishNow } from '../../src/base/task.js';
import { CircuitBuilder } from '../../src/circuit/builder.js';
import { TRUE } from '../../src/circuit/circuit.js';
import { cellsOf } from '../../src/reach/sat/cells.js';
import { mappedCellsOf } from '../../src/reach/sat/cuts.js';

/** Each input as a truth table of 32 rows. */
const INPUTS = [0xaaaaaaaa, 0xcccccccc, 0xf0f0f0f0, 0xff00ff00, 0xffff0000];
const OPERATIONS = { and: (a, b) => a & b, xor: (a, b) => a ^ b, ite: (a, b, c) => (a & b) | (~a & c) };
const gates = fc.array(fc.tuple(fc.constantFrom('and', 'xor', 'ite'), fc.nat(), fc.nat(), fc.nat()), {
  minLength: 5,
  maxLength: 60,
  size: 'max',
});
const mapped = (system) => finishNow(mappedCellsOf(system, new TickBudget()));

function tableOf(cells, node) {
  if (cells[node] === undefined) return node === 0 ? 0 : INPUTS[node - 1] | 0;
  const leaves = cells[node].leaves.map((leaf) => tableOf(cells, leaf));
  let table = 0;
  for (let row = 0; row < 32; row++) {
    const bit = leaves.reduce((sum, leaf, at) => sum | (((leaf >>> row) & 1) << at), 0);
    table |= ((cells[node].table >> bit) & 1) << row;
  }
  return table;
}

test.each([
  ['joined', cellsOf],
  ['mapped', mapped],
])('%s cells compute what the gates do', (_name, cellsFor) =>
  fc.assert(
    fc.property(gates, (list) => {
      const builder = new CircuitBuilder();
      const made = INPUTS.map((table, at) => [builder.input(`i${at}`), table]);
      for (const [kind, ...picks] of list) {
        const operands = picks.map((pick) =>
          made[(pick >> 1) % made.length].map((x, at) => x ^ (at ? -(pick & 1) : pick & 1)),
        );
        made.push([
          builder[kind](...operands.map(([signal]) => signal)),
          OPERATIONS[kind](...operands.map(([, table]) => table)),
        ]);
      }
      const roots = made.slice(-4);
      const cells = cellsFor({
        circuit: builder.finish(),
        latches: roots.map(([next]) => ({ next })),
        bad: TRUE,
        constraint: TRUE,
      });
      for (const [signal, table] of roots) expect(tableOf(cells, signal >> 1) ^ -(signal & 1)).toBe(table | 0);
    }),
    { numRuns: 100 },
  ),
);

test('mapping takes a shared gate into the cells of its users', () => {
  const builder = new CircuitBuilder();
  const [a, b, c, d] = ['a', 'b', 'c', 'd'].map((name) => builder.input(name));
  const [bad, constraint] = [c, d].map((other) => builder.and(builder.and(a, b), other));
  const cells = mapped({ circuit: builder.finish(), latches: [], bad, constraint });
  expect(cells[bad >> 1].leaves.toSorted()).toEqual([a >> 1, b >> 1, c >> 1]);
});
