// Formulas made of XOR and cardinality constraints, in several encodings.

import { formulaOf } from '../../src/cnf/formula.js';
import { Rng } from '../../src/cnf/generate/rng.js';
import { shuffled } from '../../src/cnf/generate/shuffle.js';
import { clausesOf } from './formulas.js';

export const range = (length, first = 0) => Array.from({ length }, (_, index) => first + index);
export const shuffle = (clauses, seed) => clausesOf(shuffled(formulaOf(clauses), new Rng(seed)));

function subsets(items, size) {
  if (size === 0) return [[]];
  return items.flatMap((item, index) => subsets(items.slice(index + 1), size - 1).map((rest) => [item, ...rest]));
}

export class Builder {
  clauses = [];

  constructor(variables) {
    this.variables = variables;
  }

  add(...clauses) {
    this.clauses.push(...clauses);
    return this;
  }

  xor(literals) {
    for (const mask of range(2 ** literals.length)) {
      const clause = literals.map((literal, index) => ((mask >> index) & 1 ? -literal : literal));
      if (clause.filter((literal, index) => literal !== literals[index]).length % 2 === 0) this.add(clause);
    }
    return this;
  }

  atMost(encoding, literals, bound) {
    if (bound === 0 || bound >= literals.length - 1) this.direct(literals, bound);
    else this[encoding](literals, bound);
    return this;
  }

  atLeast(encoding, literals, bound) {
    return this.atMost(
      encoding,
      literals.map((literal) => -literal),
      literals.length - bound,
    );
  }

  direct(literals, bound) {
    for (const subset of subsets(literals, bound + 1)) this.add(subset.map((literal) => -literal));
  }

  register(rows, columns) {
    return range(rows).map(() => range(columns).map(() => ++this.variables));
  }

  sinz(x, k) {
    const s = this.register(x.length - 1, k);
    this.add(...s[0].slice(1).map((bit) => [-bit]));
    for (const [i, input] of x.entries()) {
      if (i > 0) this.add([-input, -s[i - 1][k - 1]]);
      if (i === x.length - 1) return;
      this.add([-input, s[i][0]]);
      for (const j of i > 0 ? range(k) : [])
        this.add([-s[i - 1][j], s[i][j]], ...(j > 0 ? [[-input, -s[i - 1][j - 1], s[i][j]]] : []));
    }
  }

  /** At most one, by a counter whose bits are defined both ways. */
  ladder(x) {
    const [s] = this.register(1, x.length - 1);
    for (const [i, bit] of s.entries()) {
      this.add([-x[i], bit], [-bit, -x[i + 1]], [-bit, x[i], ...(i > 0 ? [s[i - 1]] : [])]);
      if (i > 0) this.add([-s[i - 1], bit]);
    }
  }

  knuth(x, k) {
    const s = this.register(k, x.length - k);
    for (const j of range(x.length - k)) {
      for (const row of j > 0 ? s : []) this.add([-row[j - 1], row[j]]);
      for (const count of range(k + 1))
        this.add([-x[j + count], ...(count > 0 ? [-s[count - 1][j]] : []), ...(count < k ? [s[count][j]] : [])]);
    }
  }
}

/** Each pigeon needs `demand` holes, and each hole takes `capacity` pigeons. */
export function assignment({ pigeons, holes, demand = 1, capacity = 1, encoding = 'direct' }) {
  const builder = new Builder(pigeons * holes);
  for (const pigeon of range(pigeons)) builder.atLeast(encoding, range(holes, pigeon * holes + 1), demand);
  for (const hole of range(holes))
    builder.atMost(
      encoding,
      range(pigeons).map((pigeon) => pigeon * holes + hole + 1),
      capacity,
    );
  return builder.clauses;
}

/** A variable for each edge. `constrain` gets the builder, and each vertex's edges and number. */
export function onGraph(edges, constrain) {
  const builder = new Builder(edges.length);
  for (const vertex of new Set(edges.flat()))
    constrain(
      builder,
      edges.flatMap((edge, index) => (edge.includes(vertex) ? [index + 1] : [])),
      vertex,
    );
  return builder.clauses;
}

export const completeGraph = (vertices) => subsets(range(vertices), 2);
/** Each vertex is joined to those at these distances on a circle. */
export const circulant = (vertices, distances) =>
  range(vertices).flatMap((v) => distances.map((d) => [v, (v + d) % vertices]));

export const tseitin = (edges) =>
  onGraph(edges, (builder, own, vertex) => builder.xor(vertex === 0 ? own : [-own[0], ...own.slice(1)]));
export const exactly = (edges, count, encoding = 'direct') =>
  onGraph(edges, (builder, own) => builder.atMost(encoding, own, count).atLeast(encoding, own, count));
