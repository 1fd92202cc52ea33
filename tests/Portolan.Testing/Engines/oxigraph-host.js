// Serves Oxigraph's npm build as its own server would: /sparql takes queries and updates, and /data adds to a graph.
// The one argument is the port.
import { createServer } from "node:http";
import { text } from "node:stream/consumers";
import oxigraph from "oxigraph";

const tables = ["application/sparql-results+json", "application/sparql-results+xml", "text/csv", "text/tab-separated-values"];
const graphs = ["application/n-triples", "text/turtle", "application/rdf+xml", "application/ld+json"];
const prologue = /^(?:\s|#.*|BASE\s*<[^>]*>|PREFIX\s*[^\s:]*:\s*<[^>]*>)*/i;
const store = new oxigraph.Store();

function negotiate(accept, offers) {
  const ranges = accept
    .split(",")
    .map((range) => ({ type: range.split(";")[0].trim(), quality: Number(/q=([\d.]+)/.exec(range)?.[1] ?? 1) }));
  return ranges.sort((a, b) => b.quality - a.quality).find(({ type }) => offers.includes(type))?.type ?? offers[0];
}

function query(parameters, accept) {
  const query = parameters.get("query");
  const type = negotiate(accept, /^(?:CONSTRUCT|DESCRIBE)/i.test(query.replace(prologue, "")) ? graphs : tables);
  const [merged, named] = ["default-graph-uri", "named-graph-uri"].map((name) =>
    parameters.getAll(name).map((iri) => oxigraph.namedNode(iri)),
  );
  const dataset = merged.length + named.length > 0 ? { default_graph: merged, named_graphs: named } : {};
  return [200, store.query(query, { ...dataset, results_format: type }), type];
}

function answer(request, body) {
  const { pathname, searchParams: parameters } = new URL(request.url, "http://127.0.0.1");
  const type = request.headers["content-type"]?.split(";")[0];
  if (type === "application/x-www-form-urlencoded") {
    for (const [name, value] of new URLSearchParams(body)) {
      parameters.append(name, value);
    }
  } else if (type?.startsWith("application/sparql-")) {
    parameters.set(type.slice("application/sparql-".length), body);
  }

  if (pathname === "/data" && request.method === "POST") {
    store.load(body, { format: type, to_graph_name: oxigraph.namedNode(parameters.get("graph")), lenient: true });
    return [204];
  }
  if (pathname !== "/sparql") {
    return [404, "Not found"];
  }
  if (parameters.has("update") && request.method === "POST") {
    store.update(parameters.get("update"));
    return [204];
  }
  return parameters.has("query")
    ? query(parameters, request.headers.accept ?? "")
    : [400, "You should set the 'query' parameter"];
}

const server = createServer({ maxHeaderSize: 1 << 20, keepAliveTimeout: 600_000 }, async (request, response) => {
  const reply = (status, body = "", type = "text/plain") =>
    response.writeHead(status, { Server: "Oxigraph/0.5", "Content-Type": `${type}; charset=utf-8` }).end(body);
  try {
    reply(...answer(request, await text(request)));
  } catch (error) {
    reply(400, String(error.message ?? error));
  }
});
server.listen(Number(process.argv[2]), "127.0.0.1");
