// Proves the bound of a network by running its circuit on BDDs. For each wire w it derives "w, or else the inputs do not
// force w". A rule's clause is resolved with these BDDs of its body, and the results for one head are conjoined. The
// goals then leave a BDD over the inputs alone. Most wires say "at least j of these inputs", or compare two such
// counts, so their BDDs are small.
//
// To show "at most k", only assignments with k + 1 true inputs matter, because the circuit is monotone. A rule that
// needs more is dropped, and with it most of a sorting network.

import type { Task } from '../../../base/task.js';
import type { Literal } from '../../../cnf/literal.js';
import type { Linear } from '../../linear/linear.js';
import type { BddManager } from '../../manager.js';
import { FALSE, type Node, TRUE } from '../../node-store.js';
import { AND } from '../../operations.js';
import type { Level } from '../../order.js';
import { TRUSTED_TRUE, type TrustedBdd } from '../../prover.js';
import { TICKS_PER_STEP } from '../../ticks.js';
import { trustGuess } from '../guess.js';
import { CONFLICT, type Rule, towardsGoals } from './circuit.js';

function* resolvent({ operations }: BddManager, f: Node, g: Node, level: Level): Task<Node> {
  return yield* operations.exists(yield* operations.apply(AND, f, g), new Set([level]));
}

export class NetworkProof {
  /** Whether a first run has dropped the rules that the proof can do without. */
  private isPruned = false;
  private readonly isInput: ReadonlySet<Literal>;

  constructor(
    private rules: readonly Rule[],
    private readonly inputs: readonly Literal[],
    private readonly bound: number,
    private readonly linear: Linear,
  ) {
    this.isInput = new Set(inputs);
  }

  /** Throws `NotImplied` if the circuit does not enforce the bound. */
  *trust(manager: BddManager): Task<TrustedBdd> {
    const { rules, isInput } = this;
    const trueBits = new Map(this.inputs.map((input) => [manager.levelOf(input), 1 - (input & 1)]));
    const wires = new Map<Literal, TrustedBdd>();
    const lastUses = new Map(rules.flatMap((rule) => rule.body.map((wire) => [wire, rule] as const)));
    const useful: Rule[] = [];
    for (const rule of rules) {
      if (rule.body.every((wire) => isInput.has(wire) || wires.has(wire))) {
        const bdd = yield* this.fire(manager, rule, wires);
        if (!this.isPruned && (yield* fewestTrue(manager, bdd.root, trueBits)) > this.bound + 1) manager.release(bdd);
        else {
          const before = wires.get(rule.head) ?? TRUSTED_TRUE;
          const after = yield* manager.conjoin(before, bdd);
          wires.set(rule.head, after);
          if (after.root !== before.root) useful.push(rule);
        }
      }
      for (const wire of rule.body) if (lastUses.get(wire) === rule) manager.release(wires.get(wire) ?? TRUSTED_TRUE);
    }
    if (!this.isPruned) this.rules = towardsGoals(useful);
    this.isPruned = true;
    return yield* trustGuess(manager, wires.get(CONFLICT) ?? TRUSTED_TRUE, this.linear);
  }

  private *fire(
    manager: BddManager,
    { clause, body }: Rule,
    wires: ReadonlyMap<Literal, TrustedBdd>,
  ): Task<TrustedBdd> {
    let bdd = yield* manager.clause(clause);
    for (const wire of body) {
      const own = wires.get(wire);
      if (own === undefined) continue;
      bdd = yield* manager.derive(
        bdd,
        manager.retain(own),
        resolvent(manager, bdd.root, own.root, manager.levelOf(wire)),
      );
    }
    return bdd;
  }
}

/** The fewest true inputs on a path from `root` to FALSE. `trueBits` has the side on which a level's input is true. */
function* fewestTrue({ store, budget }: BddManager, root: Node, trueBits: ReadonlyMap<Level, number>): Task<number> {
  const seen = new Set([TRUE]);
  for (let count = 0, layer = [root]; layer.length > 0; count++) {
    const next: Node[] = [];
    for (const node of layer) {
      if (node === FALSE) return count;
      if (seen.has(node)) continue;
      seen.add(node);
      const trueBit = trueBits.get(store.levelOf(node));
      for (let bit = 0; bit < 2; bit++) (bit === trueBit ? next : layer).push(store.child(node, bit));
      if (budget.spend(TICKS_PER_STEP)) yield;
    }
    layer = next;
  }
  return Number.POSITIVE_INFINITY;
}
