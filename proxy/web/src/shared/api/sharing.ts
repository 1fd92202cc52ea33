import { writeLiteral } from "../terms/term";
import { type Call, post, urlOf } from "./client";

const termParameters = ["seed", "from", "to", "node", "with"];

function quoteForShell(text: string): string {
  return `'${text.replaceAll("'", "'\\''")}'`;
}

export function asCurl({ route, parameters }: Call): string {
  const fields = parameters.map(([name, value]) => `--data-urlencode ${quoteForShell(`${name}=${value}`)}`);
  return [`curl ${quoteForShell(urlOf(route))}`, ...fields].join(" \\\n  ");
}

/** The call as a query that any SPARQL client can send to the proxy. */
export function asSparql({ route, parameters }: Call): string {
  const values = parameters.map(
    ([name, value]) => `pt:${name} ${termParameters.includes(name) ? value : writeLiteral(value)}`,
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
  const anchor = document.createElement("a");
  anchor.download = name;
  anchor.href = URL.createObjectURL(content);
  anchor.click();
  setTimeout(() => URL.revokeObjectURL(anchor.href), 60_000);
}

export async function save(call: Call, name: string, mediaType: string): Promise<void> {
  const response = await post(call, mediaType);
  download(name, await response.blob());
}

/** The clipboard's own interface exists only on https and localhost. */
export async function copy(text: string): Promise<void> {
  if (navigator.clipboard) {
    return navigator.clipboard.writeText(text);
  }
  const area = document.createElement("textarea");
  area.value = text;
  document.body.append(area);
  area.select();
  document.execCommand("copy");
  area.remove();
}
