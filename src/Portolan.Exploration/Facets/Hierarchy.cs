using Portolan.Graphs;

namespace Portolan.Exploration.Facets;

/// <summary>The subclasses and subproperties that the data states, so that they count without inference at the endpoint.</summary>
internal sealed record Hierarchy(Taxonomy Classes, Taxonomy Properties)
{
    private static readonly string Stated =
        $"{{ ?class {Rdfs.SubClassOf} ?above FILTER(isIRI(?class) && isIRI(?above)) }} UNION "
        + $"{{ ?property {Rdfs.SubPropertyOf} ?above FILTER(isIRI(?property) && isIRI(?above)) }}";

    public static Hierarchy Empty { get; } = new(new Taxonomy([]), new Taxonomy([]));

    public static async Task<Hierarchy> ReadAsync(FacetScope scope)
    {
        if (scope.Engine == Engine.LinkedData)
        {
            return Empty;
        }

        var rows = await scope.SelectAsync(["class", "property", "above"], Stated);
        return new Hierarchy(TaxonomyIn(column: 0), TaxonomyIn(column: 1));

        Taxonomy TaxonomyIn(int column)
        {
            var pairs =
                from row in rows
                where row[column] != IGraphSource.Unbound
                let narrow = scope.Terms[row[column]]
                let broad = scope.Terms[row[^1]]
                where !scope.Excludes(narrow) && !scope.Excludes(broad)
                select (narrow.Value, broad.Value);
            return new Taxonomy([.. pairs]);
        }
    }
}
