import { useAnswer } from "../../shared/api/useTask";
import { kindOf, writeTerm } from "../../shared/terms/term";
import { type Facets, facetsCall, flatten, targetOf } from "./facets";

/** The instances on the page that a query can name, which a blank node is not. */
function nameableOf(view: Facets | undefined): string[] {
  return view?.extent.map(({ id }) => id).filter((id) => kindOf(id) !== "blank") ?? [];
}

function narrowedTo(ids: string[], query: string): string {
  return `(${query}) and (${ids.map(writeTerm).join(" or ")})`;
}

/** The instances on the page that have a term of the index. */
export function useInstancesHaving(term: string | undefined, view: Facets | undefined): Set<string> {
  const ids = nameableOf(view);
  const zoomed = view && term && ids.length > 0 ? targetOf(view, "zoom-in", term) : undefined;
  const call = zoomed ? facetsCall({ q: narrowedTo(ids, zoomed), offset: 0, expand: [] }) : undefined;
  const having = useAnswer<Facets>(call).value;
  return new Set(having?.extent.map(({ id }) => id));
}

/** The terms of the index that an instance on the page has. */
export function useTermsOf(instance: string | undefined, view: Facets | undefined): Set<string> {
  const isOnPage = view && instance && nameableOf(view).includes(instance);
  const call = isOnPage ? facetsCall({ q: narrowedTo([instance], view.query), offset: 0 }) : undefined;
  const terms = flatten(useAnswer<Facets>(call).value?.index ?? []);
  return new Set(terms.filter(({ count }) => count > 0).map(({ term }) => term));
}
