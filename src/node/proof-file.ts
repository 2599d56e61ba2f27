// Engines write drafts into a folder beside the proof file, and the winner's is renamed into place. So the file is
// whole or untouched. A device or a pipe cannot be renamed over, and gets a copy of the draft.

import type { BigIntStats } from 'node:fs';
import { delay } from '../base/abort.js';
import { SpinsatError } from '../base/errors.js';
import { Pacer } from '../base/task.js';
import type { Formula } from '../cnf/formula.js';
import type { ByteSink } from '../proof/lrat-writer.js';
import type { ProofTarget } from '../solve/platform.js';
import { fs, paths } from './builtins.js';
import { sources } from './sources.js';
import { codeOf, explained } from './system-error.js';

const STANDARD_OUTPUT = 1;
const COPY_CHUNK = 1 << 20;
const RETRY_MS = 2;

function writing<Result>(what: string, action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    throw explained(error, `cannot write ${what}`);
  }
}

export function openDraft(path: string): ByteSink {
  const what = `the proof in ${paths.dirname(paths.dirname(path))}`;
  const descriptor = writing(what, () => fs.openSync(path, 'w'));
  return {
    write: (bytes) => writing(what, () => fs.writeFileSync(descriptor, bytes)),
    close: () => writing(what, () => fs.closeSync(descriptor)),
  };
}

function sameFile(a: BigIntStats | undefined, b: BigIntStats | undefined): boolean {
  return a !== undefined && b !== undefined && a.dev === b.dev && a.ino === b.ino;
}

/** Where a write to `path` would land. A link is followed even if its end does not exist yet. */
function resolveLinks(path: string): string {
  const real = paths.join(fs.realpathSync(paths.dirname(path)), paths.basename(path));
  const isLink = fs.lstatSync(real, { throwIfNoEntry: false })?.isSymbolicLink();
  return isLink ? resolveLinks(paths.resolve(paths.dirname(real), fs.readlinkSync(real))) : real;
}

/** Repeats an action on a pipe until the other end is ready for it. */
async function whenReady(action: () => number, signal: AbortSignal): Promise<number> {
  for (;;) {
    try {
      return action();
    } catch (error) {
      if (codeOf(error) !== 'EAGAIN' && codeOf(error) !== 'ENXIO') throw error;
      await delay(RETRY_MS, signal);
    }
  }
}

async function copyInto(target: number, draft: string, signal: AbortSignal): Promise<void> {
  const source = fs.openSync(draft, 'r');
  const chunk = new Uint8Array(COPY_CHUNK);
  const pacer = new Pacer(signal);
  try {
    for (let length = fs.readSync(source, chunk); length > 0; length = fs.readSync(source, chunk)) {
      for (let at = 0; at < length; ) at += await whenReady(() => fs.writeSync(target, chunk, at, length - at), signal);
      await pacer.breathe();
    }
  } finally {
    fs.closeSync(source);
  }
}

async function copyTo(path: string, draft: string, signal: AbortSignal): Promise<void> {
  const target = await whenReady(() => fs.openSync(path, fs.constants.O_WRONLY | fs.constants.O_NONBLOCK), signal);
  try {
    await copyInto(target, draft, signal);
  } finally {
    fs.closeSync(target);
  }
}

function prepareTarget(path: string, formula: Formula, what: string): ProofTarget {
  const existing = fs.statSync(path, { bigint: true, throwIfNoEntry: false });
  if (existing?.isDirectory() || path.endsWith(paths.sep))
    throw new SpinsatError(`cannot write ${what}: it is a directory`);
  if (existing?.isFile() && sameFile(existing, sources.get(formula.literals))) {
    throw new SpinsatError(`cannot write ${what}: it is the input; choose another file`);
  }
  const isOutput = sameFile(existing, fs.fstatSync(STANDARD_OUTPUT, { bigint: true }));
  if (existing && !isOutput) fs.accessSync(path, fs.constants.W_OK);
  const file = isOutput || (existing && !existing.isFile()) ? undefined : resolveLinks(path);
  const parent = file === undefined ? process.getBuiltinModule('node:os').tmpdir() : paths.dirname(file);
  const folder = fs.mkdtempSync(paths.join(parent, '.spinsat-'));
  return {
    draftStem: folder + paths.sep,
    async commit(draft, signal) {
      try {
        if (file !== undefined) fs.renameSync(draft, file);
        else await (isOutput ? copyInto(STANDARD_OUTPUT, draft, signal) : copyTo(path, draft, signal));
      } catch (error) {
        throw explained(error, `cannot write ${what}`);
      }
    },
    close: () => fs.rmSync(folder, { recursive: true, force: true }),
  };
}

export function proofTarget(path: string, formula: Formula): ProofTarget {
  const what = `the proof to ${path}`;
  return writing(what, () => prepareTarget(path, formula, what));
}
