export function blobOf(pieces: Iterable<Uint8Array | string | Blob>): Blob {
  return new Blob([...pieces] as BlobPart[]);
}
