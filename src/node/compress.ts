// Packs a finished draft. Node has gzip; for xz there is no encoder but the program of that name.

import { SpinsatError } from '../base/errors.js';
import { fs } from './builtins.js';
import { findProgram } from './programs.js';

export type Compression = 'none' | 'gzip' | 'xz';

/** What a file's name asks for. */
export function compressionOfName(path: string): Compression | undefined {
  if (/\.(bz2|zst)$/.test(path))
    throw new SpinsatError(`cannot write ${path}: spinsat packs with gzip (.gz) and xz (.xz) only`);
  return path.endsWith('.gz') ? 'gzip' : path.endsWith('.xz') ? 'xz' : undefined;
}

export function requireCompressor(compression: Compression): void {
  if (compression === 'xz' && findProgram('xz', '.') === undefined)
    throw new SpinsatError('writing xz needs the program xz on PATH; gzip needs nothing');
}

async function runXz(from: string, to: string, signal: AbortSignal): Promise<void> {
  const { spawn } = process.getBuiltinModule('node:child_process');
  const files = [fs.openSync(from, 'r'), fs.openSync(to, 'w')];
  const child = spawn('xz', ['--compress', '--stdout', '--format=xz', '--check=crc64', '--threads=1'], {
    stdio: [...files, 'pipe'],
    signal,
  });
  for (const file of files) fs.closeSync(file);
  let complaint = '';
  child.stderr?.on('data', (text) => {
    complaint += text;
  });
  const status = await new Promise((resolve) => child.on('error', () => {}).on('close', resolve));
  signal.throwIfAborted();
  if (status !== 0) throw new SpinsatError(`xz failed: ${complaint.trim() || `exit code ${status}`}`);
}

/** Returns the path of the packed draft. */
export async function compressed(draft: string, compression: Compression, signal: AbortSignal): Promise<string> {
  if (compression === 'none') return draft;
  const packed = `${draft}.${compression}`;
  if (compression === 'xz') await runXz(draft, packed, signal);
  else {
    const { pipeline } = process.getBuiltinModule('node:stream/promises');
    const gzip = process.getBuiltinModule('node:zlib').createGzip({ chunkSize: 1 << 18 });
    await pipeline(fs.createReadStream(draft, { highWaterMark: 1 << 20 }), gzip, fs.createWriteStream(packed), {
      signal,
    }).catch((error) => {
      throw signal.aborted ? signal.reason : error;
    });
  }
  return packed;
}
