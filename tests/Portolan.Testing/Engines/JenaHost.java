import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.*;
import java.net.*;
import java.util.*;
import java.util.concurrent.*;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.apache.jena.atlas.web.AcceptList;
import org.apache.jena.atlas.web.MediaType;
import org.apache.jena.graph.*;
import org.apache.jena.query.*;
import org.apache.jena.riot.*;
import org.apache.jena.riot.resultset.ResultSetLang;
import org.apache.jena.riot.system.*;
import org.apache.jena.sparql.core.*;
import org.apache.jena.sparql.exec.*;
import org.apache.jena.sparql.modify.*;
import org.apache.jena.sparql.resultset.ResultsWriter;
import org.apache.jena.system.Txn;
import org.apache.jena.update.UpdateAction;

/**
 * Serves Jena's ARQ over a dataset in memory, as "fuseki-server --mem" does, since Debian has ARQ but not Fuseki.
 * /ds/sparql takes queries and updates, and /ds/data is a Graph Store. The one argument is the port.
 */
public final class JenaHost {
    private static final String BASE = "http://server/unset-base/";
    private static final List<Lang> TABLES =
        List.of(ResultSetLang.RS_JSON, ResultSetLang.RS_XML, ResultSetLang.RS_CSV, ResultSetLang.RS_TSV);
    private static final List<Lang> GRAPHS = List.of(Lang.TURTLE, Lang.NTRIPLES, Lang.RDFXML, Lang.JSONLD10);
    private static final DatasetGraph STORE = DatasetGraphFactory.createTxnMem();
    private static final AtomicLong REQUESTS = new AtomicLong();

    private final HttpExchange exchange;
    private final Map<String, List<String>> parameters = new HashMap<>();

    private JenaHost(HttpExchange exchange) {
        this.exchange = exchange;
    }

    public static void main(String[] arguments) throws IOException {
        System.setProperty("sun.net.httpserver.nodelay", "true");
        System.setProperty("sun.net.httpserver.idleInterval", "600");
        var server = HttpServer.create(new InetSocketAddress("127.0.0.1", Integer.parseInt(arguments[0])), 256);
        server.createContext("/", exchange -> new JenaHost(exchange).serve());
        server.setExecutor(Executors.newCachedThreadPool());
        server.start();
    }

    private void serve() throws IOException {
        exchange.getResponseHeaders().set("Fuseki-Request-Id", Long.toString(REQUESTS.incrementAndGet()));
        try {
            route();
        } catch (QueryCancelledException error) {
            fail(503, "Query timed out");
        } catch (QueryParseException | QueryBuildException | RiotException | IllegalArgumentException error) {
            fail(400, "Parse error: " + error.getMessage());
        } catch (RuntimeException | StackOverflowError error) {
            fail(500, error.toString());
        } finally {
            exchange.close();
        }
    }

    private void route() throws IOException {
        var path = exchange.getRequestURI().getPath();
        var body = new String(exchange.getRequestBody().readAllBytes(), UTF_8);
        addParameters(exchange.getRequestURI().getRawQuery());
        switch (header("Content-Type", "").split(";")[0].trim()) {
            case "application/x-www-form-urlencoded" -> addParameters(body);
            case "application/sparql-query" -> parameters.put("query", List.of(body));
            case "application/sparql-update" -> parameters.put("update", List.of(body));
            default -> { }
        }

        if (path.equals("/ds/data")) {
            graphStore(body);
        } else if (!List.of("/ds", "/ds/sparql", "/ds/update").contains(path)) {
            fail(404, "Not found");
        } else if (all("query").size() + all("update").size() > 1) {
            fail(400, "SPARQL Query: Multiple 'query=' parameters");
        } else if (parameters.containsKey("query")) {
            Txn.executeRead(STORE, () -> query(all("query").get(0)));
        } else if (parameters.containsKey("update") && exchange.getRequestMethod().equals("POST")) {
            update(all("update").get(0));
        } else {
            fail(parameters.isEmpty() && body.isEmpty() ? 404 : 400, "Service Description: " + path);
        }
    }

