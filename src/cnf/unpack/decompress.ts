// Compression is known by content, never by a file's name. A decoder is loaded only when its format turns up.

import { messageOf, SpinsatError } from '../../base/errors.js';
import { joinBytes, NO_BYTES } from '../encoding.js';

type Chunks = AsyncIterable<Uint8Array>;
/** Each platform has its own. */
export type Gunzip = (chunks: Chunks) => Chunks;

interface Format {
  readonly name: string;
  readonly magic: readonly number[];
  /** Absent for formats that are known only so that the error can name them. */
  readonly decode?: (chunks: Chunks, gunzip: Gunzip) => Chunks | Promise<Chunks>;
}

const FORMATS: readonly Format[] = [
  { name: 'gzip', magic: [0x1f, 0x8b], decode: (chunks, gunzip) => gunzip(chunks) },
  {
    name: 'xz',
    magic: [0xfd, 0x37, 0x7a, 0x58, 0x5a, 0],
    decode: async (chunks) => (await import('./xz.js')).unxz(chunks),
  },
  { name: 'bzip2', magic: [0x42, 0x5a, 0x68], decode: async (chunks) => (await import('./bzip2.js')).bunzip2(chunks) },
  { name: 'zstd', magic: [0x28, 0xb5, 0x2f, 0xfd] },
  { name: 'zip', magic: [0x50, 0x4b, 3, 4] },
  { name: '7z', magic: [0x37, 0x7a, 0xbc, 0xaf] },
  { name: 'lzma', magic: [0x5d, 0, 0] },
  { name: 'compress', magic: [0x1f, 0x9d] },
];
const LONGEST_MAGIC = 6;

export async function* decompressed(
  source: AsyncGenerator<Uint8Array>,
  name: string,
  gunzip: Gunzip,
): AsyncGenerator<Uint8Array> {
  let head = NO_BYTES;
  while (head.length < LONGEST_MAGIC) {
    const { done, value } = await source.next();
    if (done) break;
    head = joinBytes(head, value);
  }
  /** A failure to read is passed on as it is; anything else that a decoder throws is about the data. */
  let sourceFailure: { error: unknown } | undefined;
  async function* whole(): AsyncGenerator<Uint8Array> {
    yield head;
    try {
      for await (const chunk of source) yield chunk;
    } catch (error) {
      sourceFailure = { error };
      throw error;
    }
  }

  const format = FORMATS.find(({ magic }) => magic.every((byte, at) => head[at] === byte));
  try {
    if (format === undefined) yield* whole();
    else if (format.decode) yield* await format.decode(whole(), gunzip);
    else
      throw new SpinsatError(
        `${name}: this is ${format.name} data; unpack it first (gzip, xz and bzip2 are read as they are)`,
      );
  } catch (error) {
    if (sourceFailure) throw sourceFailure.error;
    if (format?.decode === undefined) throw error;
    throw new SpinsatError(`${name}: the ${format.name} data cannot be unpacked: ${messageOf(error)}`);
  } finally {
    // Not awaited: a decoder may have left a read pending, which ends only when the source has more.
    source.return(undefined).catch(() => {});
  }
}
