import type { GraphNode, Verdict } from "../../shared/api/answers";
import { type Call, operationOnOneSource, type Parameters } from "../../shared/api/client";
import { link } from "../../shared/links/navigation";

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
  sampled?: boolean;
  extent: GraphNode[];
  index: IndexTerm[];
  words: { text: string; label: string; query?: string }[];
  links: { kind: string; term?: string; query: string }[];
}

export const extentPage = 30;
export const valuePage = 12;

const keysPassedOn = ["q", "vocab", "part", "offset", "value-offset", "value-filter"];

export function facetsCall(changes: Parameters = {}): Call {
  const current = link.value;
  const passedOn = Object.fromEntries(keysPassedOn.map((key) => [key, current.get(key)]));
  const paging = { limit: extentPage, "value-limit": valuePage };
  return operationOnOneSource("facets", { ...passedOn, ...paging, expand: current.all("expand"), ...changes });
}

/** The address of the view of another query. */
export function hrefOf(query: string): string {
  const current = link.value;
  return current.to("facets", { q: query, vocab: current.get("vocab"), part: current.get("part") }).href;
}

/** The query that a link of some kind leads to, for a term of the index if one is given. */
export function targetOf(view: Facets, kind: string, term?: string): string | undefined {
  const ofKind = view.links.filter((each) => each.kind === kind);
  return ofKind.find((each) => term === undefined || each.term === term)?.query;
}

export function flatten(terms: IndexTerm[]): IndexTerm[] {
  return terms.flatMap((term) => [term, ...flatten(term.children)]);
}
