using Portolan.Graphs;
using Portolan.Sparql.QueryEngine.Execution.Rows;
using Portolan.Sparql.QueryEngine.Planning;

namespace Portolan.Sparql.QueryEngine.Execution.Data;

/// <summary>The terms that some variables of a part range over, a row for each key.</summary>
internal sealed record PartKeys(IReadOnlyList<string> Variables, List<int[]> Rows)
{
    /// <summary>Whether the terms are looked up in the data, and not only computed with.</summary>
    public bool AreMatched { get; init; } = true;
}

/// <param name="Key">The number of the key that it belongs to.</param>
internal readonly record struct PartRow(int Key, ArraySegment<int> Cells);

/// <summary>The endpoint would not evaluate a part of a query. It may still answer smaller ones.</summary>
internal sealed class PartRefusedException(PortolanException refusal)
    : PortolanException(
        refusal.UpstreamStatus == 400 ? Fault.BadRequest : refusal.Fault,
        $"The endpoint refused its share of the query. {refusal.Message}",
        refusal
    );

/// <summary>Asks the source for parts of a client's query, through its buckets, pages and cache.</summary>
/// <param name="prologue">The declarations that a vendor's syntax within the parts may need.</param>
internal sealed class PartClient(GraphView view, string prologue)
{
    private const string KeyNumber = SparqlWriter.ReservedPrefix + "row";
    private const string Times = SparqlWriter.ReservedPrefix + "times";

    /// <summary>The part's rows, each as often as it occurs.</summary>
    /// <param name="columns">The variables to give, which do not include those of the keys.</param>
    public async Task<List<PartRow>> FetchAsync(
        EndpointPart part,
        IReadOnlyList<string> columns,
        PartKeys? keys
    )
    {
        // An engine may give a literal back respelled, so a key comes back as its number.
        List<string> names =
        [
            .. keys is null ? [] : new[] { KeyNumber },
            .. columns.Select(SparqlWriter.NameOf),
        ];
        var isCounted = part.IsCounted || names.Count == 0;
        var selection = new Selection(isCounted ? [.. names, Times] : names, null, values =>
            Pattern(part, names, values)
        )
        {
            Keys = keys is null
                ? null
                : new KeyTable(
                    KeyNumber,
                    [.. keys.Variables.Select(SparqlWriter.NameOf)],
                    keys.Rows,
                    keys.AreMatched
                ),
            Prologue = prologue,
        };

        List<PartRow> rows = [];
        foreach (var found in await SelectAsync(selection))
        {
            var key = keys is null ? 0 : (int)view.Terms.NumberAt(found[0]);
            var row = new PartRow(
                key,
                new ArraySegment<int>(found, names.Count - columns.Count, columns.Count)
            );
            var times = isCounted ? view.Terms.NumberAt(found[^1]) : 1;
            RowCounter.RequireWithinLimit(rows.Count + times, view.Budget);
            rows.AddRange(Enumerable.Repeat(row, (int)times));
        }

        return rows;
    }

    /// <summary>So many of the part's distinct rows, or all if it has fewer.</summary>
    public async Task<List<PartRow>> SampleAsync(EndpointPart part, int size)
    {
        var pattern =
            $"{{ SELECT DISTINCT {SparqlWriter.List(part.InScope)} WHERE {{ {part.Text} }} LIMIT {size} }}";
        var rows = await SelectAsync(
            new Selection([.. part.InScope.Select(SparqlWriter.NameOf)], pattern) { Prologue = prologue }
        );
        return [.. rows.Select(row => new PartRow(0, row))];
    }

    public async Task<long> CountAsync(EndpointPart part, int most)
    {
        var counted =
            $"{{ SELECT (COUNT(*) AS ?{Times}) WHERE {{ {{ SELECT * WHERE {{ {part.Text} }} LIMIT {most} }} }} }}";
        var rows = await SelectAsync(new Selection([Times], counted) { Prologue = prologue });
        return rows is [[var count]] ? view.Terms.NumberAt(count) : most;
    }

    private static string Pattern(EndpointPart part, List<string> names, string values)
    {
        var pattern = $"{values}\n{part.Text}\n";
        if (names.Count == 0)
        {
            var counted = part.IsCounted
                ? pattern
                : $"{{ SELECT (1 AS ?{KeyNumber}) WHERE {{ {pattern} }} LIMIT 1 }}";
            return $"{{ SELECT (COUNT(*) AS ?{Times}) WHERE {{ {counted} }} }}";
        }

        if (!part.IsCounted)
        {
            return pattern;
        }

        var list = string.Join(' ', names.Select(name => "?" + name));
        var grouped = part.NeedsFence ? SparqlWriter.Fence(pattern) : pattern;
        return $"{{ SELECT {list} (COUNT(*) AS ?{Times}) WHERE {{ {grouped} }} GROUP BY {list} }}";
    }

    private async Task<IReadOnlyList<int[]>> SelectAsync(Selection selection)
    {
        try
        {
            return await view.SelectAsync(selection);
        }
        catch (PortolanException failure)
            when (failure.UpstreamStatus is { } status && Refusals.IsInability(status, failure.Message))
        {
            throw new PartRefusedException(failure);
        }
    }
}
