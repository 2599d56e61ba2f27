import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { decompressed } from '../../src/cnf/unpack/decompress.js';
import { readDimacs } from '../../src/index.js';
import { gunzip } from '../../src/node/input.js';
import { clausesOf, dimacs, randomFormula } from '../support/formulas.js';
import { run, scratch, skipWithout } from '../support/system.js';

const { folder, path, write } = scratch();
const TEXT = dimacs(randomFormula(5000, 20_000, 1));
const read = async (bytes) => dimacs(clausesOf(await readDimacs(write('named-wrongly.txt', bytes))));

describe.each(['gzip', 'xz', 'bzip2'])('%s', (format) => {
  const pack = (context, input) => {
    if (format === 'gzip') return gzipSync(input);
    skipWithout(context, format);
    return run(format, ['-1'], { input: Buffer.from(input), encoding: 'buffer' }).stdout;
  };

  test('is known by content', async (context) => {
    expect(await read(pack(context, TEXT))).toBe(TEXT);
  });

  test('may be several streams in a row, wherever chunks break', async (context) => {
    const parts = ['first ', '', 'second ', 'third'].map((part) => pack(context, part));
    for (const size of [1, 5, parts[0].length, 1000]) {
      const bytes = Buffer.concat(parts);
      const source = (async function* () {
        for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
      })();
      let text = '';
      for await (const chunk of decompressed(source, 'f', gunzip)) text += Buffer.from(chunk);
      expect(text).toBe('first second third');
    }
  });

  test('is refused if it is cut or damaged, even where the text looks whole', async (context) => {
    const packed = pack(context, TEXT);
    const message = new RegExp(`named-wrongly.txt: the ${format} data cannot be unpacked`);
    for (const length of [8, packed.length >> 1, packed.length - 2]) {
      await expect(read(packed.subarray(0, length))).rejects.toThrow(message);
    }
    await expect(read(packed.with(-3, packed.at(-3) ^ 0x55))).rejects.toThrow(message);
  });

  test('keeps the line of a fault in the text, and the decoder works again afterwards', async (context) => {
    await expect(read(pack(context, `c\nwhat\n${TEXT}`))).rejects.toThrow(/txt:2: /);
    expect(await read(pack(context, TEXT))).toBe(TEXT);
  });
});

test('a format that is not read is named', async () => {
  await expect(read(Buffer.from([0x28, 0xb5, 0x2f, 0xfd, 0, 0, 0]))).rejects.toThrow(/zstd data; unpack it first/);
});

test('a missing file and a folder are told apart', async () => {
  await expect(readDimacs(path('absent'))).rejects.toThrow(/cannot read .*absent: no such file/);
  await expect(readDimacs(folder)).rejects.toThrow(/it is a directory/);
});

test('a named pipe is read, and one that nobody writes to can be given up on', async (context) => {
  skipWithout(context, 'mkfifo');
  run('mkfifo', [path('pipe')]);
  await expect(readDimacs(path('pipe'), { signal: AbortSignal.timeout(20) })).rejects.toThrow(/timeout/);
  const reading = readDimacs(path('pipe'));
  await (await import('node:fs/promises')).writeFile(path('pipe'), TEXT);
  expect((await reading).clauseCount).toBe(20_000);
});
