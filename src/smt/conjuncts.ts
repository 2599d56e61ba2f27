// Takes the assertions apart into the facts that every model satisfies, and finds the definitions among them. If x = t is
// a fact, t may replace x in all other facts. The equation itself stays, so the models are the same, and so is their count.

import type { Script } from './script.js';
import { BOOL } from './sorts.js';
import { subtermsOf, type Term, type Terms } from './terms.js';

/** A term of sort Bool with the value that it must have. */
export interface Fact {
  readonly term: Term;
  readonly holds: boolean;
}

/** The fact that a Bool or a word of one bit has this value. */
type Claim = Fact;

/** Translators from hardware write connectives as functions on words of one bit, so those are taken apart too. */
function partsOf({ term: { op, args }, holds }: Claim): Claim[] | undefined {
  if (op === 'not' || op === 'bvnot') return [{ term: args[0], holds: !holds }];
  if (op === (holds ? 'and' : 'or') || op === (holds ? 'bvand' : 'bvor')) return args.map((term) => ({ term, holds }));
  if (op === 'ite' && args[1].op === 'value' && args[2].op === 'value' && args[1] !== args[2])
    return [{ term: args[0], holds: holds === Boolean(args[1].value) }];
  const known = op === '=' && args[0].sort.width === 1 ? args.findIndex((arg) => arg.op === 'value') : -1;
  return known < 0 ? undefined : [{ term: args[1 - known], holds: holds === Boolean(args[known].value) }];
}

function asFact(claim: Claim, terms: Terms): Fact {
  const { term, holds } = claim;
  if (term.sort === BOOL) return claim;
  if (term.op === 'bvcomp') return { term: terms.make('=', BOOL, term.args), holds };
  return { term: terms.make('=', BOOL, [term, terms.word(BigInt(holds), 1)]), holds: true };
}

export function factsOf(assertions: readonly Term[], terms: Terms): Fact[] {
  const pending = assertions.map((term) => ({ term, holds: true })).reverse();
  const [facts, seen] = [[] as Fact[], new Set<number>()];
  for (let fact = pending.pop(); fact !== undefined; fact = pending.pop()) {
    const { term, holds } = fact;
    if (seen.has(2 * term.id + +holds)) continue;
    seen.add(2 * term.id + +holds);
    const parts = partsOf(fact);
    if (parts === undefined) facts.push(asFact(fact, terms));
    else for (const part of parts.reverse()) pending.push(part);
  }
  return facts;
}

export interface Definition {
  readonly value: Term;
  readonly fact: Fact;
}

function candidatesOf(facts: readonly Fact[], terms: Terms): Map<Term, Definition> {
  const definitions = new Map<Term, Definition>();
  const isFree = (term: Term): boolean => term.op === 'constant' && !definitions.has(term);
  /** A side of sort Bool may also be a negated constant, or say that a constant of one bit has some value. */
  const define = (side: Term, other: Term, fact: Fact): boolean => {
    const parts = side.sort === BOOL ? partsOf({ term: side, holds: fact.holds }) : undefined;
    const { term, holds } = parts?.length === 1 ? parts[0] : { term: side, holds: fact.holds };
    if (!isFree(term)) return false;
    const branches = (): Term[] =>
      [holds, !holds].map((bit) => terms.value(term.sort === BOOL ? bit : BigInt(bit), term.sort));
    const value = term.sort === other.sort && holds ? other : terms.make('ite', term.sort, [other, ...branches()]);
    definitions.set(term, { value, fact });
    return true;
  };
  for (const fact of facts) {
    const { term, holds } = fact;
    if (isFree(term)) definitions.set(term, { value: terms.value(holds, BOOL), fact });
    if (term.op !== '=' || !(holds || term.args[0].sort === BOOL)) continue;
    const [a, b] = term.args;
    const [later, earlier] = a.id > b.id ? [a, b] : [b, a];
    if (!define(later, earlier, fact)) define(earlier, later, fact);
  }
  return definitions;
}

export interface Substitution {
  readonly definitions: ReadonlyMap<Term, Definition>;
  /** The facts that are not definitions. */
  readonly others: readonly Fact[];
  /** The terms of the definitions and of the other facts. Each comes after its arguments and after its definition. */
  readonly order: readonly Term[];
}

/** Sorts the terms by Kahn's method. Where definitions form a cycle, that of the earliest waiting constant is given up. */
export function substitutionFor({ assertions, terms }: Pick<Script, 'assertions' | 'terms'>): Substitution {
  const facts = factsOf(assertions, terms);
  const definitions = candidatesOf(facts, terms);
  const values = Array.from(definitions.values(), ({ value }) => value);
  const all = subtermsOf([...facts.map(({ term }) => term), ...values]);
  const waiting = new Int32Array(terms.count);
  const users = new Map(all.map((term) => [term, [] as Term[]]));
  for (const term of all) {
    const definition = definitions.get(term);
    const parts = definition ? [definition.value] : term.args;
    waiting[term.id] = parts.length;
    for (const part of parts) users.get(part)?.push(term);
  }
  const order = all.filter(({ id }) => waiting[id] === 0);
  const defined = all.filter((term) => definitions.has(term));
  for (let next = 0, earliest = 0; next < all.length; next++) {
    if (next === order.length) {
      while (waiting[defined[earliest].id] <= 0) earliest++;
      waiting[defined[earliest].id] = 0;
      definitions.delete(defined[earliest]);
      order.push(defined[earliest]);
    }
    for (const user of users.get(order[next]) ?? []) if (--waiting[user.id] === 0) order.push(user);
  }
  const defining = new Set([...definitions.values()].map(({ fact }) => fact));
  const others = facts.filter((fact) => !defining.has(fact));
  const roots = [...others.map(({ term }) => term), ...[...definitions.values()].map(({ value }) => value)];
  const needed = new Set(subtermsOf(roots));
  return { definitions, others, order: order.filter((term) => needed.has(term) || definitions.has(term)) };
}

export interface Comparison {
  readonly isSigned: boolean;
  /** It says that lesser + gap <= greater, where the gap is 0 or 1. */
  readonly lesser: Term;
  readonly greater: Term;
  readonly gap: bigint;
}

export function comparisonOf({ term, holds }: Fact): Comparison | undefined {
  const match = /^bv([us])([lg])([te])$/.exec(term.op);
  if (match === null) return undefined;
  const [lesser, greater] = (match[2] === 'l') === holds ? term.args : term.args.toReversed();
  return { isSigned: match[1] === 's', lesser, greater, gap: (match[3] === 't') === holds ? 1n : 0n };
}
