import { ANY_MODEL, type ModelGraph, NO_MODEL, type Vertex } from './graph.js';

/** The nodes that a cube has yet to pass, as a list that its alternatives share. */
interface Agenda {
  readonly vertex: Vertex;
  readonly rest: Agenda | undefined;
}

/** One cube for each way through the graph, as DIMACS literals. Any two differ in a decision. The array is reused. */
export function* cubesOf(graph: ModelGraph, root: Vertex): Generator<readonly number[]> {
  if (root === NO_MODEL) return;
  const cube: number[] = [];
  const alternatives: { length: number; literal: number; agenda: Agenda }[] = [];
  for (let agenda: Agenda | undefined = { vertex: root, rest: undefined }; ; ) {
    while (agenda !== undefined) {
      const { vertex, rest }: Agenda = agenda;
      agenda = rest;
      if (vertex === ANY_MODEL) continue;
      const [variable, children] = [graph.variableAt(vertex), graph.childrenOf(vertex)];
      if (variable === 0) {
        for (let i = 0; i < children.length; i++) agenda = { vertex: children[i], rest: agenda };
        continue;
      }
      const bit = +(children[1] !== NO_MODEL);
      if (bit && children[0] !== NO_MODEL)
        alternatives.push({ length: cube.length, literal: -variable, agenda: { vertex: children[0], rest } });
      cube.push(bit ? variable : -variable);
      agenda = { vertex: children[bit], rest };
    }
    yield cube;
    const next = alternatives.pop();
    if (next === undefined) return;
    cube.length = next.length;
    cube.push(next.literal);
    agenda = next.agenda;
  }
}
