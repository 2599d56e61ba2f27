// A heuristic as a probability function, after probSAT: a node of a false clause is the likelier to flip the fewer
// clauses it would break. spinsat tabulates it, so it runs at full speed on every back end.
//
//   spinsat simulate examples/random-3sat.cnf --heuristic ./examples/breaks-only.mjs

export default function breaksOnly(makes, breaks) {
  return makes === 0 ? 0 : 0.7 * (1 + breaks) ** -1.5;
}
