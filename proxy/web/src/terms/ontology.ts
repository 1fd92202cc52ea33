import { link } from "../links/navigation";
import { names, useNames } from "./names";
import { isIri, isSchema } from "./term";

/** What `ontology=true` still skips, since it would join all classes alike. */
const hubPredicates = /#(type|isDefinedBy|onProperty|onDatatype|annotatedProperty)$/;

function starts(): string[] {
  return ["seed", "from", "to"].flatMap((key) => link.value.all(key)).filter(isIri);
}

/** Whether to follow subclasses and restrictions: as the link says, or else if the question is about a class or property. */
export function followsOntology(): boolean {
  const chosen = link.value.get("ontology");
  return chosen ? chosen === "true" : starts().some((id) => names.value.isOntologyTerm(id));
}

/** Whether a wildcard follows the predicate in the current view. */
export function isFollowed(predicate: string): boolean {
  return !isSchema(predicate) || (followsOntology() && !hubPredicates.test(predicate));
}

/** The parameter for a call, or undefined until it is known what the question is about. */
export function useOntology(): { ontology?: true } | undefined {
  const ids = starts();
  useNames(ids);
  if (!link.value.get("ontology") && !ids.every((id) => names.value.hasTried(id))) {
    return undefined;
  }
  return followsOntology() ? { ontology: true } : {};
}
