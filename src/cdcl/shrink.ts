// All-UIP shrinking (Feng and Bacchus; Fleury and Biere): the literals that a learned clause has on one level give way
// to a single one that implies them, if that brings in nothing new from the levels below.

import type { IntStack } from '../base/arrays.js';
import { type Variable, variableOf } from '../cnf/literal.js';
import { type Marks, OPENED, SEEN } from './marks.js';
import type { Minimizer } from './minimize.js';
import type { Solver } from './solver.js';

export class Shrinker {
  constructor(
    private readonly solver: Solver,
    private readonly marks: Marks,
    private readonly minimizer: Minimizer,
  ) {}

  /** Precondition: the variables are in the order of the trail. They stay so. */
  shrink(variables: IntStack): void {
    const { items, size } = variables;
    const { levels } = this.solver;
    let kept = 0;
    for (let start = 0, end = 0; start < size; start = end) {
      while (end < size && levels[items[end]] === levels[items[start]]) end++;
      const dominator = end - start > 1 ? this.dominatorOf(items, start, end) : 0;
      if (dominator === 0) for (let i = start; i < end; i++) items[kept++] = items[i];
      else items[kept++] = dominator;
    }
    variables.size = kept;
  }

  /** Of `variables[start .. end)`, which share a level; or 0. */
  private dominatorOf(variables: Int32Array, start: number, end: number): Variable {
    const { marks, minimizer } = this;
    const { trail, positions, levels, reasons, arena } = this.solver;
    const { words } = arena;
    const level = levels[variables[start]];
    for (let i = start; i < end; i++) marks.add(variables[i], OPENED);
    let open = end - start;
    for (let position = positions[variables[end - 1]]; ; position--) {
      const variable = variableOf(trail[position]);
      if ((marks.of[variable] & OPENED) === 0) continue;
      if (--open === 0) {
        marks.add(variable, SEEN);
        return variable;
      }
      for (let at = reasons[variable], last = arena.endOf(at); at < last; at++) {
        const other = variableOf(words[at]);
        if (levels[other] < level) {
          if (!minimizer.isImplied(other, 0)) return 0;
        } else if ((marks.of[other] & OPENED) === 0) {
          marks.add(other, OPENED);
          open++;
        }
      }
    }
  }
}
