// Makes a script of bit vectors a formula that every job takes. Its models are checked on the terms as they were read, and
// printed in the script's names and sorts.

import { counted, SpinsatError } from '../base/errors.js';
import { Pacer, type Task } from '../base/task.js';
import { type Circuit, Kind } from '../circuit/circuit.js';
import { formulaOfCircuit } from '../circuit/source.js';
import type { Formula } from '../cnf/formula.js';
import { blast, circuitOfModel } from './blast/blaster.js';
import { substitutionFor } from './conjuncts.js';
import { type Model, Models } from './model.js';
import { ONE_MODEL } from './one-model.js';
import { printable, printValue } from './print.js';
import { modelInAnswer } from './read/answer.js';
import type { ScriptOptions } from './read/commands.js';
import { readScript, readText } from './read/input.js';
import { ArithmeticScript, type Script } from './script.js';
import { searchModel } from './search/search.js';
import { BOOL } from './sorts.js';

type Entry = [name: string, value: boolean | string];

const OPEN = '*';
const PARITY_SHARE = 0.75;

/** The digits of each constant, highest first. `digitOf` is given the number of a variable. */
function digitsOf({ constants }: Script, digitOf: (variable: number) => number | string): string[] {
  let last = 0;
  return constants.map(({ sort: { width } }) => {
    last += width;
    let digits = '';
    for (let variable = last; variable > last - width; variable--) digits += digitOf(variable);
    return digits;
  });
}

/** The values of the constants under an assignment to the variables of their bits. */
export function modelOf(script: Script, assignment: Uint8Array): Model {
  return digitsOf(script, (variable) => +(assignment[variable] === 1)).map((digits, at) =>
    script.constants[at].sort === BOOL ? digits === '1' : BigInt(`0b${digits}`),
  );
}

/** A constant with some open bits is a pattern such as #b01**. One whose bits are all open is left out. */
function cubeOf(script: Script, literals: readonly number[]): Entry[] {
  const values = new Map(literals.map((literal) => [Math.abs(literal), +(literal > 0)]));
  return digitsOf(script, (variable) => values.get(variable) ?? OPEN).flatMap((digits, at): Entry[] => {
    const { name, sort } = script.constants[at];
    if (!/\d/.test(digits)) return [];
    if (sort === BOOL) return [[name, digits === '1']];
    return [[name, digits.includes(OPEN) ? `#b${digits}` : printValue(BigInt(`0b${digits}`), sort)]];
  });
}

/** Such a circuit is left to the certifier's Gaussian elimination. An adder has only two XOR gates among three. */
function isParityCircuit({ kinds, nodeCount, inputs }: Circuit): boolean {
  let xors = 0;
  for (let node = 0; node < nodeCount; node++) if (kinds[node] === Kind.xor) xors++;
  return xors > PARITY_SHARE * (nodeCount - inputs.length);
}

/** If `needsOneModel`, the formula may have only one of the script's models. */
export function* formulaOfScript(script: Script, needsOneModel = false): Task<Formula> {
  if (script.isArithmetic) throw new ArithmeticScript(script);
  const models = new Models(script);
  try {
    const substitution = substitutionFor(script);
    const model = needsOneModel ? yield* searchModel(script, substitution) : undefined;
    const { circuit, root } = yield* model ? circuitOfModel(script, model) : blast(script, substitution);
    return formulaOfCircuit(circuit, root, {
      description: `${counted(script.constants.length, 'constant')} with ${counted(circuit.inputs.length, 'bit')}${model ? '' : ', bit-blasted'}`,
      solvedBy: model && 'word-search',
      suitsCdcl: !isParityCircuit(circuit),
      remarks: script.echoes.map((text) => `echo: ${printable(text)}`),
      fault: (assignment) => models.fault(modelOf(script, assignment)),
      values: (assignment) => models.values(modelOf(script, assignment)),
      requested: script.requests.length > 0 ? (assignment) => models.requested(modelOf(script, assignment)) : undefined,
      lines: (assignment) => models.lines(modelOf(script, assignment)),
      answerFault: async (chunks, name, signal) =>
        models.fault(await new Pacer(signal).finish(modelInAnswer(script, await readText(chunks, name, signal), name))),
      cube: (literals) => cubeOf(script, literals),
    });
  } catch (error) {
    throw error instanceof SpinsatError ? new SpinsatError(`${script.name}: ${error.message}`) : error;
  }
}

export async function readSmtFormula(
  chunks: AsyncIterable<Uint8Array>,
  options: ScriptOptions & { readonly [ONE_MODEL]?: boolean },
  signal?: AbortSignal,
): Promise<Formula> {
  const script = await readScript(chunks, options, signal);
  return new Pacer(signal).finish(formulaOfScript(script, options[ONE_MODEL]));
}
