import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import org.apache.jena.query.DatasetFactory;
import org.apache.jena.query.QueryExecution;

/** Prints ?y of each row, from an endpoint or, if its URL is empty, from Jena itself. The arguments are the URL and the query. */
public final class JenaClient {
    public static void main(String[] arguments) {
        var out = new PrintStream(System.out, true, StandardCharsets.UTF_8);
        try (var execution = arguments[0].isEmpty()
            ? QueryExecution.create(arguments[1], DatasetFactory.empty())
            : QueryExecution.service(arguments[0], arguments[1])) {
            execution.execSelect().forEachRemaining(row -> out.println(row.get("y")));
        }
    }
}
