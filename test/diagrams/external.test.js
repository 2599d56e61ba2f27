import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { afterEach, expect, test, vi } from 'vitest';
import { finishNow, Pacer } from '../../src/base/task.js';
import { ofClauses } from '../../src/diagrams/build.js';
import { Clock } from '../../src/diagrams/clock.js';
import { LevelFileWriter } from '../../src/diagrams/external/level-file.js';
import { sorted } from '../../src/diagrams/external/sort.js';
import { Spool } from '../../src/diagrams/external/spool.js';
import { Storage } from '../../src/diagrams/external/storage.js';
import { createDiagrams } from '../../src/diagrams/package.js';
import { DiagramLimitError } from '../../src/diagrams/types.js';
import { fs } from '../../src/node/builtins.js';
import { openTemporaryFile } from '../../src/node/temporary-file.js';
import { randomFormula } from '../support/formulas.js';
import { scratch } from '../support/system.js';
import { mockDisk, pairs } from './support.js';

const { folder } = scratch();

afterEach(() => {
  vi.unstubAllEnvs();
  vi.restoreAllMocks();
});

test('a spool of any size comes back sorted, whatever the memory', () => {
  const keys = fc.oneof(fc.nat(3), fc.nat(2 ** 31 - 1));
  const records = fc.array(fc.tuple(keys, keys, fc.integer()), { maxLength: 600, size: 'max' });
  const property = fc.property(records, fc.constantFrom(1, 5000, 1e6), (triples, bytes) => {
    const spool = new Spool(new Storage(bytes, new Clock(), mockDisk().open), 3);
    for (const triple of triples) spool.addTriple(...triple);
    const read = [];
    for (const cursor = finishNow(sorted(spool, 2)); cursor.hasRecord; cursor.advance())
      read.push([0, 1, 2].map((at) => cursor.field(at)));
    expect(read.every(([a, b], at) => at === 0 || (a - read[at - 1][0] || b - read[at - 1][1]) >= 0)).toBe(true);
    expect(read.map(String).sort()).toEqual(triples.map(String).sort());
  });
  fc.assert(property, { seed: 1, numRuns: 15 });
});

/** Builds the listed nodes again in other diagrams. */
function* rebuilt(target, { root, batches }) {
  const nodes = [undefined, target.true];
  const functionOf = (id) => (id < 0 ? target.not(nodes[-id]) : nodes[id]);
  for (const { variable, children } of batches)
    for (let at = 0; at < children.length; at += 2)
      nodes.push(yield* target.ite(target.variable(variable), functionOf(children[at]), functionOf(children[at + 1])));
  return functionOf(root);
}

function* products(diagrams, seed) {
  const clausesOf = (offset) =>
    randomFormula(22, 30, seed + offset).map((clause) => clause.map((l) => 2 * Math.abs(l) - (l > 0 ? 2 : 1)));
  const [f, g] = [yield* ofClauses(diagrams, clausesOf(0)), yield* ofClauses(diagrams, clausesOf(100))];
  const either = yield* diagrams.xor(f, g);
  return [either, yield* diagrams.andExists(either, f, { variables: [0, 5, 6, 11, 17, 21] })];
}

test.each([
  [1, 5000],
  [2, 40_000],
  [3, 200_000],
])('diagrams of thousands of nodes are the same in memory and in files (seed %i, %i bytes)', (seed, memory) => {
  const inMemory = createDiagrams({ variableCount: 22 });
  const inFiles = createDiagrams({ variableCount: 22, memory, openTemporaryFile: mockDisk().open });
  const expected = finishNow(products(inMemory, seed));
  for (const [at, f] of finishNow(products(inFiles, seed)).entries()) {
    const listing = finishNow(inFiles.list(f));
    expect(listing.nodeCount).toBe(finishNow(inMemory.nodeCount(expected[at])));
    expect(finishNow(inMemory.equal(finishNow(rebuilt(inMemory, listing)), expected[at]))).toBe(true);
    expect(finishNow(inFiles.count(f))).toBe(finishNow(inMemory.count(expected[at])));
  }
  expect(finishNow(inMemory.nodeCount(expected[0]))).toBeGreaterThan(2000);
  expect(inFiles.statistics.bytesWritten).toBeGreaterThan(0);
  expect(inMemory.statistics.externalOperations).toBe(0);
});

test('a small result returns to memory, and released files make room for others', () => {
  const disk = mockDisk();
  const diagrams = createDiagrams({ variableCount: 24, memory: 100_000, openTemporaryFile: disk.open });
  const variables = [...Array(11).keys()];
  const sizes = [0, 1, 2, 3].map(() => {
    const large = finishNow(pairs(diagrams, 12));
    const small = finishNow(diagrams.exists(large, { variables }));
    const { externalOperations } = diagrams.statistics;
    expect(finishNow(diagrams.count(finishNow(diagrams.and(small, diagrams.variable(0))), [0, 11, 23]))).toBe(3n);
    expect(diagrams.statistics.externalOperations).toBe(externalOperations);
    diagrams.release(large, small);
    return disk.size;
  });
  expect(sizes[0]).toBeGreaterThan(0);
  expect(sizes[3]).toBeLessThan(1.1 * sizes[0]);
});

