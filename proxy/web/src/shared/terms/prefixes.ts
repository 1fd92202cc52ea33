import { isIri, localNameOf, namespaceOf, writeTerm } from "./term";

/** The namespaces that the proxy knows, by prefix. They are read once, before anything is shown. */
export const prefixes = new Map<string, string>();

export function prefixOf(namespace: string): string | undefined {
  return [...prefixes].find(([, iri]) => iri === namespace)?.[0];
}

/** The shortest way to type a term in an expression or a query: a prefixed name where there is one. */
export function shorten(id: string): string {
  const prefix = prefixOf(namespaceOf(id));
  const localName = localNameOf(id);
  const needsNoEscape = /^\w[\w-]*$/.test(localName);
  return isIri(id) && prefix !== undefined && needsNoEscape ? `${prefix}:${localName}` : writeTerm(id);
}

/** The IRI that a user typed, bare, in brackets or as a prefixed name. Undefined if the text is none of these. */
export function expand(text: string): string | undefined {
  const bracketed = /^<(\S+:\S+)>$/.exec(text)?.[1];
  if (bracketed) {
    return bracketed;
  }
  const [, prefix = "", rest = ""] = /^([\w+.-]*):(\S+)$/.exec(text) ?? [];
  if (rest.startsWith("//") || prefix === "urn") {
    return text;
  }
  const namespace = prefixes.get(prefix);
  return rest && namespace ? namespace + rest : undefined;
}

/** A namespace for a reader: its prefix, or else its address without the scheme. */
export function nameOfNamespace(namespace: string): string {
  return prefixOf(namespace) || namespace.replace(/^https?:\/\/(www\.)?/, "").replace(/[#/:]$/, "");
}
