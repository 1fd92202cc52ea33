import { nameOfNamespace, prefixOf } from "./prefixes";
import { isIri, localNameOf, namespaceOf } from "./term";

const mostCompared = 50;
const emptyWords = ["", "http", "https", "urn", "www", "data", "com", "org", "net"];

function wordsOf(namespace: string): string[] {
  return namespace.split(/[:/.#]/).filter((word) => !emptyWords.includes(word));
}

/** Its prefix, or else a word of its address that the others lack. */
function markOf(namespace: string, all: string[]): string {
  const taken = new Set(all.filter((other) => other !== namespace).flatMap(wordsOf));
  const ownWord = wordsOf(namespace).find((word) => !taken.has(word));
  return prefixOf(namespace) || ownWord || nameOfNamespace(namespace);
}

/** For each IRI that has the label of another, what tells it apart: its namespace, or within one the end of the IRI. */
export function qualifiersOf(terms: readonly { id: string; label: string }[]): Map<string, string> {
  const qualifiers = new Map<string, string>();
  const iris = terms.filter(({ id }) => isIri(id));
  for (const sameLabel of Map.groupBy(iris, ({ label }) => label.toLowerCase()).values()) {
    const namesakes = new Set(sameLabel.map(({ id }) => id));
    if (namesakes.size === 1) {
      continue;
    }
    const byNamespace = Map.groupBy(namesakes, namespaceOf);
    const namespaces = [...byNamespace.keys()];
    for (const [namespace, ids] of byNamespace) {
      for (const id of ids) {
        qualifiers.set(id, ids.length === 1 ? markOf(namespace, namespaces.slice(0, mostCompared)) : localNameOf(id));
      }
    }
  }
  return qualifiers;
}
