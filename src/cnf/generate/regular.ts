// Regular random k-SAT (Boufkhad, Dubois, Interian and Selman): all literals occur equally often, give or take one.
// The occurrences are dealt out at random, and a clause that got a variable twice trades one of them away.

import type { Formula } from '../formula.js';
import { allocateShape, type Shape } from './random.js';
import type { Rng } from './rng.js';

export function regular(shape: Shape, rng: Rng): Formula {
  const formula = allocateShape(shape);
  const { literals } = formula;
  // Rounds over the variables with alternating signs, so that the variables are as even as the literals.
  const round = rng.permutation(shape.variables).map((index) => (index + 1) * rng.sign());
  for (let at = 0; at < literals.length; at++) {
    literals[at] = round[at % round.length] * (Math.floor(at / round.length) % 2 === 0 ? 1 : -1);
  }
  repair(rng.shuffle(literals), shape, rng);
  return formula;
}

/** A swap mends one repeat and makes at most one, in the other clause, which is then looked at again. */
function repair(literals: Int32Array, { variables, clauses, width }: Shape, rng: Rng): void {
  const taken = new Uint8Array(variables + 1);
  const again: number[] = [];
  for (let next = 0; next < clauses || again.length > 0; ) {
    const clause = again.pop() ?? next++;
    const slots = literals.subarray(clause * width, (clause + 1) * width);
    const repeats: number[] = [];
    for (const [i, literal] of slots.entries()) {
      if (taken[Math.abs(literal)]) repeats.push(i);
      taken[Math.abs(literal)] = 1;
    }
    for (const i of repeats) {
      let other = rng.below(literals.length);
      while (taken[Math.abs(literals[other])]) other = rng.below(literals.length);
      [slots[i], literals[other]] = [literals[other], slots[i]];
      taken[Math.abs(slots[i])] = 1;
      again.push(Math.floor(other / width));
    }
    for (const literal of slots) taken[Math.abs(literal)] = 0;
  }
}
