using System.Collections.Concurrent;
using Portolan.Exploration.Operations;
using Portolan.Graphs;
using Portolan.Graphs.Catalog;
using Portolan.Graphs.Federation;
using Portolan.Sparql.QueryEngine.Algebra;

namespace Portolan.Exploration.Regions;

/// <summary>How many edges of a pattern each node has. The numbers only steer a search. Calls may overlap.</summary>
internal sealed class PatternEstimates(GraphView graph, EdgePattern pattern)
{
    private readonly ConcurrentDictionary<(int Node, Direction Direction), long> _counts = new();
    private readonly ConcurrentDictionary<(int Node, Direction Direction), WeightSpread> _hubs = new();

    /// <summary>Whether the source is asked for each node's least and greatest weight too.</summary>
    public bool ReadsWeights { get; set; }

    /// <summary>The weights at a node that has been counted. Null unless it is a hub, and all its weights are sound.</summary>
    public WeightSpread? HubAt(int node, Direction direction) => _hubs.GetValueOrDefault((node, direction));

    /// <param name="few">A number of links that is too small to be worth a round trip to count.</param>
    public async Task<long[]> OfEachAsync(IReadOnlyList<int> frontier, Direction direction, long few)
    {
        if (graph.IsComposite())
        {
            var parts = await graph.AskEachSourceAsync(source =>
                new PatternEstimates(source, pattern).OfEachAsync(frontier, direction, few)
            );
            return [.. frontier.Select((_, index) => parts.Sum(part => part[index]))];
        }

        var engine = await graph.IdentifyAsync();
        if (engine == Engine.Local)
        {
            return await DegreesAsync(frontier);
        }

        var query = new PatternQuery(graph, pattern, direction, engine);
        if (!query.SourceTakesIt || await TriplesOfPredicatesAsync() <= few)
        {
            return [.. frontier.Select(_ => 1L)];
        }

        int[] uncounted =
        [
            .. frontier.Where(node => !_counts.ContainsKey((node, direction)) && !graph.Excludes(node)),
        ];
        var rows = (await query.CountsAsync(uncounted, ReadsWeights)).ToLookup(row => row[0]);
        foreach (var node in uncounted)
        {
            _counts[(node, direction)] = rows[node].Sum(row => graph.Terms.NumberAt(row[1]));
            if (ReadsWeights && SpreadOf([.. rows[node]]) is { IsHub: true } hub)
            {
                _hubs[(node, direction)] = hub;
            }
        }

        return [.. frontier.Select(node => _counts.GetValueOrDefault((node, direction)))];
    }

    /// <summary>Null if a weight may be missing or bad. The node's edges are then all fetched, and the error names one.</summary>
    /// <param name="rows">As <see cref="PatternQuery.CountsAsync"/> gives them.</param>
    private WeightSpread? SpreadOf(int[][] rows)
    {
        var count = rows.Sum(row => graph.Terms.NumberAt(row[1]));
        var weighted = rows.Sum(row => graph.Terms.NumberAt(row[2]));
        var extremes = rows.SelectMany(row => row[3..]).Select(WeightAt).ToList();
        var areSound =
            count > 0
            && count == weighted
            && extremes.TrueForAll(weight => weight is >= 0 and <= EdgePattern.MaxWeight);
        return areSound ? new WeightSpread(count, extremes.Min()!.Value, extremes.Max()!.Value) : null;
    }

    private decimal? WeightAt(int cell) =>
        cell == IGraphSource.Unbound ? null : WeightSpread.Parse(graph.Terms[cell]);

    /// <summary>In memory, a node's degree is free, and to count the pattern's solutions costs as much as to fetch them.</summary>
    private async Task<long[]> DegreesAsync(IReadOnlyList<int> nodes)
    {
        var outgoing = await LinkEstimates.OfEachAsync(
            graph,
            nodes,
            Step.Any(Direction.Out, Reach.Resources)
        );
        var incoming = await LinkEstimates.OfEachAsync(graph, nodes, Step.Any(Direction.In, Reach.Resources));
        return [.. outgoing.Zip(incoming, (left, right) => left + right)];
    }

    /// <summary>How many triples the whole source has with the pattern's predicates, if the catalogue tells.</summary>
    private async Task<long?> TriplesOfPredicatesAsync()
    {
        var statistics = (await graph.FindCatalogAsync(CatalogUse.Planning))?.Statistics;
        if (statistics is not { ListsEverything: true })
        {
            return null;
        }

        var predicates = pattern
            .Algebra.Operators.OfType<TripleMatch>()
            .Select(triple => triple.PredicateIri)
            .ToHashSet();
        if (predicates.Contains(null) || pattern.Algebra.Paths.Any())
        {
            return statistics.Triples;
        }

        return predicates.Sum(iri => statistics.Predicates.GetValueOrDefault(iri!)?.Triples ?? 0);
    }
}
