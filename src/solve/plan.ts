// Decides which engine runs on which thread.
//
// The dynamics go first, because they find the models of random formulas long before anything else does. On one thread
// all three engines then share the time. With more threads, the first soon leaves the dynamics to the others. Those have
// CDCL solvers of their own, which share clauses with the first. On a structured formula these solvers get nearly all
// the time once the dynamics stall. On a random one only the second thread has a solver, with a small share. A very large
// formula has memory for only one CDCL solver. On any large formula the first solver starts at once.
//
// CDCL can do nothing with a random formula of more than some hundreds of variables. The more a formula is of that kind,
// the more of the first CDCL solver's share goes to two helpers: survey propagation, which is best near the threshold,
// and the memcomputing system dmm, which is best on planted formulas. Their priorities then follow their progress.
//
// The look-ahead refutes random formulas far faster than CDCL does. It joins every thread with a small share, which its
// priority multiplies as far as it is closing its tree.
//
// A formula that is rich in XOR or cardinality constraints goes to CDCL first, wherever CDCL may use them as they are.
// So does bit-blasted arithmetic.

import { isMostlyCliques, isMostlyXors, xorFractionOf } from '../bdd/structure/sampling.js';
import type { Formula } from '../cnf/formula.js';
import { MOSTLY_RANDOM, randomnessOf } from '../cnf/randomness.js';
import { sourceOf } from '../cnf/source.js';
import { isLarge } from '../platform/runners.js';
import { solveProofFormat } from '../proof/formats.js';
import { suitsXlrup } from './engines/engine-type.js';
import { ENGINES } from './engines/list.js';
import type { EngineSlot } from './job.js';
import type { SolveSettings } from './types.js';

/** The first thread runs the dynamics for this many ticks after their head start, which is about a thread's start-up. */
const WHILE_THREADS_START = 8_000_000;
/** The certifier raises its share by its priority where it finds structure. */
const CERTIFIER_SHARE = 0.03;
/** This is enough for a parity or a simple counting argument. It is capped, as most such formulas have none. */
const CERTIFIER_HEAD_START = { aLiteral: 200, most: 10_000_000 } as const;
/** The gates of a circuit look like constraints too, and would hold the certifier's share high for a long time in vain. */
const CERTIFIER_PRIORITY_LIMIT = { after: 50_000_000, most: 5 } as const;
const DYNAMICS_HEAD_START = { aLiteral: 200, most: 3_000_000 } as const;
/** A formula is rich in constraints if this fraction of its clauses encodes lines, or seems to be XORs. */
const RICH_IN_CONSTRAINTS = { lines: 0.25, xors: 0.4 } as const;
const CDCL_HEAD_START = 50_000_000;
/** What the dynamics keep where CDCL goes first. On adders they stall at once. */
const DYNAMICS_SHARE = { constraints: 0.15, bitBlasted: 0.03 } as const;
/** The share of a further CDCL solver, beside dynamics with a share of 1. */
const FURTHER_CDCL_SHARE = { random: 0.12, structured: 2 } as const;
/** The literals and clauses of all solvers that share clauses, together. One solver may have more. */
const MOST_SHARING_SIZE = 20_000_000;
/** At this many variables, a random formula gives the helpers half of what they can get. */
const HELPERS_FROM_VARIABLES = 1500;
/** Above so many literals, dmm would take too much memory beside the other engines. */
const MOST_LITERALS_FOR_DMM = 10_000_000;
const LEAST_HELPER_SHARE = 0.02;
/** A system of equations goes through memory in order, so this many of its ticks take as long as one of the others. */
const DENSE_TICKS = 4;
/** CDCL keeps this fraction of its share, in case the formula has an easy contradiction. */
const LEAST_CDCL_SHARE = 0.1;
/** The helpers wait for this many ticks of the other engines, so that an easy formula does not pay for loading them. */
const HELPERS_WAIT = 5_000_000;
/** The look-ahead waits while the dynamics may solve an easy formula, and leaves a tiny one to CDCL. */
const LOOKAHEAD = { share: 0.01, highestPriority: 3000, waitALiteral: 200, fewestLiterals: 1000 } as const;
/** Formulas from applications stay below this randomness, and the look-ahead loses to CDCL on them. */
const LOOKAHEAD_FROM_RANDOMNESS = 0.6;
/** Each thread has its own copy of the clauses, and all copies together may have this many literals. */
const MOST_COPIED_LITERALS = 400_000_000;

/** Below this many literals any plan will do, and measuring the randomness would take longer than the search. */
const FEWEST_MEASURED_LITERALS = 1000;
const measured = new WeakMap<Formula, number>();

