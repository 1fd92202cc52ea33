using Microsoft.Extensions.Logging;
using Portolan.Graphs;
using Portolan.Graphs.Catalog;
using Portolan.Sources.Catalog.Index;
using Portolan.Sources.Endpoints;

namespace Portolan.Sources.Catalog.Reading;

/// <summary>Reads the catalogue of a SPARQL endpoint.</summary>
internal sealed class EndpointReader(
    CatalogQueries queries,
    Visit visit,
    ILabelRules rules,
    CatalogSettings settings
) : IStoreReader
{
    private const string Uncounted = "too large to count";
    private const string CountTriples = "SELECT (COUNT(*) AS ?n) WHERE { ?s ?p ?o }";

    // In a store this small, the length of all values is cheap too. It shows most edits that keep the number of triples.
    private const long MostTriplesMeasured = 200_000;
    private const string MeasureValues =
        "SELECT (SUM(STRLEN(STR(?o))) AS ?n) WHERE { ?s ?p ?o FILTER(!isBlank(?o)) }";

    private readonly EndpointLabels _labels = new(queries, settings);
    private Task<long?>? _triples;

    public static async Task<IStoreReader> OpenAsync(
        EndpointClient client,
        Visit visit,
        ILabelRules rules,
        CatalogSettings settings,
        Func<Task> pause,
        ILogger logger
    )
    {
        var engine = await client.IdentifyAsync(visit);
        var mostRequests = settings.Mode == CatalogMode.Full ? (int?)null : settings.Requests;
        return new EndpointReader(
            new CatalogQueries(client, engine, visit, mostRequests, pause, logger),
            visit,
            rules,
            settings
        );
    }

    public async Task<string> FingerprintAsync(string? known = null)
    {
        if (known == Uncounted)
        {
            // This shows only that the credentials still hold.
            await queries.AskAsync("s", "SELECT ?s WHERE { ?s ?p ?o } LIMIT 1");
            return Uncounted;
        }

        var triples = await TriplesAsync();
        var isTooLarge =
            settings.Mode != CatalogMode.Full && triples > settings.Triples * EndpointCounter.ListingFactor;
        if (triples is null || (isTooLarge && known is null))
        {
            return known ?? Uncounted;
        }

        var characters = triples <= MostTriplesMeasured ? await queries.NumberAsync(MeasureValues) : null;
        return $"{triples} triples, {characters} characters";
    }

    public async Task<StoreStatistics> CountAsync(QueryJournal journal, Action<double> report)
    {
        var triples = await TriplesAsync();
        queries.Journal = journal;
        var statistics = await new EndpointCounter(queries, settings, report).CountAsync(triples);
        queries.Journal = QueryJournal.None;
        return statistics;
    }

    public async Task<LabelPlan> PlanLabelsAsync(StoreStatistics statistics)
    {
        var paths = await rules.FindPathsAsync(visit, [.. statistics.Predicates.Keys]);
        return await new LabelPlanner(queries, settings).PlanAsync(paths, statistics);
    }

    public Task<IReadOnlyCollection<NamedNode>> ReadLabelsAsync(LabelPlan plan, StoreStatistics statistics) =>
        _labels.ReadAsync(plan, statistics);

    private Task<long?> TriplesAsync() => _triples ??= CountTriplesAsync();

    /// <remarks>Virtuoso counts all its triples from an index, but reads each one to leave out a graph.</remarks>
    private async Task<long?> CountTriplesAsync()
    {
        var all = await queries.NumberAsync(CountTriples, prologue: "");
        var isHuge = all > settings.Triples * EndpointCounter.ListingFactor;
        if (all is null || isHuge || queries.UserData.Length == 0)
        {
            return all;
        }

        var select = $"SELECT (COUNT(*) AS ?n) WHERE {{ {queries.InSystemGraphs("?s ?p ?o")} }}";
        return all - (await queries.NumberAsync(select, prologue: "") ?? 0);
    }
}
