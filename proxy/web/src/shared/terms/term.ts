// A term is held as its id in the proxy's JSON: a bare IRI, _:name, or a literal or triple term as in N-Triples.

export const rdfType = "http://www.w3.org/1999/02/22-rdf-syntax-ns#type";
export const subClassOf = "http://www.w3.org/2000/01/rdf-schema#subClassOf";
export const subPropertyOf = "http://www.w3.org/2000/01/rdf-schema#subPropertyOf";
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

export function isLiteral(id: string): boolean {
  return kindOf(id) === "literal";
}

/** Whether it belongs to RDF, RDFS or OWL, and so describes the data rather than connects it. */
export function isSchema(iri: string): boolean {
  return /^http:\/\/www\.w3\.org\/(1999\/02\/22-rdf-syntax-ns|2000\/01\/rdf-schema|2002\/07\/owl)#/.test(iri);
}

const escapeSequence = /\\(u[\da-fA-F]{4}|U00(?:0[\da-fA-F]|10)[\da-fA-F]{4}|.)/g;
const escapedCharacters: Record<string, string> = { t: "\t", b: "\b", n: "\n", r: "\r", f: "\f" };

function unescaped(text: string): string {
  return text.replace(escapeSequence, (_, code: string) => {
    const isCodePoint = code.length > 1;
    if (isCodePoint) {
      return String.fromCodePoint(Number.parseInt(code.slice(1), 16));
    }
    return escapedCharacters[code] ?? code;
  });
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
  const isBracketedIri = /^<[^<]/.test(text);
  return isBracketedIri ? unescaped(text.slice(1, -1)) : text;
}

const forbiddenInIri = /[^!-\uffff]|[<>"{}|^`\\]/g;

function escaped(character: string): string {
  const code = character.charCodeAt(0).toString(16).toUpperCase();
  return `\\u${code.padStart(4, "0")}`;
}

/** The term as N-Triples and SPARQL write it. No character of an IRI can close its brackets. */
export function writeTerm(id: string): string {
  return isIri(id) ? `<${id.replace(forbiddenInIri, escaped)}>` : id;
}

export function namespaceOf(iri: string): string {
  const separators = ["#", "/", ":"].map((mark) => iri.lastIndexOf(mark, iri.length - 2));
  return iri.slice(0, Math.max(...separators) + 1);
}

export function localNameOf(iri: string): string {
  return iri.slice(namespaceOf(iri).length);
}

/** What to call a term that has no label. */
export function plainName(id: string): string {
  switch (kindOf(id)) {
    case "iri":
      return wordsOf(localNameOf(id));
    case "literal":
      return readLiteral(id).text;
    case "blank":
      return "unnamed";
    case "triple": {
      const parts = id.match(/"(?:[^"\\]|\\.)*"\S*|<[^<>\s]*>|_:\S+/g) ?? [];
      return `«${parts.map(readTerm).map(plainName).join(" ")}»`;
    }
  }
}

function wordsOf(localName: string): string {
  const name = localName.replace(/\/$/, "").replaceAll("_", " ");
  const isCamelCase = /^[a-z]+([A-Z][a-z]+)+$/.test(name);
  const words = isCamelCase ? name.replace(/[A-Z]/g, (capital) => ` ${capital.toLowerCase()}`) : name;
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
