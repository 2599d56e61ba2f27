/** A literal as an array index: `2v` for variable `v`, and `2v + 1` for its negation. */
export type Literal = number;

/** A variable's number, from 1. */
export type Variable = number;

export function fromDimacs(literal: number): Literal {
  return literal > 0 ? 2 * literal : 1 - 2 * literal;
}

export function toDimacs(literal: Literal): number {
  const sign = -(literal & 1);
  return ((literal >> 1) ^ sign) - sign;
}

export function variableOf(literal: Literal): Variable {
  return literal >> 1;
}

export function negated(literal: Literal): Literal {
  return literal ^ 1;
}

/** The literal of `variable` that is true when the variable has the value `bit`. */
export function trueLiteral(variable: Variable, bit: number): Literal {
  return 2 * variable + 1 - bit;
}
