import type { Direction, Step, Verdict } from "../api/answers";
import { type Control, operation, type Parameters, run } from "../api/client";
import { writeTerm } from "../terms/term";
import { names } from "./names";

export interface Property extends Step {
  label?: string;
  count: number;
}

export interface Nested extends Verdict {
  id: string;
  label?: string;
  edges: { predicate: string; direction: Direction; node: { id?: string; ref?: string; label?: string } }[];
  properties: Property[];
}

/** One resource with a page of the values of its properties. */
export async function describe(id: string, parameters: Parameters, control?: Control): Promise<Nested> {
  const current = names.value;
  const nested = await run<Nested>(operation("nested", { seed: writeTerm(id), ...parameters }), control);
  const values = nested.edges.map(({ node }) => ({ id: node.id ?? id, label: node.label }));
  const predicates = nested.properties.map(({ predicate, label }) => ({ id: predicate, label }));
  current.note([nested, ...values, ...predicates]);
  return nested;
}

/** A value without an id refers to the resource itself. */
export function valuesOf(nested: Nested, { predicate, direction }: Step): string[] {
  const edges = nested.edges.filter((edge) => edge.predicate === predicate && edge.direction === direction);
  return edges.map(({ node }) => node.id ?? nested.id);
}
