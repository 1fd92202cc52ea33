import { callOf } from "../../shared/api/client";
import { runQuery, sparqlRoute } from "../../shared/api/sparql";

/** The rows of a query that binds all its columns. */
export async function sampleRows(query: string, signal?: AbortSignal): Promise<string[][]> {
  const { rows } = await runQuery(callOf(sparqlRoute(), { query }), signal);
  return rows.map((row) => row.filter((cell) => cell !== undefined));
}
