import { about } from "../api/about";

// A term is held as its id in the proxy's JSON: a bare IRI, _:name, or a literal or triple term as in N-Triples.

export const rdfType = "http://www.w3.org/1999/02/22-rdf-syntax-ns#type";
export const reaches = "urn:portolan:reaches";

export type Kind = "iri" | "blank" | "literal" | "triple";

export interface Literal {
  text: string;
  language?: string;
  datatype?: string;
}

export function kindOf(id: string): Kind {
  if (id.startsWith('"')) {
    return "literal";
  }
  if (id.startsWith("<<")) {
    return "triple";
  }
  return id.startsWith("_:") ? "blank" : "iri";
}

export function isIri(id: string): boolean {
  return kindOf(id) === "iri";
}

/** Whether it belongs to RDF, RDFS or OWL, and so describes the data rather than connects it. */
export function isSchema(iri: string): boolean {
  return /^http:\/\/www\.w3\.org\/(1999\/02\/22-rdf-syntax-ns|2000\/01\/rdf-schema|2002\/07\/owl)#/.test(iri);
}

const escapes: Record<string, string> = { t: "\t", b: "\b", n: "\n", r: "\r", f: "\f" };

function unescaped(text: string): string {
  return text.replace(/\\(u[\da-fA-F]{4}|U00(?:0[\da-fA-F]|10)[\da-fA-F]{4}|.)/g, (_, code: string) =>
    code.length > 1 ? String.fromCodePoint(Number.parseInt(code.slice(1), 16)) : (escapes[code] ?? code),
  );
}

export function readLiteral(id: string): Literal {
  const end = id.lastIndexOf('"');
  const tag = id.slice(end + 1);
  return {
    text: unescaped(id.slice(1, end)),
    language: tag.startsWith("@") ? tag.slice(1) : undefined,
    datatype: tag.startsWith("^^") ? tag.slice(3, -1) : undefined,
  };
}

export function writeLiteral(text: string, language?: string, datatype?: string): string {
  const quoted = JSON.stringify(text);
  if (language) {
    return `${quoted}@${language}`;
  }
  return datatype ? `${quoted}^^<${datatype}>` : quoted;
}

/** The id of a term that is written as in N-Triples. */
export function readTerm(text: string): string {
  return /^<[^<]/.test(text) ? unescaped(text.slice(1, -1)) : text;
}

/** The term as N-Triples and SPARQL write it. No character of an IRI can close its brackets. */
export function writeTerm(id: string): string {
  const coded = (character: string) => `\\u${character.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0")}`;
  return isIri(id) ? `<${id.replace(/[^!-\uffff]|[<>"{}|^`\\]/g, coded)}>` : id;
}

export function namespaceOf(iri: string): string {
  return iri.slice(0, Math.max(...["#", "/", ":"].map((mark) => iri.lastIndexOf(mark, iri.length - 2))) + 1);
}

export function prefixOf(namespace: string): string | undefined {
  return Object.entries(about.prefixes).find(([, iri]) => iri === namespace)?.[0];
}

/** The shortest way to type it in an expression: a prefixed name where there is one. */
export function shorten(id: string): string {
  const namespace = namespaceOf(id);
  const [prefix, name] = [prefixOf(namespace), id.slice(namespace.length)];
  return isIri(id) && prefix !== undefined && /^\w[\w-]*$/.test(name) ? `${prefix}:${name}` : writeTerm(id);
}

/** The IRI that a user typed, bare, in brackets or as a prefixed name. Undefined if the text is none of these. */
export function expand(text: string): string | undefined {
  const [, prefix = "", rest = ""] = /^([\w+.-]*):(\S+)$/.exec(text) ?? [];
  if (rest.startsWith("//") || prefix === "urn") {
    return text;
  }
  return rest && Object.hasOwn(about.prefixes, prefix) ? about.prefixes[prefix] + rest : /^<(\S+:\S+)>$/.exec(text)?.[1];
}

/** What to call a term that has no label: the end of its IRI, as words. */
export function plainName(id: string): string {
  if (kindOf(id) === "triple") {
    const parts = id.match(/"(?:[^"\\]|\\.)*"\S*|<[^<>\s]*>|_:\S+/g) ?? [];
    return `«${parts.map((part) => plainName(readTerm(part))).join(" ")}»`;
  }
  if (!isIri(id)) {
    return kindOf(id) === "literal" ? readLiteral(id).text : "unnamed";
  }
  const name = id.slice(namespaceOf(id).length).replace(/\/$/, "").replaceAll("_", " ");
  const words = /^[a-z]+([A-Z][a-z]+)+$/.test(name) ? name.replace(/[A-Z]/g, (capital) => ` ${capital.toLowerCase()}`) : name;
  try {
    return decodeURIComponent(words);
  } catch {
    return words;
  }
}

/** Only an address on the web is ever a hyperlink: never javascript:, data: or file:. */
export function webAddress(id: string): string | undefined {
  return /^https?:\/\//i.test(id) ? id : undefined;
}
