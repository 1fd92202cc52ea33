using Portolan.Graphs;
using Portolan.Sparql;

namespace Portolan.Proxy.Routes.Mcp.Text;

/// <summary>The result of a query: a truth, or a row or triple on each line.</summary>
internal sealed class ResultLayout(QueryResult result) : Layout
{
    /// <summary>Why the result is empty.</summary>
    public string? Note { get; init; }

    /// <summary>Whether the endpoint left something out.</summary>
    public bool IsTruncated { get; init; }

    /// <summary>Whether only the start of the endpoint's reply was read.</summary>
    public bool IsStart { get; init; }

    /// <summary>Whether nothing matched, which a false ASK and a count of zero also say.</summary>
    public static bool IsEmpty(QueryResult result) =>
        result switch
        {
            BooleanResult truth => !truth.Value,
            GraphResult graph => graph.Statements.Count == 0,
            TableResult { Rows: [var only] } => Array.TrueForAll(only, cell =>
                cell is null or { Value: "0", Datatype: Xsd.WholeNumber }
            ),
            TableResult table => table.Rows.Count == 0,
            _ => false,
        };

    public override IEnumerable<string> Lines(Speller speller)
    {
        var lines = result switch
        {
            TableResult table => Rows(table, speller),
            GraphResult graph => Triples(graph, speller),
            _ => [((BooleanResult)result).Value ? "true" : "false"],
        };
        if (Note is not null)
        {
            lines = lines.Append($"Note: {speller.Sentence(Note)}");
        }

        return IsTruncated
            ? lines.Prepend($"INCOMPLETE: The endpoint truncated the result. {Narrowing}")
            : lines;
    }

    // A query is the way to read a long text, so none is shortened here.
    private static string Cell(Term? cell, Speller speller) =>
        cell switch
        {
            null => "",
            { IsLiteral: true } literal => speller.Id(literal),
            { } node => speller.Node(node),
        };

    private string Heading(int count, string noun) =>
        IsStart
            ? $"More than {Speller.Counted(count, noun)}; the rest was not read."
            : $"{Speller.Counted(count, noun)}.";

    private IEnumerable<string> Rows(TableResult table, Speller speller)
    {
        yield return Heading(table.Rows.Count, "row");
        if (table.Rows.Count > 0)
        {
            yield return string.Join('\t', table.Variables.Select(name => $"?{name}"));
        }

        foreach (var row in table.Rows)
        {
            yield return string.Join('\t', row.Select(cell => Cell(cell, speller)));
        }
    }

    private IEnumerable<string> Triples(GraphResult graph, Speller speller) =>
        graph
            .Statements.Select(triple =>
                $"{Cell(triple.Subject, speller)} {speller.Predicate(triple.Predicate)} {Cell(triple.Target, speller)}"
            )
            .Prepend(Heading(graph.Statements.Count, "triple"));
}
