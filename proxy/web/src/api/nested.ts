import { names } from "../terms/names";
import { isFollowed } from "../terms/ontology";
import { writeTerm } from "../terms/term";
import type { Graph, Verdict } from "./answers";
import { type Control, operation, type Parameters, run } from "./client";

export interface Property {
  predicate: string;
  direction: "+" | "-";
  label?: string;
  count: number;
  next?: number;
}

export interface Nested extends Verdict {
  id: string;
  label?: string;
  edges: { predicate: string; direction: "+" | "-"; node: { id?: string; ref?: string; label?: string } }[];
  properties: Property[];
}

/** One resource with a page of the values of its properties. */
export async function describe(id: string, parameters: Parameters, control?: Control): Promise<Nested> {
  const nested = await run<Nested>(operation("nested", { seed: writeTerm(id), ...parameters }), control);
  names.value.note([
    nested,
    ...nested.edges.map(({ node }) => ({ id: node.id ?? id, label: node.label })),
    ...nested.properties.map(({ predicate, label }) => ({ id: predicate, label })),
  ]);
  return nested;
}

export function valuesOf(nested: Nested, { predicate, direction }: Property): string[] {
  return nested.edges
    .filter((edge) => edge.predicate === predicate && edge.direction === direction)
    .map(({ node }) => node.id ?? nested.id);
}

/** How many links the resource has, leaving out those that only describe it. */
export function linkCount(nested: Nested): number {
  const followed = nested.properties.filter(({ predicate }) => isFollowed(predicate));
  return followed.reduce((sum, { count }) => sum + count, 0);
}

export function graphOf(nested: Nested, keeps: (predicate: string, value: string) => boolean): Graph {
  const values = nested.properties.flatMap((property) =>
    valuesOf(nested, property)
      .filter((value) => keeps(property.predicate, value))
      .map((value) => ({ ...property, value })),
  );
  return {
    nodes: [{ id: nested.id }, ...values.map(({ value }) => ({ id: value }))],
    edges: values.map(({ predicate, direction, value }) =>
      direction === "+" ? { source: nested.id, predicate, target: value } : { source: value, predicate, target: nested.id },
    ),
  };
}
