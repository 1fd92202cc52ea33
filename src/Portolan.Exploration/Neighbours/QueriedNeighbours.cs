using Portolan.Exploration.Operations;
using Portolan.Graphs;
using Portolan.Sparql;

namespace Portolan.Exploration.Neighbours;

/// <summary>Has the source count, filter and page, so that a hub's links are never fetched.</summary>
/// <param name="mostFetched">A group of up to this size is fetched whole, together with the other such groups.</param>
internal sealed class QueriedNeighbours(
    GraphView graph,
    IReadOnlyList<int> origins,
    NeighbourRequest request,
    int mostFetched
)
{
    // The origins stand in one query, since distinct neighbours cannot be counted a bucket at a time.
    private const int MostOrigins = 200;

    // Virtuoso refuses to sort for a page that ends past this row.
    private const int DeepestRow = 10_000;

    private TermTable Terms => graph.Terms;

    public async Task<bool> IsPossibleAsync()
    {
        var canBeWritten =
            origins.Count <= MostOrigins
            && origins.All(IsWritableIri)
            && request.Predicates.All(predicate => SparqlText.IsConstant(Term.Iri(predicate)));
        return canBeWritten && graph.Excluded.Count == 0 && await graph.IdentifyAsync() != Engine.LinkedData;
    }

    public async Task<List<NeighbourGroup>> FindAsync(Direction direction)
    {
        var counted = await CountAsync(direction);
        if (request.Limit == 0)
        {
            return counted;
        }

        var large = counted.FindAll(IsPagedBySource);
        List<NeighbourGroup> groups = [.. await Task.WhenAll(large.Select(WithPageAsync))];
        string[] others = [.. counted.Except(large).Select(group => Terms[group.Predicate].Value)];
        if (others.Length > 0)
        {
            groups.AddRange(
                await new FetchedNeighbours(graph, origins, request).FindAsync(Step.Named(direction, others))
            );
        }

        return groups;
    }

    private bool IsWritableIri(int term) => Terms[term].IsIri && SparqlText.IsConstant(Terms[term]);

    /// <remarks>A filtered count says nothing of the size of its group.</remarks>
    private bool IsPagedBySource(NeighbourGroup group)
    {
        var mayBeLarge = group.Count > mostFetched || request.Text is not null;
        return mayBeLarge
            && IsWritableIri(group.Predicate)
            && (long)request.Offset + request.Limit <= DeepestRow;
    }

    private async Task<List<NeighbourGroup>> CountAsync(Direction direction)
    {
        var predicates = string.Join(' ', request.Predicates.Select(SparqlText.Iri));
        var restriction = request.Predicates.Count > 0 ? $"VALUES ?predicate {{ {predicates} }}" : "";
        var pattern = GroupedPattern.Of(
            $"{restriction} {PatternOf("?predicate", direction)}",
            await graph.IdentifyAsync()
        );
        var counting =
            $"{{ SELECT ?predicate (COUNT(DISTINCT ?node) AS ?n) WHERE {{ {pattern} }} GROUP BY ?predicate }}";
        var rows = await graph.SelectAsync(new Selection(["predicate", "n"], counting));

        // Some engines give one unbound row where there is no group.
        return
        [
            .. rows.Where(row => row[0] >= 0)
                .Select(row => new NeighbourGroup(row[0], direction, Terms.NumberAt(row[1]), [])),
        ];
    }

    private async Task<NeighbourGroup> WithPageAsync(NeighbourGroup group)
    {
        var pattern = PatternOf(SparqlText.Constant(Terms[group.Predicate]), group.Direction);
        var page =
            $"{{ SELECT DISTINCT ?node WHERE {{ {pattern} }} ORDER BY ?node LIMIT {request.Limit} OFFSET {request.Offset} }}";
        var rows = await graph.SelectAsync(new Selection(["node"], page));
        return group with { Page = [.. Terms.Sort(rows.Select(row => row[0]))] };
    }

    private string PatternOf(string predicate, Direction direction)
    {
        var values =
            $"VALUES ?origin {{ {string.Join(' ', origins.Select(origin => SparqlText.Constant(Terms[origin])))} }}";
        var triple =
            direction == Direction.Out ? $"?origin {predicate} ?node ." : $"?node {predicate} ?origin .";
        if (request.Text is not { } text)
        {
            return $"{values} {triple}";
        }

        var wanted = SparqlText.Quote(text.ToLowerInvariant());
        var namings = string.Join(", ", request.LabelPredicates.Select(SparqlText.Iri));
        return $"{values} {triple} OPTIONAL {{ ?node ?naming ?name FILTER(?naming IN ({namings})) }} "
            + $"FILTER((!isBlank(?node) && CONTAINS(LCASE(STR(?node)), {wanted})) || CONTAINS(LCASE(STR(?name)), {wanted}))";
    }
}
