import { writeLiteral } from "../terms/term";
import type { Call } from "./client";
import { post, urlOf } from "./client";

export function asCurl({ route, parameters }: Call): string {
  const quote = (text: string) => `'${text.replaceAll("'", "'\\''")}'`;
  const fields = parameters.map(([name, value]) => `--data-urlencode ${quote(`${name}=${value}`)}`);
  return [`curl ${quote(urlOf(route))}`, ...fields].join(" \\\n  ");
}

/** The call as a query that any SPARQL client can send to the proxy. */
export function asSparql({ route, parameters }: Call): string {
  const values = parameters.map(
    ([name, value]) => `pt:${name} ${/^(seed|from|to|node|with)$/.test(name) ? value : writeLiteral(value)}`,
  );
  return `PREFIX pt: <urn:portolan:>
CONSTRUCT { ?s ?p ?o } WHERE {
  SERVICE <urn:portolan:${route}> {
    pt:args ${values.join(" ;\n      ")} .
    ?s ?p ?o
  }
}`;
}

export function download(name: string, content: Blob): void {
  const anchor = Object.assign(document.createElement("a"), { download: name, href: URL.createObjectURL(content) });
  anchor.click();
  setTimeout(() => URL.revokeObjectURL(anchor.href), 60_000);
}

export async function save(call: Call, name: string, mediaType: string): Promise<void> {
  download(name, await (await post(call, mediaType)).blob());
}

/** The clipboard's own interface exists only on https and localhost. */
export async function copy(text: string): Promise<void> {
  if (navigator.clipboard) {
    return navigator.clipboard.writeText(text);
  }
  const area = document.body.appendChild(Object.assign(document.createElement("textarea"), { value: text }));
  area.select();
  document.execCommand("copy");
  area.remove();
}
