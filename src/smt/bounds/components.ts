// Splits a script into parts whose counts multiply. A defined constant has one value in each model of the rest, so it is
// replaced by its definition and dropped. The remaining facts fall into components that share no constant.

import { groupBy } from '../../base/groups.js';
import { MinHeap } from '../../base/heap.js';
import type { Task } from '../../base/task.js';
import { type Fact, factsOf, substitutionFor } from '../conjuncts.js';
import { applyOperator } from '../evaluate.js';
import type { Script } from '../script.js';
import { BOOL } from '../sorts.js';
import { type Operator, subtermsOf, type Term, type Terms, type Value } from '../terms.js';

/** Facts that share large terms would take quadratic space one by one. Past this many terms they are taken as one. */
const MOST_LISTED = 2_000_000;
const TERMS_PER_PAUSE = 4096;

export interface Constraint extends Fact {
  /** Its terms, each after its arguments. */
  readonly terms: readonly Term[];
  readonly constants: readonly Term[];
}

export interface Component {
  /** In the order in which they are eliminated. */
  readonly constants: readonly Term[];
  readonly constraints: readonly Constraint[];
}

const isConstant = ({ op }: Term): boolean => op === 'constant';

const asTerm = (terms: Terms, { term, holds }: Fact): Term => (holds ? term : terms.make('not', BOOL, [term]));

/** The facts without the defined constants, in which each term of values alone has become a value. */
function* simplified({ assertions, terms }: Script): Task<{ facts: Fact[]; defined: ReadonlyMap<Term, unknown> }> {
  const { definitions, others, order } = substitutionFor({ assertions, terms });
  const copies = new Map<Term, Term>();
  const copyOf = (term: Term): Term => copies.get(term) ?? term;
  for (const [at, term] of order.entries()) {
    if (at % TERMS_PER_PAUSE === 0) yield;
    const [args, definition] = [term.args.map(copyOf), definitions.get(term)];
    const values = args.map(({ value }) => value);
    if (args.length === 0) copies.set(term, definition ? copyOf(definition.value) : term);
    else if (values.includes(undefined)) copies.set(term, terms.make(term.op as Operator, term.sort, args, term.index));
    else copies.set(term, terms.value(applyOperator(term, values as Value[]), term.sort));
  }
  const facts = factsOf(
    others.map(({ term, holds }) => asTerm(terms, { term: copyOf(term), holds })),
    terms,
  );
  return { facts, defined: definitions };
}

/** Joins each term with its arguments, except with values. */
function connected(facts: readonly Fact[], all: readonly Term[], termCount: number): Fact[][] {
  const parents = new Int32Array(termCount).map((_, id) => id);
  const rootOf = ({ id }: Term): number => {
    let root = id;
    for (; parents[root] !== root; root = parents[root]) parents[root] = parents[parents[root]];
    return root;
  };
  for (const term of all) for (const arg of term.args) if (arg.op !== 'value') parents[rootOf(arg)] = rootOf(term);
  return [...groupBy(facts, ({ term }) => rootOf(term)).values()];
}

function constraintOf(fact: Fact): Constraint {
  const terms = subtermsOf([fact.term]);
  return { ...fact, terms, constants: terms.filter(isConstant) };
}

export function occurrencesIn(constraints: readonly Constraint[]): Map<Term, Set<Constraint>> {
  const occurrences = new Map<Term, Set<Constraint>>();
  for (const constraint of constraints)
    for (const constant of constraint.constants)
      occurrences.set(constant, (occurrences.get(constant) ?? new Set<Constraint>()).add(constraint));
  return occurrences;
}

/** Always takes the constant that is in the fewest remaining constraints, not counting those that are about it alone. */
function eliminationOrder(constraints: readonly Constraint[]): Term[] {
  const occurrences = occurrencesIn(constraints.filter(({ constants }) => constants.length > 1));
  const [order, heap] = [new Set<Term>(), new MinHeap<Term>()];
  for (const [constant, { size }] of occurrences) heap.push(size, constant);
  while (heap.size > 0) {
    const constant = heap.pop();
    order.add(constant);
    for (const constraint of occurrences.get(constant) as Set<Constraint>)
      for (const other of constraint.constants) {
        const left = occurrences.get(other) as Set<Constraint>;
        left.delete(constraint);
        if (!order.has(other)) heap.push(left.size, other);
      }
  }
  return [...new Set([...order, ...constraints.flatMap(({ constants }) => constants)])];
}

/** `freeBits` are those of the constants that no fact mentions. */
export function* componentsOf(script: Script): Task<{ components: Component[]; freeBits: number }> {
  const { terms } = script;
  const { facts, defined } = yield* simplified(script);
  const all = subtermsOf(facts.map(({ term }) => term));
  const components: Component[] = [];
  for (const group of connected(facts, all, terms.count)) {
    let [constraints, listed] = [[] as Constraint[], 0];
    for (let at = 0; at < group.length && listed <= MOST_LISTED; at++) {
      listed += constraints[constraints.push(constraintOf(group[at])) - 1].terms.length;
      yield;
    }
    if (constraints.length < group.length) {
      const conjuncts = group.map((fact) => asTerm(terms, fact));
      constraints = [constraintOf({ term: terms.make('and', BOOL, conjuncts), holds: true })];
    }
    components.push({ constants: eliminationOrder(constraints), constraints });
  }
  const used = new Set(all.filter(isConstant));
  const free = script.constants.filter((constant) => !used.has(constant) && !defined.has(constant));
  return { components, freeBits: free.reduce((bits, { sort }) => bits + sort.width, 0) };
}
