using Portolan.Graphs;
using Portolan.Graphs.Catalog;
using Portolan.Sparql;
using static Portolan.Sources.Catalog.Reading.CatalogQueries;

namespace Portolan.Sources.Catalog.Reading;

/// <summary>Estimates the statistics of a store that is too large to count. Every query has a LIMIT on what it reads.</summary>
/// <remarks>A sample is the first rows that the engine gives, since SPARQL has no cheap way to draw at random.</remarks>
internal sealed class StoreSampler(CatalogQueries queries, Action<double> report)
{
    private const int MostProfiles = 60;
    private const int MostDiscovered = 40;
    private const int FirstTriples = 100_000;
    private const int InstancesPerProfile = 500;
    private const int TriplesPerProfile = 50_000;
    private const int MostInstancesCounted = 1_000_000;
    private const int MostRows = 5000;

    /// <summary>Estimates the links of the largest classes, where the classes and predicates are known.</summary>
    public async Task<StoreStatistics> ProfileAsync(StoreStatistics listed)
    {
        var largest = listed
            .Classes.Where(pair => IsConstant(pair.Key))
            .OrderByDescending(pair => pair.Value.Instances)
            .ThenBy(pair => pair.Key, StringComparer.Ordinal)
            .Take(MostProfiles)
            .ToList();
        foreach (var (index, (type, counts)) in largest.Index())
        {
            await ProfileAsync(listed, type, counts);
            report((index + 1.0) / largest.Count);
        }

        EstimateIncoming(listed);
        return listed with { Sampled = true };
    }

    /// <summary>Finds classes among the first triples, and then by following the links of those that were found.</summary>
    public async Task<StoreStatistics> DiscoverAsync(long? triples)
    {
        var statistics = new StoreStatistics { Sampled = true };
        var predicates = await CountFirstAsync("?s ?x ?o", "");
        var candidates = await CountFirstAsync("?s a ?x", "FILTER(isIRI(?x))");
        if (triples is null && predicates.Count == 0 && candidates.Count == 0)
        {
            throw new PortolanException(
                Fault.Upstream,
                "The endpoint can neither count nor sample its triples."
            );
        }

        while (statistics.Classes.Count < MostDiscovered && NextClass(candidates, statistics) is { } type)
        {
            var select = $"SELECT (COUNT(*) AS ?n) WHERE {{ {InstancesOf(type, MostInstancesCounted)} }}";
            var counts = ClassCounts.Of(type, await queries.NumberAsync(select) ?? candidates[type]);
            statistics.Classes[type] = counts;
            foreach (var link in await ProfileAsync(statistics, type, counts))
            {
                candidates[link.To] = Math.Max(candidates.GetValueOrDefault(link.To), link.Triples);
            }

            report((double)statistics.Classes.Count / MostDiscovered);
        }

        statistics.Links.RemoveAll(link => !statistics.Classes.ContainsKey(link.To));
        EstimateIncoming(statistics);
        EstimatePredicates(statistics, predicates);
        return statistics with
        {
            Triples = triples ?? statistics.Predicates.Values.Sum(counts => counts.Triples),
        };
    }

    private static bool IsConstant(string iri) => SparqlText.IsConstant(Term.Iri(iri));

    private static string InstancesOf(string type, int most) =>
        $"{{ SELECT ?s WHERE {{ ?s a {SparqlText.Iri(type)} }} LIMIT {most} }}";

    private static string? NextClass(Dictionary<string, long> candidates, StoreStatistics statistics) =>
        candidates
            .Where(pair => IsConstant(pair.Key) && !statistics.Classes.ContainsKey(pair.Key))
            .OrderByDescending(pair => pair.Value)
            .ThenBy(pair => pair.Key, StringComparer.Ordinal)
            .Select(pair => pair.Key)
            .FirstOrDefault();

    private static void EstimateIncoming(StoreStatistics statistics)
    {
        foreach (var links in statistics.Links.GroupBy(link => (link.To, link.Predicate)))
        {
            if (statistics.Classes.TryGetValue(links.Key.To, out var counts))
            {
                var triples = links.Sum(link => link.Triples);
                counts.Incoming[links.Key.Predicate] = new Usage(
                    Math.Min(counts.Instances, triples),
                    triples
                );
            }
        }
    }

    private static void EstimatePredicates(StoreStatistics statistics, Dictionary<string, long> seen)
    {
        var usages = statistics.Classes.Values.SelectMany(counts => counts.Outgoing);
        foreach (var usage in usages.GroupBy(pair => pair.Key, pair => pair.Value.Triples))
        {
            seen[usage.Key] = Math.Max(seen.GetValueOrDefault(usage.Key), usage.Sum());
        }

        foreach (var (predicate, triples) in seen)
        {
            statistics.Predicates[predicate] = PredicateCounts.AtMost(triples);
        }
    }

    /// <summary>How often each value of <c>?x</c> comes among the first solutions of a pattern.</summary>
    private async Task<Dictionary<string, long>> CountFirstAsync(string pattern, string filter)
    {
        var first = $"{{ SELECT ?x WHERE {{ {pattern} }} LIMIT {FirstTriples} }}";
        var reply = await queries.AskAsync(
            "x n",
            $"SELECT ?x (COUNT(*) AS ?n) WHERE {{ {first} {filter} }} GROUP BY ?x ORDER BY DESC(?n) LIMIT {MostRows}"
        );
        return (reply?.Rows ?? [])
            .Where(row => row[0].Length > 0)
            .DistinctBy(row => row[0])
            .ToDictionary(row => row[0], row => Number(row[1]));
    }

    /// <summary>Scales the triples of a few instances up to the whole class.</summary>
    /// <returns>The links that it added.</returns>
    private async Task<List<ClassLink>> ProfileAsync(
        StoreStatistics statistics,
        string type,
        ClassCounts counts
    )
    {
        var triples =
            $"{{ SELECT ?s ?p ?o WHERE {{ {InstancesOf(type, InstancesPerProfile)} ?s ?p ?o }} LIMIT {TriplesPerProfile} }}";
        var usages =
            $"SELECT ?p (COUNT(*) AS ?n) (COUNT(DISTINCT ?s) AS ?m) WHERE {{ {triples} }} GROUP BY ?p";
        var targets =
            $"SELECT ?p ?d (COUNT(*) AS ?n) WHERE {{ {triples} ?o a ?d FILTER(isIRI(?d)) }} GROUP BY ?p ?d";
        var reply = await queries.AskAsync(
            "p d n m",
            $"SELECT ?p ?d ?n ?m WHERE {{ {{ {usages} }} UNION {{ {targets} }} }} LIMIT {MostRows}",
            queries.UserData + queries.InOrder
        );
        var rows = (reply?.Rows ?? []).Where(row => row[0].Length > 0).ToLookup(row => row[1].Length > 0);

        // Every instance has a type, so the predicate with the most subjects tells how many instances were read.
        var read = rows[false].Select(row => Number(row[3])).DefaultIfEmpty(InstancesPerProfile).Max();
        var scale = (double)counts.Instances / Math.Max(1, read);
        foreach (var row in rows[false])
        {
            counts.Outgoing[row[0]] = new Usage(Scale(row[3]), Scale(row[2]));
        }

        var links = rows[true].Select(row => new ClassLink(type, row[0], row[1], Scale(row[2]))).ToList();
        statistics.Links.AddRange(links);
        return links;

        long Scale(string cell) => (long)Math.Round(Number(cell) * scale);
    }
}
