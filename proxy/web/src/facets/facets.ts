import type { GraphNode, Verdict } from "../api/answers";
import { type Call, operation, type Parameters } from "../api/client";
import { link } from "../links/navigation";

export interface IndexTerm {
  term: string;
  kind: "class" | "property" | "value" | "variable";
  label: string;
  id?: string;
  count: number;
  intent: boolean;
  expandable?: boolean;
  next?: number;
  children: IndexTerm[];
}

export interface Facets extends Verdict {
  query: string;
  sparql: string;
  count: number;
  extent: GraphNode[];
  index: IndexTerm[];
  words: { text: string; label: string; query?: string }[];
  links: { kind: string; term?: string; query: string }[];
}

export const extentPage = 30;
export const valuePage = 12;

export function facetsCall(more: Parameters = {}): Call {
  const current = link.value;
  const keys = Object.fromEntries(
    ["q", "vocab", "part", "offset", "value-offset", "value-filter"].map((key) => [key, current.get(key)]),
  );
  return operation("facets", { ...keys, expand: current.all("expand"), limit: extentPage, "value-limit": valuePage, ...more });
}

/** The address of the view of another query. */
export function hrefOf(query: string): string {
  const current = link.value;
  return current.to("facets", { q: query, vocab: current.get("vocab"), part: current.get("part") }).href;
}

export function targetOf(view: Facets, kind: string, term?: string): string | undefined {
  return view.links.find((other) => other.kind === kind && (term === undefined || other.term === term))?.query;
}

export function flatten(terms: IndexTerm[]): IndexTerm[] {
  return terms.flatMap((term) => [term, ...flatten(term.children)]);
}