test('without files, diagrams that are too large are refused, and the others stay usable', () => {
  const diagrams = createDiagrams({ variableCount: 40, memory: 2 ** 20 });
  const small = finishNow(pairs(diagrams, 5));
  expect(() => finishNow(pairs(diagrams, 20))).toThrow(DiagramLimitError);
  expect(finishNow(diagrams.count(small))).toBe(3n ** 5n * 2n ** 30n);
});

test('a disk that fills at any point gives its error, and never a wrong number', () => {
  const outcomes = new Set();
  for (let capacity = 0; capacity < 100_000; capacity += 5000) {
    const disk = mockDisk(capacity);
    const diagrams = createDiagrams({ variableCount: 18, memory: 8000, openTemporaryFile: disk.open });
    try {
      outcomes.add(finishNow(diagrams.count(finishNow(pairs(diagrams, 9)))));
    } catch (error) {
      outcomes.add(error.message);
      expect(() => finishNow(pairs(diagrams, 2))).toThrow('an earlier task');
    }
    diagrams.close();
    expect(disk.openFiles).toBe(0);
  }
  expect(outcomes).toEqual(new Set(['no space left on the device', 3n ** 9n]));
});

test.each([
  ['in memory', undefined],
  ['in files', 200_000],
])('a huge operation stops at an abort, %s', async (_, memory) => {
  const disk = mockDisk();
  const diagrams = createDiagrams({ variableCount: 56, memory, openTemporaryFile: disk.open });
  await expect(new Pacer(AbortSignal.timeout(100)).finish(pairs(diagrams, 28))).rejects.toThrow('timeout');
  diagrams.close();
  expect(disk.openFiles).toBe(0);
});

test('the temporary file has no name while it is in use', () => {
  vi.stubEnv('TMPDIR', folder);
  const diagrams = createDiagrams({ variableCount: 24, memory: 50_000, openTemporaryFile });
  expect(finishNow(diagrams.count(finishNow(pairs(diagrams, 12))))).toBe(3n ** 12n);
  expect(diagrams.statistics.bytesWritten).toBeGreaterThan(0);
  expect(readdirSync(folder)).toEqual([]);
  diagrams.close();
});

test('a missing folder and a full disk are explained', () => {
  const missing = join(folder, 'missing');
  vi.stubEnv('TMPDIR', missing);
  expect(openTemporaryFile).toThrow(`in ${missing}: no such file or directory; set TMPDIR`);
  vi.stubEnv('TMPDIR', folder);
  const file = openTemporaryFile();
  vi.spyOn(fs, 'writeSync')
    .mockReturnValueOnce(3)
    .mockImplementationOnce(() => {
      throw Object.assign(new Error('ENOSPC'), { code: 'ENOSPC', syscall: 'write' });
    });
  expect(() => file.write(new Uint8Array(8), 0)).toThrow(/cannot write .*: no space left on the device; set TMPDIR/);
  file.close();
});

test('an operation that makes no node, but has more results than the memory can remember, moves to files', () => {
  const d = createDiagrams({ variableCount: 61, memory: 110_000, openTemporaryFile: mockDisk().open });
  /** The literal holds, and the number of true variables among the even or the odd ones is a multiple of `modulus`. */
  function* multiple(parity, modulus, literal) {
    let sums = Array.from({ length: modulus }, (_, sum) => (sum === 0 ? d.literal(literal) : d.false));
    for (let variable = 58 + parity; variable >= 0; variable -= 2) {
      const below = sums;
      sums = [];
      for (const [sum, low] of below.entries())
        sums.push(yield* d.ite(d.variable(variable), below[(sum + 1) % modulus], low));
      d.release(...below);
    }
    return sums[0];
  }
  const [f, g] = [multiple(0, 17, 120), multiple(1, 19, 121)].map((task) => finishNow(d.scope(task)));
  expect(d.statistics.externalOperations).toBe(0);
  expect(finishNow(d.and(f, g)).isFalse).toBe(true);
  expect(d.statistics.externalOperations).toBe(1);
});

test('a file is refused before the edges of its nodes overflow', () => {
  const writer = new LevelFileWriter(new Storage(1 << 16, new Clock(), undefined));
  writer.nextNode = 2 ** 30 - 2;
  const edge = writer.add(0, 1);
  writer.endLayer(1);
  expect(edge).toBe(2 ** 31 - 4);
  writer.add(0, edge);
  expect(() => writer.endLayer(0)).toThrow(/more than 1073741822 nodes/);
});
