using Portolan.Graphs;

namespace Portolan.Sparql;

/// <summary>A result of one form in the shape of another, for a client that names a format of the other, as Virtuoso's may.</summary>
internal static class ResultShapes
{
    private const string ResultSet = "http://www.w3.org/2005/sparql-results#";

    public static TableResult AsTable(QueryResult result) =>
        result switch
        {
            GraphResult graph => new TableResult(
                ["s", "p", "o"],
                [
                    .. graph.Statements.Select(each =>
                        new Term?[] { each.Subject, each.Predicate, each.Target }
                    ),
                ]
            ),
            BooleanResult truth => new TableResult(
                ["_askResult"],
                [
                    [Term.Of(truth.Value)],
                ]
            ),
            _ => (TableResult)result,
        };

    public static IEnumerable<Statement> AsGraph(QueryResult result) =>
        result is GraphResult graph ? graph.Statements : Described(result);

    private static IEnumerable<Statement> Described(QueryResult result)
    {
        var set = Term.Blank("pt-results");
        yield return new Statement(set, Rdf.Type, Named("ResultSet"));
        if (result is BooleanResult truth)
        {
            yield return new Statement(set, Named("boolean"), Term.Of(truth.Value));
            yield break;
        }

        var table = (TableResult)result;
        foreach (var variable in table.Variables)
        {
            yield return new Statement(set, Named("resultVariable"), Term.Literal(variable));
        }

        foreach (var (number, row) in table.Rows.Index())
        {
            var solution = Term.Blank($"pt-row{number}");
            yield return new Statement(set, Named("solution"), solution);
            foreach (var (column, (name, value)) in TableResult.Bound(table.Variables, row).Index())
            {
                var binding = Term.Blank($"pt-row{number}-{column}");
                yield return new Statement(solution, Named("binding"), binding);
                yield return new Statement(binding, Named("variable"), Term.Literal(name));
                yield return new Statement(binding, Named("value"), value);
            }
        }
    }

    private static Term Named(string localName) => Term.Iri(ResultSet + localName);
}
