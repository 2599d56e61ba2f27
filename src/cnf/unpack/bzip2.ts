// The library's stream unpacks up to a megabyte of input in one go, which can take many seconds and cannot be
// interrupted. Its block decoder is driven from here instead, one block at a time.

import bitIterator from 'unbzip2-stream/lib/bit_iterator.js';
import bzip2 from 'unbzip2-stream/lib/bzip2.js';
import { joinBytes } from '../encoding.js';

const BLOCK_UNIT = 100_000;
/** The decoder cannot wait for input, so more than the largest packed block is kept ready. */
const LOOKAHEAD = 10 * BLOCK_UNIT;

export async function* bunzip2(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  const source = chunks[Symbol.asyncIterator]();
  const ready: Uint8Array[] = [];
  let received = 0;
  const fill = async (consumed: number): Promise<boolean> => {
    while (received - consumed < LOOKAHEAD) {
      const { done, value } = await source.next();
      if (done) break;
      if (value.length > 0) ready.push(value);
      received += value.length;
    }
    return received > consumed;
  };

  await fill(0);
  const bits = bitIterator(() => ready.shift());
  let output: Uint8Array = new Uint8Array(BLOCK_UNIT);
  let length = 0;
  const put = (byte: number): void => {
    if (length === output.length) output = joinBytes(output, output);
    output[length++] = byte;
  };
  try {
    while (await fill(bits.bytesRead)) {
      const work = new Int32Array(BLOCK_UNIT * bzip2.header(bits));
      for (let checksum: number | null = 0; checksum !== null; ) {
        await fill(bits.bytesRead);
        length = 0;
        checksum = bzip2.decompress(bits, put, work, work.length, checksum);
        yield new Uint8Array(output.subarray(0, length));
      }
    }
  } catch {
    throw new Error('it is damaged or cut short');
  }
}
