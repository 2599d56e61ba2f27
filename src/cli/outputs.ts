import { SpinsatError } from '../base/errors.js';
import type { Formula } from '../cnf/formula.js';
import { fs, paths } from '../node/builtins.js';
import { OutputFile, resolveLinks } from '../node/output-file.js';

function identityOf(path: string): string {
  return fs.existsSync(paths.dirname(path)) ? resolveLinks(path) : paths.resolve(path);
}

/** The files that one command writes. No two may be the same, and no draft outlives the command. */
export class Outputs {
  private readonly files: OutputFile[] = [];
  private readonly claimed = new Map<string, string>();

  /** Marks a path as taken by something else. */
  reserve(path: string | undefined, content: string): void {
    if (path === undefined || fs.statSync(path, { throwIfNoEntry: false })?.isFile() === false) return;
    const other = this.claimed.get(identityOf(path));
    if (other !== undefined)
      throw new SpinsatError(`cannot write ${content} to ${path}: it is ${other}; choose another file`);
    this.claimed.set(identityOf(path), content);
  }

  claim(path: string | undefined, content: string, input: Formula): OutputFile | undefined {
    if (path === undefined) return undefined;
    const file = new OutputFile(path, content, input);
    this.files.push(file);
    this.reserve(path, content);
    return file;
  }

  static async during<Result>(work: (outputs: Outputs) => Promise<Result>): Promise<Result> {
    const outputs = new Outputs();
    try {
      return await work(outputs);
    } finally {
      for (const file of outputs.files) file.close();
    }
  }
}