function randomnessFor(formula: Formula): number {
  if (formula.literals.length < FEWEST_MEASURED_LITERALS) return 0;
  const randomness = measured.get(formula) ?? randomnessOf(formula, formula.variableCount);
  measured.set(formula, randomness);
  return randomness;
}

/** This is enough work for the dynamics to fall from their random start to a low energy, unless that takes long. */
export function dynamicsHeadStart({ literals }: Formula): number {
  return Math.min(DYNAMICS_HEAD_START.aLiteral * literals.length, DYNAMICS_HEAD_START.most);
}

/** The certifier goes first on a formula that is mostly XORs or at-most-one constraints. */
function certifierSlot(formula: Formula): EngineSlot {
  const ticks = CERTIFIER_HEAD_START.aLiteral * formula.literals.length;
  const slot = { engine: 'bdd', share: CERTIFIER_SHARE } as const;
  if (isMostlyXors(formula)) return { ...slot, headStart: ticks };
  if (isLarge(formula) || !isMostlyCliques(formula)) return { ...slot, priorityLimit: CERTIFIER_PRIORITY_LIMIT };
  return { ...slot, headStart: Math.min(ticks, CERTIFIER_HEAD_START.most) };
}

/** Returns the slots that share the time of one CDCL solver. */
function cdclWithHelpers(formula: Formula, cdcl: EngineSlot, isSystemChosen: boolean): EngineSlot[] {
  const size = 1 / (1 + (HELPERS_FROM_VARIABLES / Math.min(formula.variableCount, formula.clauseCount)) ** 3);
  const share = size < LEAST_HELPER_SHARE ? 0 : size * randomnessFor(formula) ** 2;
  if (share < LEAST_HELPER_SHARE) return [cdcl];
  const helper = (own: number): Omit<EngineSlot, 'engine'> => ({
    share: own,
    headStart: -HELPERS_WAIT * own,
    isHelper: true,
  });
  return [
    { ...cdcl, share: 1 - (1 - LEAST_CDCL_SHARE) * share },
    { ...helper(share), engine: 'surveys' },
    ...(isSystemChosen || formula.literals.length > MOST_LITERALS_FOR_DMM
      ? []
      : [{ ...helper(DENSE_TICKS * share), engine: 'dynamics', system: 'dmm' } as const]),
  ];
}

function solversThatFit({ literals, clauseCount }: Formula): number {
  return Math.max(1, Math.floor(MOST_SHARING_SIZE / (literals.length + clauseCount)));
}

/** Returns the slots of `count` threads that follow the first. */
function furtherThreads(formula: Formula, count: number): EngineSlot[][] {
  const randomness = randomnessFor(formula);
  const wanted = randomness < MOSTLY_RANDOM ? count : isLarge(formula) ? 0 : 1;
  const solvers = Math.min(wanted, solversThatFit(formula) - 1);
  const { random, structured } = FURTHER_CDCL_SHARE;
  const cdcl = { engine: 'cdcl', share: random + (structured - random) * (1 - randomness) ** 2 } as const;
  const dynamics = { engine: 'dynamics', share: 1 } as const;
  return Array.from({ length: count }, (_, index) =>
    index < solvers ? [{ ...dynamics, headStart: dynamicsHeadStart(formula) }, cdcl] : [dynamics],
  );
}

/** Returns the slot of the look-ahead, if the formula suits it. */
export function lookaheadSlots(formula: Formula): EngineSlot[] {
  const { share, highestPriority, waitALiteral, fewestLiterals } = LOOKAHEAD;
  if (formula.literals.length < fewestLiterals || isLarge(formula)) return [];
  const randomness = randomnessFor(formula);
  if (randomness < LOOKAHEAD_FROM_RANDOMNESS) return [];
  const headStart = -waitALiteral * formula.literals.length * share;
  return [{ engine: 'lookahead', share, headStart, highestPriority: highestPriority * randomness ** 8 }];
}

function isRichInConstraints(formula: Formula): boolean {
  const { clauseCount, written } = formula;
  const encoding = clauseCount - (written?.clauseCount ?? clauseCount);
  return encoding > RICH_IN_CONSTRAINTS.lines * clauseCount || xorFractionOf(formula) >= RICH_IN_CONSTRAINTS.xors;
}

/** Returns the share of the dynamics if CDCL should go first. */
function shareBesideCdcl(formula: Formula, allowsConstraints: boolean): number | undefined {
  if (sourceOf(formula)?.suitsCdcl) return DYNAMICS_SHARE.bitBlasted;
  return allowsConstraints && isRichInConstraints(formula) ? DYNAMICS_SHARE.constraints : undefined;
}

