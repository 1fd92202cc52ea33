using Portolan.Exploration.Operations;
using Portolan.Graphs;
using Portolan.Sparql.Evaluation;
using Portolan.Sparql.Syntax;

namespace Portolan.Exploration.Functions;

/// <summary>Asks the source for parts of a client's query, in the client's own words.</summary>
internal sealed class EndpointShare(GraphView graph, QueryText text)
{
    private const string Number = "pt_row";
    private const string Times = "pt_times";

    public GraphView Graph => graph;

    public static string List(IEnumerable<string> variables) =>
        string.Join(' ', variables.Select(name => "?" + name));

    /// <summary>
    /// Joins a table with a pattern. Each distinct key is sent once, with a number by which its rows come back.
    /// </summary>
    /// <param name="mayRepeat">Whether two solutions can be equal. The source gives distinct rows, so those are counted.</param>
    /// <param name="matched">Whether the keys are looked up in the data, and not only computed with.</param>
    public async Task<Solutions> JoinAsync(
        Solutions table,
        IReadOnlyList<string> variables,
        string pattern,
        bool mayRepeat,
        bool matched = true
    )
    {
        List<Solutions> parts = [new([.. table.Variables.Union(variables)], [])];
        foreach (var part in table.ByBound(variables))
        {
            var (keys, numbers) = part.Keys(variables);
            var sent =
                keys.Variables.Count == 0 ? null : new KeyTable(Number, keys.Variables, keys.Rows, matched);
            var found = await SelectAsync([.. variables.Except(keys.Variables)], sent, pattern, mayRepeat);
            parts.Add(
                (sent is null ? part : part.With(Number, numbers)).Join(found, graph.Budget).Without(Number)
            );
        }

        return Solutions.Concat(parts);
    }

    private async Task<Solutions> SelectAsync(
        string[] variables,
        KeyTable? keys,
        string pattern,
        bool mayRepeat
    )
    {
        if (
            text.Body.Variables.FirstOrDefault(name => name.StartsWith("pt_", StringComparison.Ordinal)) is
            { } reserved
        )
        {
            throw PortolanException.BadRequest(
                $"?{reserved}: Variables that start with pt_ are Portolan's own."
            );
        }

        string[] columns = keys is null ? variables : [Number, .. variables];
        var counts = mayRepeat || columns.Length == 0;
        var grouping = columns.Length == 0 ? "" : $"GROUP BY {List(columns)}";

        var engine = await graph.IdentifyAsync();
        string Grouped(string rows) => columns.Length == 0 ? rows : GroupedPattern.Of(rows, engine);

        var selection = new Selection(counts ? [.. columns, Times] : columns, null, values =>
            counts
                ? $"SELECT {List(columns)} (COUNT(*) AS ?{Times}) WHERE {{ {Grouped($"{values}\n{pattern}\n")}}} {grouping}"
                : $"{values}\n{pattern}\n"
        )
        {
            Keys = keys,
            Prologue = text.Prologue,
        };

        List<int[]> rows = [];
        foreach (var found in await AskAsync(selection))
        {
            var row = found[..columns.Length];
            if (keys is not null)
            {
                row[0] = (int)graph.Terms.NumberAt(row[0]);
            }

            for (var times = counts ? graph.Terms.NumberAt(found[^1]) : 1; times > 0; times--)
            {
                rows.AddWithin(row, graph.Budget);
            }
        }

        return new Solutions(columns, rows);
    }

    private async Task<IReadOnlyList<int[]>> AskAsync(Selection selection)
    {
        try
        {
            return await graph.SelectAsync(selection);
        }
        catch (PortolanException refusal) when (refusal.UpstreamStatus == 400)
        {
            throw new PortolanException(
                Fault.BadRequest,
                $"The endpoint refused its share of the query. {refusal.Message}",
                refusal
            );
        }
    }
}
