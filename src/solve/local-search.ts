// The local searches as engines of `solve`: their options, and how each is built.

import type { Engine } from '../base/engine.js';
import { SpinsatError } from '../base/errors.js';
import { type OptionTable, realNumber, wholeNumber } from '../base/options.js';
import type { Formula } from '../cnf/formula.js';
import { Rng } from '../cnf/generate/rng.js';
import { buildNetwork } from '../cnf/network.js';
import { Paws } from '../local-search/paws.js';
import { ProbSat } from '../local-search/probsat.js';
import { WalkSat } from '../local-search/walksat.js';
import type { LocalSearchName, LocalSearchSettings, SolveSettings } from './types.js';

const SEARCHES = { walksat: WalkSat, probsat: ProbSat, paws: Paws } as const;

/** The options that each search reads. */
export const SEARCH_OPTIONS_OF: Readonly<Record<LocalSearchName, readonly (keyof LocalSearchSettings)[]>> = {
  walksat: ['noise', 'maxFlips'],
  probsat: ['cb', 'eps', 'maxFlips'],
  paws: ['maxInc', 'pFlat', 'maxFlips'],
};

const about = (help: string): { help: string; fallback: undefined } => ({ help, fallback: undefined });

export const LOCAL_SEARCH_OPTIONS: OptionTable<LocalSearchSettings> = {
  maxFlips: wholeNumber(0, 2 ** 52, about('walksat, probsat, paws: give up after this many flips')),
  noise: realNumber(0, 1, about('walksat: the chance of a random move (default: 0.55 on 3-SAT)')),
  cb: realNumber(1, 100, about('probsat: how fast a chance falls with the breaks (default: 2.06 on 3-SAT)')),
  eps: realNumber(0.001, 100, about('probsat: what is added to the breaks on 3-SAT (default: 0.9)')),
  maxInc: wholeNumber(2, 1_000_000, about('paws: the rises of the weights between two falls (default: 10)')),
  pFlat: realNumber(0, 1, about('paws: the chance of a flat move (default: 0.15)')),
};

export function isLocalSearch(engine: string): engine is LocalSearchName {
  return Object.hasOwn(SEARCHES, engine);
}

/** An option that the engine does not read would leave the user thinking that it had an effect. */
export function refuseIdleSearchOptions(settings: SolveSettings): void {
  const read = isLocalSearch(settings.engine) ? SEARCH_OPTIONS_OF[settings.engine] : [];
  for (const [owner, names] of Object.entries(SEARCH_OPTIONS_OF)) {
    const idle = names.find((name) => settings[name] !== undefined && !read.includes(name));
    if (idle !== undefined) throw new SpinsatError(`${idle} has no effect without an engine such as ${owner}`);
  }
}

/** Just those, as plain data that can be sent to a thread. */
export function searchSettings({ maxFlips, noise, cb, eps, maxInc, pFlat }: LocalSearchSettings): LocalSearchSettings {
  return { maxFlips, noise, cb, eps, maxInc, pFlat };
}

/** Each `lane` takes another walk from the same seed. */
export function createLocalSearch(
  name: LocalSearchName,
  formula: Formula,
  settings: LocalSearchSettings,
  seed: number,
  lane: number,
): Engine {
  // The generators draw from `new Rng(seed)`, and a walk must not begin with a planted model.
  return new SEARCHES[name](buildNetwork(formula), new Rng(seed, 1 + lane), settings);
}
