// Importing one of Node's modules as ESM evaluates all its lazy exports, which for `fs` means streams and promises.
// That is a large part of the time that a small formula may take, so modules are fetched as they are, when needed.

export const fs = process.getBuiltinModule('node:fs');
export const paths = process.getBuiltinModule('node:path');
