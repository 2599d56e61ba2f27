// Names for the setups and the sets of formulas: as short as tells them apart.

import { groupBy } from '../base/groups.js';
import { quantity } from '../base/quantity.js';
import type { RunRecord, Values } from './record.js';
import type { FormulaSet, Subject } from './study.js';

const MOST_SIZES = 12;
const DEFAULT = 'default';
const { compare } = new Intl.Collator('en', { numeric: true });

/** Numbers and times by their size, and other values by their text. */
export function compareValues(a: Values[string], b: Values[string]): number {
  const [first, second] = [a, b].map((value) =>
    typeof value === 'number' ? value : quantity(String(value), 'seconds'),
  );
  return first - second || compare(String(a), String(b));
}

function settingsOf({ options, limits, command }: RunRecord): Values {
  const memory = limits.memoryBytes === null ? 'none' : `${Math.round(limits.memoryBytes / 2 ** 20)}MB`;
  return { ...options, '--timeout': limits.seconds, '--memory': memory, '--command': command ?? '' };
}

/** From one record of each setup. They come back in the order of the tables. */
export function labelsOf(samples: readonly RunRecord[]): { sample: RunRecord; label: string; varied: Values }[] {
  const solvers = [...groupBy(samples, ({ solver }) => solver)].sort(([a], [b]) => compare(a, b) || (a < b ? -1 : 1));
  return solvers.flatMap(([solver, group]) => {
    const settings = group.map(settingsOf);
    const names = [...new Set(settings.flatMap(Object.keys))].filter((name) =>
      settings.some((one) => one[name] !== settings[0][name]),
    );
    const labelled = group.map((sample, index) => {
      const values = names.map((name) => [name.replace(/^--/, ''), settings[index][name] ?? DEFAULT] as const);
      const words = values.filter(([, value]) => value !== DEFAULT).map(([name, value]) => `${name}=${value}`);
      return { sample, values, label: [solver, ...words].join(' '), varied: Object.fromEntries(values) };
    });
    labelled.sort((a, b) => a.values.reduce((order, [, value], i) => order || compareValues(value, b.values[i][1]), 0));
    // A user's heuristic that was edited has the same name and options.
    return [...groupBy(labelled, ({ label }) => label).values()].flatMap((same) =>
      same.length === 1
        ? same
        : same.map((one) => ({ ...one, label: `${one.label} (${one.sample.setup.slice(0, 6)})` })),
    );
  });
}

/** A family is split by size if it has a few sizes with several formulas each, as generated ones do. */
export function setsOf(formulas: readonly Subject[]): FormulaSet[] {
  const families = [...groupBy(formulas, ({ family }) => family)];
  // The collator would put beta=2.75 after beta=2.5 only by luck, as it reads 75 and 5 as whole numbers.
  const padded = (name: string): string => name.replace(/\d+(\.\d+)?/g, (number) => Number(number).toFixed(6));
  families.sort(([a], [b]) => compare(padded(a), padded(b)));
  return families.flatMap(([name, members]) => {
    const sizes = [...groupBy(members, ({ variables }) => variables)].sort(([a], [b]) => a - b);
    if (sizes.length === 1 || sizes.length > MOST_SIZES || sizes.some(([, { length }]) => length < 2))
      return { name, formulas: members };
    return sizes.map(([size, ofSize]) => ({ name: `${name} n=${size}`, formulas: ofSize }));
  });
}
