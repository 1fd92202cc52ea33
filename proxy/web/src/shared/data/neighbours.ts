import type { Labelled, Step, Verdict } from "../api/answers";
import { type Control, operation, type Parameters, run } from "../api/client";
import { names } from "./names";

export interface Neighbours extends Step {
  label?: string;
  count: number;
  /** One page of them. */
  values: string[];
}

export interface NeighboursAnswer extends Verdict {
  nodes: Labelled[];
  /** The largest first. */
  properties: Neighbours[];
}

/** The steps that lead on from some nodes. Unlike a nested view, it never fetches all the links of a hub. */
export async function findNeighbours(question: Parameters, control?: Control): Promise<NeighboursAnswer> {
  const current = names.value;
  const answer = await run<NeighboursAnswer>(operation("neighbours", question), control);
  const predicates = answer.properties.map(({ predicate, label }) => ({ id: predicate, label }));
  current.note([...answer.nodes, ...predicates]);
  return answer;
}
