using Portolan.Graphs;
using Portolan.Graphs.Catalog;
using static Portolan.Sources.Catalog.Reading.CatalogQueries;

namespace Portolan.Sources.Catalog.Reading;

/// <summary>Gathers an endpoint's statistics: exact where its size and the settings allow, and else from samples.</summary>
internal sealed class EndpointCounter(CatalogQueries queries, CatalogSettings settings, Action<double> report)
{
    /// <summary>Listing the predicates and classes is one pass over an index, so a store may be this much larger for that.</summary>
    public const long ListingFactor = 10;

    private const string Untyped = "FILTER NOT EXISTS { ?s a ?c }";

    private bool IsBounded => settings.Mode != CatalogMode.Full;

    /// <param name="triples">What the endpoint counts, or null if it cannot.</param>
    public async Task<StoreStatistics> CountAsync(long? triples)
    {
        var sampler = new StoreSampler(queries, report);
        var mayList = !IsBounded || triples <= settings.Triples * ListingFactor;
        if (!mayList || await ListAsync() is not { } listed)
        {
            return await sampler.DiscoverAsync(triples);
        }

        if (IsBounded && listed.Triples > settings.Triples)
        {
            return await sampler.ProfileAsync(listed);
        }

        var isExact = await new LinkCounter(queries, listed, settings).CountAsync(report);
        isExact &= await CountSharedInstancesAsync(listed);
        return listed with
        {
            Sampled = !isExact,
            Resources = await CountResourcesAsync(),
            Literals = await queries.NumberAsync(
                "SELECT (COUNT(DISTINCT ?o) AS ?n) WHERE { ?s ?p ?o FILTER(isLiteral(?o)) }"
            ),
        };
    }

    private async Task<StoreStatistics?> ListAsync()
    {
        if (await queries.CountByAsync("p", "?s ?p ?o", settings.Links) is not { } predicates)
        {
            return null;
        }

        var classes = await queries.CountByAsync(
            "c",
            "?s a ?c FILTER(isIRI(?c))",
            settings.Links,
            distinct: "s"
        );
        if (classes is null)
        {
            return null;
        }

        var systemPredicates = await ListInSystemGraphsAsync("?s ?x ?o");
        var systemClasses = await ListInSystemGraphsAsync("?s a ?x");
        return new StoreStatistics
        {
            ListsEverything = systemPredicates is not null && systemClasses is not null,
            Triples = predicates.Sum(row => Number(row[1])),
            Graphs = await ListGraphsAsync(),
            Predicates = predicates.ToDictionary(
                row => row[0],
                row => PredicateCounts.AtMost(Number(row[1]))
            ),
            Classes = classes.ToDictionary(row => row[0], row => ClassCounts.Of(row[0], Number(row[2]))),
            SystemPredicates = systemPredicates ?? [],
            SystemClasses = systemClasses ?? [],
        };
    }

    private async Task<HashSet<string>?> ListInSystemGraphsAsync(string pattern)
    {
        if (queries.UserData.Length == 0)
        {
            return [];
        }

        var reply = await queries.AskAsync(
            "x",
            $"SELECT DISTINCT ?x WHERE {{ {queries.InSystemGraphs(pattern)} }}",
            prologue: ""
        );
        return reply is { IsWhole: true } ? [.. reply.Rows.Select(row => row[0])] : null;
    }

    private async Task<Dictionary<string, long>> ListGraphsAsync()
    {
        var hasNamedGraphs = queries.Dataset.IsDefault || queries.Dataset.NamedGraphs.Count > 0;
        if (!hasNamedGraphs)
        {
            return [];
        }

        // The named graphs may be far larger than the default graph, whose size alone is known.
        var most = IsBounded ? settings.Triples * ListingFactor : long.MaxValue;
        var pattern = "GRAPH ?g { ?s ?p ?o }";
        if (IsBounded && queries.Engine != Engine.Virtuoso)
        {
            most = settings.Triples;
            pattern = $"{{ SELECT ?g WHERE {{ {pattern} }} LIMIT {most + 1} }}";
        }

        var reply = await queries.AskAsync(
            "g n",
            $"SELECT ?g (COUNT(*) AS ?n) WHERE {{ {pattern} FILTER(isIRI(?g)) }} GROUP BY ?g LIMIT {settings.Links}",
            prologue: ""
        );
        if (reply is not { IsWhole: true } || reply.Rows.Sum(row => Number(row[1])) > most)
        {
            return [];
        }

        return reply
            .Rows.Where(row => row[0].Length > 0)
            .ExceptBy(SystemGraphs.Of(queries.Engine), row => row[0])
            .ToDictionary(row => row[0], row => Number(row[1]));
    }

    private async Task<bool> CountSharedInstancesAsync(StoreStatistics statistics)
    {
        const string Pattern = "?s a ?c . ?s a ?d FILTER(?c != ?d && isIRI(?c) && isIRI(?d))";
        var rows = await queries.CountByAsync("c d", Pattern, settings.Links, distinct: "s");
        foreach (var row in rows ?? [])
        {
            if (statistics.Classes.TryGetValue(row[0], out var counts))
            {
                counts.Types[row[1]] = Number(row[3]);
            }
        }

        return rows is not null;
    }

    /// <remarks>Counting the typed nodes apart keeps the engine's table of distinct nodes small.</remarks>
    private async Task<long?> CountResourcesAsync()
    {
        var typed = await queries.NumberAsync("SELECT (COUNT(DISTINCT ?s) AS ?n) WHERE { ?s a ?c }");
        var untyped = await queries.NumberAsync(
            "SELECT (COUNT(DISTINCT ?s) AS ?n) WHERE { "
                + $"{{ ?s ?p ?o {Untyped} }} UNION {{ ?o ?p ?s FILTER(!isLiteral(?s)) {Untyped} }} }}"
        );
        return typed + untyped;
    }
}
