import type { Completion } from "@codemirror/autocomplete";
import { about } from "../api/about";
import { callOf } from "../api/client";
import { runQuery } from "../api/sparql";
import { useTask } from "../api/useTask";
import { labelOf, scope } from "./names";
import { shorten } from "./term";

/** The rows of a query that only makes the page more helpful, or none if it fails. */
export async function hints(query: string, signal?: AbortSignal): Promise<string[][]> {
  const table =
    about.source === "linked-data" ? undefined : await runQuery(callOf("sparql", { query }), signal).catch(() => undefined);
  return table?.rows.map((row) => row.filter((cell) => cell !== undefined)) ?? [];
}

// Only a sample is read, since on a large endpoint the whole vocabulary takes minutes.
const query = `SELECT DISTINCT ?term WHERE {
  { SELECT ?term WHERE { ?s ?term ?o } LIMIT 200000 } UNION { SELECT ?term WHERE { ?s a ?term } LIMIT 50000 }
} LIMIT 2000`;

/** The predicates and classes of the data, for an editor to complete. */
export function useVocabulary(also: readonly string[] = []): Completion[] {
  const rows = useTask(scope.value, (_, { signal }) => hints(query, signal)).value ?? [];
  return [...new Set([...also, ...rows.flat()])].map((iri) => ({
    label: shorten(iri),
    detail: labelOf(iri),
    boost: also.includes(iri) ? 1 : 0,
  }));
}
