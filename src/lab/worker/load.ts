import { finishNow } from '../../base/task.js';
import { BROWSER } from '../../browser/platform.js';
import { measureDegrees } from '../../cnf/degrees.js';
import { parseDimacsStream } from '../../cnf/dimacs.js';
import { FAMILIES } from '../../cnf/generate/families.js';
import { decompressed } from '../../cnf/unpack/decompress.js';
import { type Member, Suite } from '../../solve/suite.js';
import type { Loaded, Source } from '../protocol.js';
import { blobOf } from './texts.js';

/** Not every browser can iterate over a stream. */
async function* chunksOf(stream: ReadableStream<Uint8Array>): AsyncGenerator<Uint8Array> {
  const reader = stream.getReader();
  for (let next = await reader.read(); !next.done; next = await reader.read()) yield next.value;
}

async function* gunzip(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  const packed: Uint8Array[] = [];
  for await (const chunk of chunks) packed.push(chunk);
  yield* chunksOf(blobOf(packed).stream().pipeThrough(new DecompressionStream('gzip')));
}

async function find(source: Source): Promise<Omit<Loaded, 'degrees'>> {
  const warnings: string[] = [];
  if ('file' in source) {
    const { name } = source.file;
    const chunks = decompressed(chunksOf(source.file.stream()), name, gunzip);
    return {
      name,
      warnings,
      formula: await parseDimacsStream(chunks, { name, onWarning: (line) => warnings.push(line) }),
    };
  }
  const { family, options, seed, satisfiable } = source;
  const settings = { seed, satisfiable, count: 1, shuffle: false, timeout: undefined };
  const { value } = await new Suite(BROWSER, family, FAMILIES[family], options, settings).members(undefined, 1).next();
  const { fileName, formula, command, pieces }: Member = value;
  return { name: fileName, formula, warnings, generated: { command, text: blobOf(pieces) } };
}

export async function load(source: Source): Promise<Loaded> {
  const found = await find(source);
  return { ...found, degrees: finishNow(measureDegrees(found.formula)) };
}