/** Gives CDCL the only head start, and most of the time of each thread that it is on. */
function withCdclFirst(slots: readonly EngineSlot[], dynamicsShare: number): EngineSlot[] {
  if (!slots.some(({ engine }) => engine === 'cdcl')) return [...slots];
  return slots.map((slot) => {
    if (slot.engine === 'cdcl') return { ...slot, share: 1, headStart: CDCL_HEAD_START };
    if (slot.isHelper) return slot;
    if (slot.engine === 'dynamics') return { ...slot, share: Math.min(slot.share, dynamicsShare), headStart: 0 };
    const after = Math.max(slot.headStart ?? 0, CERTIFIER_PRIORITY_LIMIT.after);
    return { ...slot, headStart: 0, priorityLimit: { ...CERTIFIER_PRIORITY_LIMIT, after } };
  });
}

/** Whether the user has chosen how the dynamics or the certifier work, and so expects them to have their usual time. */
function steersOtherEngines({ system, set, strategy, ordering }: Omit<SolveSettings, 'order'>): boolean {
  return system !== 'cbrim' || set !== undefined || strategy !== 'auto' || ordering !== 'auto';
}

/** Whether nothing in the settings needs the clauses that encode XOR and cardinality lines. */
export function mayRunCdclAlone(settings: Omit<SolveSettings, 'order'>): boolean {
  const { engine, backend } = settings;
  if ((solveProofFormat(settings) ?? 'xlrup') !== 'xlrup') return false;
  return engine === 'cdcl' || (engine === 'auto' && backend === 'auto' && !steersOtherEngines(settings));
}

/** Returns the slots of each CPU thread. `allowsConstraints` says whether CDCL may reason on XORs and cardinalities. */
export function planThreads(
  formula: Formula,
  settings: SolveSettings,
  threads: number,
  allowsConstraints = false,
): EngineSlot[][] {
  // The proof of the pruning cannot be merged with those of other threads.
  let plan = planMainEngines(formula, settings, settings.prune ? 1 : threads);
  const isFree = settings.engine === 'auto' && !settings.order && !steersOtherEngines(settings);
  const dynamicsShare = isFree ? shareBesideCdcl(formula, allowsConstraints) : undefined;
  if (dynamicsShare !== undefined) plan = plan.map((slots) => withCdclFirst(slots, dynamicsShare));
  const lookahead = settings.engine === 'auto' ? lookaheadSlots(formula) : [];
  const isXlrup = solveProofFormat(settings) === 'xlrup';
  return plan
    .map((slots) => [...slots, ...lookahead].filter(({ engine }) => !isXlrup || suitsXlrup(ENGINES[engine])))
    .filter((slots) => slots.length > 0);
}

function planMainEngines(
  formula: Formula,
  { engine, backend, system }: SolveSettings,
  threads: number,
): EngineSlot[][] {
  if (engine !== 'auto' && ENGINES[engine].writesProof && !ENGINES[engine].sharesClauses)
    return [[{ engine, share: 1 }]];
  const cdcl = { engine: 'cdcl', share: 1 } as const;
  if (backend === 'webgpu' && engine === 'dynamics') return [];
  if (backend === 'webgpu' && engine === 'auto')
    return threads === 1
      ? [[cdcl, { engine: 'bdd', share: CERTIFIER_SHARE }]]
      : [[cdcl], [{ engine: 'bdd', share: 1 }]];

  const used = Math.min(threads, Math.max(2, Math.floor(MOST_COPIED_LITERALS / formula.literals.length)));
  if (engine !== 'auto') {
    const copies = ENGINES[engine].sharesClauses ? Math.min(used, solversThatFit(formula)) : used;
    return Array.from({ length: copies }, () => [{ engine, share: 1 }]);
  }

  const headStart = dynamicsHeadStart(formula);
  const dynamics = { engine: 'dynamics', headStart } as const;
  const certifier = certifierSlot(formula);
  const first = cdclWithHelpers(formula, cdcl, system !== 'cbrim');
  if (used === 1) return [[{ ...dynamics, share: 2 }, ...first, certifier]];
  const [second, ...rest] = furtherThreads(formula, used - 1);
  if (isLarge(formula)) return [first, [...second, certifier], ...rest];
  return [[{ ...dynamics, share: 0.5, budget: headStart + WHILE_THREADS_START }, ...first, certifier], second, ...rest];
}