    private void query(String text) {
        var query = QueryFactory.create(text, BASE, Syntax.syntaxARQ);
        var dataset = STORE;
        var graphs = DatasetDescription.create(all("default-graph-uri"), all("named-graph-uri"));
        if (!graphs.isEmpty()) {
            // The protocol's dataset overrides the query's.
            query.getGraphURIs().clear();
            query.getNamedGraphURIs().clear();
            dataset = DynamicDatasets.dynamicDataset(graphs, STORE, false);
        }

        var seconds = all("timeout").stream().mapToDouble(Double::parseDouble).findFirst().orElse(120);
        var builder = QueryExec.dataset(dataset).query(query).timeout((long) (seconds * 1000), TimeUnit.MILLISECONDS);
        try (var execution = builder.build()) {
            var format = negotiate(TABLES);
            var writer = ResultsWriter.create().lang(format).build();
            if (query.isSelectType()) {
                var rows = execution.select();
                // Until the first row, a failure can still have a status.
                rows.hasNext();
                reply(200, format.getHeaderString(), out -> writer.write(out, ResultSet.adapt(rows)));
            } else if (query.isAskType()) {
                var answer = execution.ask();
                reply(200, format.getHeaderString(), out -> writer.write(out, answer));
            } else {
                reply(query.isConstructType() ? execution.construct() : execution.describe());
            }
        }
    }

    private void update(String text) throws IOException {
        var using = new UsingList();
        all("using-graph-uri").forEach(iri -> using.addUsing(NodeFactory.createURI(iri)));
        all("using-named-graph-uri").forEach(iri -> using.addUsingNamed(NodeFactory.createURI(iri)));
        var input = new ByteArrayInputStream(text.getBytes(UTF_8));
        Txn.executeWrite(STORE, () -> UpdateAction.parseExecute(using, STORE, input, BASE, Syntax.syntaxARQ));
        exchange.sendResponseHeaders(204, -1);
    }

    private void graphStore(String body) throws IOException {
        var method = exchange.getRequestMethod();
        var name = all("graph").stream().map(NodeFactory::createURI).findFirst().orElse(Quad.defaultGraphIRI);
        if (method.equals("GET")) {
            Txn.executeRead(STORE, () -> reply(STORE.getGraph(name)));
            return;
        }

        Txn.executeWrite(STORE, () -> {
            if (!method.equals("POST")) {
                STORE.getGraph(name).clear();
            }

            var syntax = RDFLanguages.contentTypeToLang(header("Content-Type", "text/turtle").split(";")[0]);
            RDFParser.fromString(body).lang(syntax).base(BASE).checking(false).parse(STORE.getGraph(name));
        });
        exchange.sendResponseHeaders(204, -1);
    }

    private Lang negotiate(List<Lang> formats) {
        var offers = AcceptList.create(formats.stream().map(Lang::getHeaderString).toArray(String[]::new));
        var choice = Optional.ofNullable(AcceptList.match(new AcceptList(header("Accept", "*/*")), offers));
        var type = choice.map(MediaType::getContentTypeStr).orElse("");
        return formats.stream().filter(format -> format.getHeaderString().equals(type)).findFirst().orElse(formats.get(0));
    }

    private void reply(Graph graph) {
        var format = negotiate(GRAPHS);
        reply(200, format.getHeaderString(), out -> RDFDataMgr.write(out, graph, format));
    }

    private void reply(int status, String mediaType, Consumer<OutputStream> write) {
        try {
            exchange.getResponseHeaders().set("Content-Type", mediaType + "; charset=utf-8");
            exchange.sendResponseHeaders(status, 0);
            var out = new BufferedOutputStream(exchange.getResponseBody(), 1 << 16);
            try {
                write.accept(out);
            } finally {
                out.flush();
            }
        } catch (IOException error) {
            throw new UncheckedIOException(error);
        }
    }

    /** As in Fuseki, a failure after the status has gone out is only text at the end of the body. */
    private void fail(int status, String message) throws IOException {
        if (exchange.getResponseCode() < 0) {
            reply(status, "text/plain", out -> { });
        }

        exchange.getResponseBody().write((message + "\n").getBytes(UTF_8));
    }

    private void addParameters(String form) {
        for (var field : form == null || form.isEmpty() ? new String[0] : form.split("&")) {
            var pair = field.split("=", 2);
            parameters.computeIfAbsent(URLDecoder.decode(pair[0], UTF_8), name -> new ArrayList<>())
                .add(pair.length > 1 ? URLDecoder.decode(pair[1], UTF_8) : "");
        }
    }

    private List<String> all(String name) {
        return parameters.getOrDefault(name, List.of());
    }

    private String header(String name, String fallback) {
        return String.join(",", exchange.getRequestHeaders().getOrDefault(name, List.of(fallback)));
    }
}
