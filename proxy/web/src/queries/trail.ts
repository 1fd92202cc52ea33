import { signal } from "@preact/signals";
import { callOf, send } from "../api/client";
import { runQuery, type Table } from "../api/sparql";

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

export async function runOnTrail(query: string, abort?: AbortSignal): Promise<Table> {
  const isAlive = trail.value && (await send(trail.value).then(Boolean, () => false));
  if (!isAlive) {
    trail.value = `trails/${(await (await send("trails", { method: "POST" })).json()).id}`;
    steps.value = 0;
  }
  const table = await runQuery(callOf(`${trail.value}/sparql`, { query }), abort);
  steps.value++;
  return table;
}
