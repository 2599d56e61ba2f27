import { createHash } from 'node:crypto';
import { fs } from '../node/builtins.js';
import { explained } from '../node/system-error.js';

const chunk = Buffer.allocUnsafe(1 << 20);

/** As `sha256sum` gives it. */
export function hashFile(path: string): string {
  const hash = createHash('sha256');
  try {
    const descriptor = fs.openSync(path, 'r');
    try {
      for (let length = fs.readSync(descriptor, chunk); length > 0; length = fs.readSync(descriptor, chunk))
        hash.update(chunk.subarray(0, length));
    } finally {
      fs.closeSync(descriptor);
    }
  } catch (error) {
    throw explained(error, `cannot read ${path}`);
  }
  return hash.digest('hex');
}

/** Stored results are found again by these, so what goes into one must not change between releases. */
export function identify(...parts: unknown[]): string {
  return createHash('sha256').update(JSON.stringify(parts)).digest('hex').slice(0, 20);
}
