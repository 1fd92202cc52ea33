import { signal } from "@preact/signals";
import { callOf, firstSource, readJson, send } from "../../shared/api/client";
import { type QueryResult, runQuery, sparqlRoute } from "../../shared/api/sparql";

/** The route of this page's trail. An id is as good as a password, so it never goes into a link. */
export const trail = signal<string | undefined>(undefined);

/** How many queries it has noted. */
export const steps = signal(0);

export function forgetTrail(): void {
  if (trail.value) {
    send(trail.value, { method: "DELETE" }).catch(() => undefined);
  }
  trail.value = undefined;
  steps.value = 0;
}

async function isAlive(route: string): Promise<boolean> {
  try {
    await send(route);
    return true;
  } catch {
    return false;
  }
}

/** Only the default source has trails. */
export async function runOnTrail(query: string, abort?: AbortSignal): Promise<QueryResult> {
  if (firstSource()) {
    return runQuery(callOf(sparqlRoute(), { query }), abort);
  }
  if (!trail.value || !(await isAlive(trail.value))) {
    const { id } = await readJson<{ id: string }>("trails", { method: "POST" });
    trail.value = `trails/${id}`;
    steps.value = 0;
  }
  const result = await runQuery(callOf(`${trail.value}/sparql`, { query }), abort);
  steps.value++;
  return result;
}
