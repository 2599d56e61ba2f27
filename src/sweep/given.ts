// What a user wrote, in a plan or in flags, with the place that an error has to name.

import { quote, SpinsatError } from '../base/errors.js';
import { accept, type Option } from '../base/options.js';

export interface Given {
  readonly value: unknown;
  /** `--break-gain`, or `plan.yaml: solvers[2].breakGain`. */
  readonly label: string;
  /** What a path in it is relative to. */
  readonly folder: string;
}

export type Fields = Map<string, Given>;

const MOST_GRID_POINTS = 100_000;

export function refusal({ label }: Pick<Given, 'label'>, cause: string): SpinsatError {
  return new SpinsatError(`${label}: ${cause}`);
}

/** Runs `action`, and puts the place before any error that it throws for the user. */
export function within<Result>(place: Pick<Given, 'label'>, action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    throw error instanceof SpinsatError ? refusal(place, error.message) : error;
  }
}

/** A key may be written as its flag is: `break-gain` is `breakGain`. */
export function optionName(key: string): string {
  return key.replace(/-([a-z])/g, (_, letter: string) => letter.toUpperCase());
}

export function isMapping(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export function fieldsOf(given: Given, separator = '.'): Fields {
  if (!isMapping(given.value)) throw refusal(given, 'expected keys with values');
  const fields: Fields = new Map();
  const isFlag = given.label === '--command';
  for (const [key, value] of Object.entries(given.value)) {
    const field = {
      ...given,
      value,
      label: isFlag ? given.label : `${given.label}${separator}${key.replace(/\p{Cc}/gu, '?')}`,
    };
    if (fields.has(optionName(key))) throw refusal(field, 'it is given twice');
    if (value === null) throw refusal(field, 'it has no value');
    fields.set(optionName(key), field);
  }
  return fields;
}

/** Removes a field and gives it, so that what is left can be refused. */
export function take(fields: Fields, name: string): Given | undefined {
  const field = fields.get(name);
  fields.delete(name);
  return field;
}

export function refuseOthers(fields: Fields, known: readonly string[], owner: string): void {
  for (const [name, field] of fields) {
    if (known.includes(name)) continue;
    throw refusal(
      field,
      `${owner} has no ${quote(name)}; ${known.length > 0 ? `it has ${known.join(', ')}` : 'it has no options'}`,
    );
  }
}

/** The items of a list. A single value is a list of one. */
export function itemsOf(given: Given): Given[] {
  const { value, label } = given;
  if (!Array.isArray(value)) return [given];
  if (value.length === 0) throw refusal(given, 'the list is empty');
  return value.map((item, index) => ({
    ...given,
    value: item,
    label: label.startsWith('-') ? label : `${label}[${index}]`,
  }));
}

/** The items of a list, or of a text with commas. */
export function alternativesOf(given: Given): Given[] {
  if (typeof given.value !== 'string' || !given.value.includes(',')) return itemsOf(given);
  return given.value.split(',').map((part) => ({ ...given, value: part.trim() }));
}

export function textOf({ value, label }: Given): string {
  if (typeof value === 'string' && value.trim() !== '' && !value.includes('\0')) return value;
  throw new SpinsatError(`${label} must be text, not ${JSON.stringify(value)}`);
}

export function valueFor<Value>(option: Option<Value>, { value, label }: Given): Value {
  if (typeof value !== 'string') return accept(option, value, label);
  const isSwitch = option.argument === undefined && /^(true|false)$/.test(value);
  return accept(option, isSwitch ? value === 'true' : (option.fromText?.(value) ?? value), label);
}

/** Every choice of one value for each name. The last name varies fastest. */
export function grid<Value>(place: Given, axes: readonly (readonly [string, Value[]])[]): Record<string, Value>[] {
  if (axes.reduce((size, [, values]) => size * values.length, 1) > MOST_GRID_POINTS)
    throw refusal(place, `the grid has more than ${MOST_GRID_POINTS} points`);
  return axes.reduce<Record<string, Value>[]>(
    (points, [name, values]) => points.flatMap((point) => values.map((value) => ({ ...point, [name]: value }))),
    [{}],
  );
}
