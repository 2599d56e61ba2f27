// An xz file may be several streams in a row, as `cat` and parallel compressors make them. The decoder stops after
// one, so the input is cut where each stream starts and no stream is lost in silence.

import xz from 'xz-decompress';
import { messageOf } from '../../base/errors.js';
import { joinBytes, NO_BYTES } from '../encoding.js';

const MAGIC = Uint8Array.of(0xfd, 0x37, 0x7a, 0x58, 0x5a, 0);
const STREAM_START = Symbol('stream start');
/** The decoder's code for a checksum or filter that it does not have. */
const UNSUPPORTED = /error code 6\b/;

function findMagic(bytes: Uint8Array): number {
  let at = bytes.indexOf(MAGIC[0]);
  while (at >= 0 && MAGIC.some((byte, offset) => bytes[at + offset] !== byte)) at = bytes.indexOf(MAGIC[0], at + 1);
  return at;
}

async function* cutAtStreams(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array | typeof STREAM_START> {
  let rest = NO_BYTES;
  for await (const chunk of chunks) {
    rest = joinBytes(rest, chunk);
    for (;;) {
      const start = findMagic(rest);
      const sure = start >= 0 ? start : Math.max(0, rest.length - MAGIC.length + 1);
      if (sure > 0) yield rest.subarray(0, sure);
      rest = rest.subarray(sure);
      if (start < 0) break;
      yield STREAM_START;
      yield MAGIC;
      rest = rest.subarray(MAGIC.length);
    }
  }
  if (rest.length > 0) yield rest;
}

export async function* unxz(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  const pieces = cutAtStreams(chunks);
  let atStreamStart = (await pieces.next()).value === STREAM_START;
  const nextOfStream = async (): Promise<Uint8Array | undefined> => {
    if (atStreamStart) return undefined;
    const { value } = await pieces.next();
    atStreamStart = value === STREAM_START;
    return atStreamStart ? undefined : value;
  };
  const pull = async (controller: ReadableStreamDefaultController<Uint8Array>): Promise<void> => {
    const piece = await nextOfStream();
    if (piece === undefined) controller.close();
    else controller.enqueue(piece);
  };

  while (atStreamStart) {
    atStreamStart = false;
    try {
      yield* new xz.XzReadableStream(new ReadableStream({ pull }, { highWaterMark: 0 }));
    } catch (error) {
      throw new Error(
        UNSUPPORTED.test(messageOf(error))
          ? 'it uses SHA-256 or a filter that the decoder lacks; pipe it in through "xz -dc"'
          : 'it is damaged or cut short',
      );
    }
    for (let padding = await nextOfStream(); padding !== undefined; padding = await nextOfStream()) {
      if (padding.some((byte) => byte !== 0)) throw new Error('other data follows its end');
    }
  }
}
