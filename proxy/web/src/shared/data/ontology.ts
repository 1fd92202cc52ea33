import type { Parameters } from "../api/client";
import { link } from "../links/navigation";
import { isIri, isSchema } from "../terms/term";
import { names, useNames } from "./names";

/** What `ontology=true` still skips, since it would join all classes alike. */
const hubPredicates = /#(type|isDefinedBy|onProperty|onDatatype|annotatedProperty)$/;

function nodesInQuestion(): string[] {
  return ["seed", "from", "to"].flatMap((key) => link.value.all(key)).filter(isIri);
}

/** Whether to follow subclasses and restrictions: as the link says, or else if the question is about a class or property. */
export function followsOntology(): boolean {
  if (link.value.get("ontology")) {
    return link.value.isOn("ontology");
  }
  return nodesInQuestion().some((id) => names.value.isOntologyTerm(id));
}

/** Whether a wildcard follows the predicate in the current view. */
export function isFollowed(predicate: string): boolean {
  if (!isSchema(predicate) || link.value.isOn("schema")) {
    return true;
  }
  return followsOntology() && !hubPredicates.test(predicate);
}

/** The parameters that say what wildcards follow, or undefined until it is known what the question is about. */
export function useWildcardReach(): Parameters | undefined {
  const ids = nodesInQuestion();
  useNames(ids);
  if (link.value.isOn("schema")) {
    return { schema: true };
  }
  const isKnown = link.value.get("ontology") !== "" || ids.every((id) => names.value.hasTried(id));
  if (!isKnown) {
    return undefined;
  }
  return followsOntology() ? { ontology: true } : {};
}
