using Portolan.Graphs;

namespace Portolan.Exploration.Facets;

/// <summary>
/// The subclasses and subproperties that the data states, so that they count without inference at the endpoint.
/// </summary>
internal sealed record Hierarchy(Taxonomy Classes, Taxonomy Properties)
{
    private static readonly Selection Stated = new(
        ["class", "property", "above"],
        $"{{ ?class {Rdfs.SubClassOf} ?above FILTER(isIRI(?class) && isIRI(?above)) }} UNION "
            + $"{{ ?property {Rdfs.SubPropertyOf} ?above FILTER(isIRI(?property) && isIRI(?above)) }}"
    );

    public static async Task<Hierarchy> ReadAsync(GraphView graph)
    {
        var rows = await graph.IdentifyAsync() == Engine.LinkedData ? [] : await graph.SelectAsync(Stated);
        return new Hierarchy(Of(0), Of(1));

        Taxonomy Of(int column) =>
            new([
                .. rows.Where(row => row[column] >= 0)
                    .Select(row => (graph.Terms[row[column]].Value, graph.Terms[row[2]].Value)),
            ]);
    }
}

internal sealed class Taxonomy(IReadOnlyList<(string Narrow, string Broad)> pairs)
{
    private readonly ILookup<string, string> _narrower = pairs.ToLookup(
        pair => pair.Broad,
        pair => pair.Narrow
    );

    public ILookup<string, string> Broader { get; } = pairs.ToLookup(pair => pair.Narrow, pair => pair.Broad);

    /// <summary>Itself and all that it subsumes.</summary>
    public string[] Below(string iri) => Closure(iri, _narrower);

    /// <summary>Itself and all that subsume it.</summary>
    public string[] Above(string iri) => Closure(iri, Broader);

    private static string[] Closure(string iri, ILookup<string, string> next)
    {
        var reached = new SortedSet<string>(StringComparer.Ordinal) { iri };
        for (var open = new Stack<string>(reached); open.TryPop(out var term); )
        {
            next[term].Where(reached.Add).ToList().ForEach(open.Push);
        }

        return [.. reached];
    }
}
