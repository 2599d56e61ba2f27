// Reads the clauses of a network as a monotone circuit. With all inputs true, every wire is true, so unit propagation
// from there shows which literal of each variable is the wire. A clause is then a rule, by which some wires imply
// another, or a goal, which forbids some wires to be true together. The other clauses go in the opposite direction, and
// are left out.
//
// The propagation ignores conflicts, and must not run backwards from a goal. A binary clause may well be a goal, so the
// steps are taken in the order of how certain they are. If the network has only one direction, there is also an exact
// test: no clause may get two true literals. Choosing signs in that way is a 2-SAT problem (Lewis's Horn renaming).

import type { TickBudget } from '../../../base/budget.js';
import type { Task } from '../../../base/task.js';
import { type Literal, negated } from '../../../cnf/literal.js';

export interface Clause {
  readonly index: number;
  readonly literals: readonly Literal[];
}

/** The `head` of a goal. */
export const CONFLICT = 0;

export interface Rule {
  readonly clause: number;
  /** The wires and inputs that together imply the head. */
  readonly body: readonly Literal[];
  readonly head: Literal;
}

/** The kinds of step, the most certain first. */
const [COMPARATOR, WHOLE_GATE, ANY] = [0, 1, 2];

export class Wiring {
  private readonly clausesByLiteral = new Map<Literal, Clause[]>();
  /** By literal: the literals with which it forms a binary clause. */
  private readonly partners = new Map<Literal, Set<Literal>>();

  constructor(
    private readonly clauses: readonly Clause[],
    private readonly budget: TickBudget,
  ) {
    for (const clause of clauses) {
      const { literals } = clause;
      for (const [at, literal] of literals.entries()) {
        if (!this.clausesByLiteral.get(literal)?.push(clause)) this.clausesByLiteral.set(literal, [clause]);
        if (literals.length === 2)
          this.partners.set(literal, (this.partners.get(literal) ?? new Set()).add(literals[1 - at]));
      }
    }
    budget.spend(60 * clauses.length);
  }

  occurs(literal: Literal): boolean {
    return this.clausesByLiteral.has(literal);
  }

  /** The rules and goals that lead from `inputs` to a conflict, in the order of `towardsGoals`. */
  *circuitFrom(inputs: readonly Literal[]): Task<Rule[]> {
    const times = yield* this.propagate(inputs);
    const isInput = new Set(inputs);
    const rules: Rule[] = [];
    for (const { index, literals } of this.clauses) {
      const heads = literals.filter((literal) => !times.has(negated(literal)));
      const [head = CONFLICT] = heads;
      const body = literals.filter((literal) => literal !== head).map(negated);
      if (heads.length <= 1 && !isInput.has(head) && !this.goesBack(body, head, times))
        rules.push({ clause: index, body, head });
      if (this.budget.spend(50)) yield;
    }
    this.budget.spend(60 * rules.length);
    return towardsGoals(rules);
  }

  /** Whether a binary clause leads from the output of a gate back to one of its inputs. */
  private goesBack(body: readonly Literal[], head: Literal, times: ReadonlyMap<Literal, number>): boolean {
    if (body.length !== 1 || head === CONFLICT) return false;
    const [wire] = body;
    if (this.partners.get(wire)?.has(negated(head))) return (times.get(head) ?? 0) < (times.get(wire) ?? 0);
    return this.clausesWith(wire).some(
      ({ literals }) =>
        literals.includes(negated(head)) && literals.every((one) => one === wire || times.has(negated(one))),
    );
  }

  /** Returns the true literals, each with the time at which it was set. */
  private *propagate(inputs: readonly Literal[]): Task<Map<Literal, number>> {
    const isOneWay = !inputs.some((input) => this.occurs(input));
    const times = new Map(inputs.map((input, time) => [input, time]));
    const queues: Literal[][] = [[], [], []];
    const fronts = queues.map(() => 0);
    const implied = new Set<Literal>();
    const enqueueSteps = (wire: Literal): void => {
      for (const { literals } of this.clausesWith(negated(wire))) {
        const [head, other] = literals.filter((literal) => !times.has(negated(literal)));
        if (head === undefined || other !== undefined) continue;
        if (literals.length > 2) queues[COMPARATOR].push(head, ...this.orOutputs(literals, head));
        else queues[implied.has(head) || this.isCopy(wire, head) ? WHOLE_GATE : ANY].push(head);
        implied.add(head);
      }
    };
    for (const input of inputs) enqueueSteps(input);
    for (let kind = COMPARATOR; kind <= ANY; ) {
      if (fronts[kind] === queues[kind].length) {
        kind++;
        continue;
      }
      const head = queues[kind][fronts[kind]++];
      if (times.has(head) || times.has(negated(head))) continue;
      const forced = isOneWay ? (this.forcedBy(head, times) ?? this.forcedBy(negated(head), times)) : undefined;
      for (const wire of forced ?? [head]) {
        times.set(wire, times.size);
        enqueueSteps(wire);
      }
      kind = COMPARATOR;
      if (this.budget.ticks <= 0) yield;
    }
    return times;
  }

  /** The literals that must be true with `wire` if no clause is to have two true ones, or undefined if they cannot. */
  private forcedBy(wire: Literal, times: ReadonlyMap<Literal, number>): Set<Literal> | undefined {
    const forced = new Set([wire]);
    for (const literal of forced) {
      for (const { literals } of this.clausesWith(literal)) {
        for (const other of literals) {
          if (other === literal || times.has(negated(other))) continue;
          if (times.has(other) || forced.has(other)) return undefined;
          forced.add(negated(other));
        }
      }
    }
    return forced;
  }

  private clausesWith(literal: Literal): readonly Clause[] {
    const clauses = this.clausesByLiteral.get(literal) ?? [];
    this.budget.spend(10 + 15 * clauses.length);
    return clauses;
  }

  /** The literals that each input of the AND gate with this clause implies alone. */
  private orOutputs(clause: readonly Literal[], and: Literal): Literal[] {
    const [first, second] = clause.filter((literal) => literal !== and).map((literal) => this.partners.get(literal));
    return [...(first ?? [])].filter((literal) => second?.has(literal));
  }

  /** Whether `head` only repeats `wire`, as when the other input of a gate is a constant. */
  private isCopy(wire: Literal, head: Literal): boolean {
    return this.clausesByLiteral.get(head)?.length === 1 || this.partners.get(wire)?.has(negated(head)) === true;
  }
}

/**
 * The goals and the rules that they depend on, depth first. A rule comes after all rules for the wires of its body, so
 * one that would close a cycle is left out.
 */
export function towardsGoals(rules: readonly Rule[]): Rule[] {
  const waiting = new Map<Literal, Rule[]>();
  for (const rule of rules.toReversed()) if (!waiting.get(rule.head)?.push(rule)) waiting.set(rule.head, [rule]);
  const ordered: Rule[] = [];
  const isOnPath = new Set([CONFLICT]);
  for (const path = [CONFLICT]; path.length > 0; ) {
    const own = waiting.get(path[path.length - 1]) ?? [];
    const rule = own.at(-1);
    if (rule === undefined) isOnPath.delete(path.pop() as Literal);
    else if (rule.body.some((wire) => isOnPath.has(wire))) own.pop();
    else {
      const next = rule.body.find((wire) => waiting.get(wire)?.length);
      if (next === undefined) ordered.push(own.pop() as Rule);
      else isOnPath.add(path[path.push(next) - 1]);
    }
  }
  return ordered;
}
