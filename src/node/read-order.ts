import { errorAt, quote } from '../base/errors.js';
import { opensComment, Scanner } from '../cnf/scanner.js';
import { openInput } from './input.js';

/** Reads the variables of a BDD order, from the top down. The file may have comments, and end in a 0. */
export async function readOrder(path: string, variableCount: number, signal?: AbortSignal): Promise<number[]> {
  const { name, chunks } = openInput(path, signal);
  const variables = new Set<number>();
  let hasEnded = false;
  const scanner = new Scanner({
    integers(values, lines, count) {
      for (const [index, variable] of values.subarray(0, count).entries()) {
        if (hasEnded) throw errorAt(name, lines[index], 'the order goes on after a 0');
        if (variable < 0 || variable > variableCount)
          throw errorAt(name, lines[index], `${variable} is no variable of the formula, which has ${variableCount}`);
        if (variables.has(variable))
          throw errorAt(name, lines[index], `variable ${variable} stands twice in the order`);
        hasEnded = variable === 0;
        if (!hasEnded) variables.add(variable);
      }
    },
    word(text, line, opensLine) {
      if (opensComment(text, opensLine) || text.startsWith('#')) return true;
      throw errorAt(name, line, `expected the number of a variable but found ${quote(text)}`);
    },
  });
  for await (const chunk of chunks) scanner.push(chunk);
  scanner.end();
  if (variables.size === 0) throw errorAt(name, 1, 'the order names no variable');
  return [...variables];
}
