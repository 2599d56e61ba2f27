// Builds the BDD of a formula in one variable order. The constraints are sorted by their deepest variable and conjoined
// in a balanced tree, which keeps the two operands of each conjunction alike in size. A hidden variable is quantified
// away as soon as one BDD includes all its clauses.

import type { Task } from '../../base/task.js';
import type { BddManager } from '../../bdd/manager.js';
import { FALSE, type Node, TRUE } from '../../bdd/node-store.js';
import { AND } from '../../bdd/operations.js';
import type { Level } from '../../bdd/order.js';
import { TRUSTED_TRUE, type TrustedBdd } from '../../bdd/prover.js';
import { TICKS_PER_STEP } from '../../bdd/ticks.js';
import { variableOf } from '../../cnf/literal.js';
import type { Conjunct } from './one-hot.js';

const NO_LEVELS: ReadonlySet<Level> = new Set();

function* diagramOf(manager: BddManager, { literals, isGroup }: Conjunct): Task<Node> {
  const { store } = manager;
  // The diagram is built from the bottom up. `done` is the rest of it if a literal above is true, and `due` if none is.
  let [done, due] = [TRUE, FALSE];
  for (const literal of literals.toSorted((a, b) => manager.levelOf(b) - manager.levelOf(a))) {
    const test = (ifTrue: Node, ifFalse: Node): Node =>
      store.make(manager.levelOf(literal), literal & 1 ? ifTrue : ifFalse, literal & 1 ? ifFalse : ifTrue);
    due = test(done, due);
    if (isGroup) done = test(FALSE, done);
  }
  if (manager.budget.spend(TICKS_PER_STEP * (4 * literals.length + 20))) yield;
  return due;
}

/** For each node of the balanced tree, by its height and its place at that height: the levels to quantify there. */
function quantifications(manager: BddManager, sorted: readonly Conjunct[], isShown: Uint8Array): Set<Level>[][] {
  const spans = new Map<Level, [number, number]>();
  for (const [place, { literals }] of sorted.entries()) {
    for (const literal of literals.filter((one) => !isShown[variableOf(one)])) {
      const level = manager.levelOf(literal);
      spans.set(level, [spans.get(level)?.[0] ?? place, place]);
    }
  }
  const plan: Set<Level>[][] = [];
  for (const [level, [first, last]] of spans) {
    const height = 32 - Math.clz32(first ^ last);
    plan[height] ??= [];
    plan[height][first >> height] ??= new Set();
    plan[height][first >> height].add(level);
  }
  return plan;
}

export function* conjoin(manager: BddManager, conjuncts: readonly Conjunct[], isShown: Uint8Array): Task<Node> {
  const { operations } = manager;
  const placeOf = ({ literals }: Conjunct): number =>
    literals.reduce((deepest, literal) => Math.max(deepest, manager.levelOf(literal)), 0);
  const sorted = conjuncts
    .map((conjunct) => ({ conjunct, place: placeOf(conjunct) }))
    .sort((a, b) => b.place - a.place)
    .map(({ conjunct }) => conjunct);
  const plan = quantifications(manager, sorted, isShown);
  function* quantified(build: Task<Node>, height: number, place: number): Task<Node> {
    const levels = plan[height]?.[place] ?? NO_LEVELS;
    const root = yield* build;
    return levels.size === 0 ? root : yield* operations.exists(root, levels);
  }
  function* subtree(height: number, place: number): Task<TrustedBdd> {
    if (place << height >= sorted.length) return TRUSTED_TRUE;
    const left = height === 0 ? TRUSTED_TRUE : yield* subtree(height - 1, 2 * place);
    const right = height === 0 || left.root === FALSE ? TRUSTED_TRUE : yield* subtree(height - 1, 2 * place + 1);
    const build = height === 0 ? diagramOf(manager, sorted[place]) : operations.apply(AND, left.root, right.root);
    return yield* manager.derive(left, right, quantified(build, height, place));
  }
  return (yield* subtree(32 - Math.clz32(sorted.length), 0)).root;
}
