import type { Hit, Verdict } from "../api/answers";
import { operation, run } from "../api/client";
import { plainName } from "../terms/term";

export interface SearchAnswer extends Verdict {
  nodes: Hit[];
}

export function search(text: string, signal?: AbortSignal): Promise<SearchAnswer> {
  return run<SearchAnswer>(operation("search", { q: text, limit: 8, explain: false }), { signal });
}

export function nameOfHit({ id, label }: Hit): string {
  return label ?? plainName(id);
}

/** What kind of thing a hit is, and why it was found if its label does not show that. */
export function remarksOn({ label, matched, types = [] }: Hit): string {
  const remarks = new Set(types.map(nameOfHit));
  if (label && matched && matched !== label) {
    remarks.add(`also “${matched}”`);
  }
  return [...remarks].join(", ");
}
