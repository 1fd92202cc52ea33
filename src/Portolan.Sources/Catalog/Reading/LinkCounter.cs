using Portolan.Graphs;
using Portolan.Graphs.Catalog;
using Portolan.Sparql;
using static Portolan.Sources.Catalog.Reading.CatalogQueries;

namespace Portolan.Sources.Catalog.Reading;

/// <summary>Adds to the statistics how each predicate is used, and between which classes.</summary>
/// <remarks>
/// It asks about a batch of predicates at a time, which an engine finds by an index. So each query stays short, and all
/// together read each triple a fixed number of times.
/// </remarks>
internal sealed class LinkCounter(
    CatalogQueries queries,
    StoreStatistics statistics,
    CatalogSettings settings
)
{
    private const long TriplesPerBatch = 1_000_000;
    private const int PredicatesPerBatch = 500;
    private const int HubsPerBatch = 2000;
    private const int MostHubs = 50_000;

    private bool _isExact = true;

    /// <summary>Whether a triple may be in several graphs, and so count more than once in the engine's union of them.</summary>
    private bool MayRepeat =>
        queries.Engine == Engine.Virtuoso
        && Math.Max(statistics.Graphs.Count, queries.Dataset.DefaultGraphs.Count) > 1;

    /// <returns>Whether every count is exact.</returns>
    public async Task<bool> CountAsync(Action<double> report)
    {
        double done = 0;
        foreach (var batch in Batches())
        {
            await AskAsync(batch, CountSubjectsAsync);
            await AskAsync(batch, CountObjectsAsync);
            if (statistics.Classes.Count > 0)
            {
                await AskAsync(batch, triples => CountUsageAsync(triples, "s", counts => counts.Outgoing));
                await AskAsync(batch, triples => CountUsageAsync(triples, "o", counts => counts.Incoming));
                await AskAsync(batch, CountLinksAsync);
            }

            await FindHubsAsync(TriplesOf(batch));
            done += batch.Sum(predicate => statistics.Predicates[predicate].Triples);
            report(done / Math.Max(1, statistics.Triples));
        }

        return _isExact;
    }

    private static bool IsConstant(string iri) => SparqlText.IsConstant(Term.Iri(iri));

    private List<string[]> Batches()
    {
        if (statistics.Predicates.Count == 0)
        {
            return [];
        }

        var predicates = statistics.Predicates.OrderBy(pair => pair.Key, StringComparer.Ordinal).ToList();
        if (statistics.Triples <= TriplesPerBatch)
        {
            return [predicates.Select(pair => pair.Key).ToArray()];
        }

        var batches = new List<string[]>();
        var batch = new List<string>();
        long triples = 0;
        foreach (var (predicate, counts) in predicates)
        {
            var isFull = triples + counts.Triples > TriplesPerBatch || batch.Count == PredicatesPerBatch;
            if (isFull && batch.Count > 0)
            {
                batches.Add([.. batch]);
                batch.Clear();
                triples = 0;
            }

            batch.Add(predicate);
            triples += counts.Triples;
        }

        return [.. batches, [.. batch]];
    }

    /// <summary>A pattern that binds <c>?s ?p ?o</c> to the triples of some predicates.</summary>
    private string TriplesOf(string[] predicates)
    {
        if (predicates.Length == statistics.Predicates.Count)
        {
            return "?s ?p ?o .";
        }

        if (predicates.All(IsConstant))
        {
            return $"VALUES ?p {{ {string.Join(' ', predicates.Select(SparqlText.Iri))} }} ?s ?p ?o .";
        }

        return $"?s ?p ?o . FILTER(STR(?p) IN ({string.Join(", ", predicates.Select(SparqlText.Quote))}))";
    }

    /// <summary>Runs a count, and halves the batch for as long as the endpoint finds it too heavy.</summary>
    private async Task AskAsync(string[] batch, Func<string, Task<bool>> count)
    {
        if (await count(TriplesOf(batch)))
        {
            return;
        }

        if (batch.Length == 1 || queries.IsSpent || !queries.WasTooHeavy)
        {
            _isExact = false;
            return;
        }

        await AskAsync(batch[..(batch.Length / 2)], count);
        await AskAsync(batch[(batch.Length / 2)..], count);
    }

    private async Task<bool> CountSubjectsAsync(string triples)
    {
        var rows = await queries.CountByAsync(
            "p",
            $"{{ SELECT DISTINCT ?p ?s WHERE {{ {triples} }} }}",
            settings.Links
        );
        foreach (var row in rows ?? [])
        {
            Change(row[0], counts => counts with { Subjects = Number(row[1]) });
        }

        return rows is not null;
    }

    private async Task<bool> CountObjectsAsync(string triples)
    {
        var pattern =
            $"{{ SELECT DISTINCT ?p ?o WHERE {{ {triples} }} }} BIND(IF(isLiteral(?o), 1, 0) AS ?literal)";
        var rows = await queries.CountByAsync("p literal", pattern, settings.Links);
        foreach (var kinds in (rows ?? []).GroupBy(row => row[0]))
        {
            var objects = kinds.Sum(row => Number(row[2]));
            var literals = kinds.Where(row => row[1] == "1").Sum(row => Number(row[2]));
            Change(kinds.Key, counts => counts with { Objects = objects, Literals = literals });
        }

        return rows is not null;
    }

    private async Task<bool> CountUsageAsync(
        string triples,
        string end,
        Func<ClassCounts, Dictionary<string, Usage>> usages
    )
    {
        var pattern = Once("?s ?p ?o ?c", $"{triples} ?{end} a ?c FILTER(isIRI(?c))");
        var rows = await queries.CountByAsync("p c", pattern, settings.Links, distinct: end);
        foreach (var row in rows ?? [])
        {
            if (statistics.Classes.TryGetValue(row[1], out var counts))
            {
                usages(counts)[row[0]] = new Usage(Number(row[3]), Number(row[2]));
            }
        }

        return rows is not null;
    }

    private async Task<bool> CountLinksAsync(string triples)
    {
        var pattern = Once("?s ?p ?o ?c ?d", $"{triples} ?s a ?c . ?o a ?d FILTER(isIRI(?c) && isIRI(?d))");
        var rows = await queries.CountByAsync("c p d", pattern, settings.Links - statistics.Links.Count);
        statistics.Links.AddRange(
            (rows ?? []).Select(row => new ClassLink(row[0], row[1], row[2], Number(row[3])))
        );
        return rows is not null;
    }

    /// <summary>Hubs only order the hits of a search, so a reply that is cut or missing does no harm.</summary>
    private async Task FindHubsAsync(string triples)
    {
        // Without the subquery and its LIMIT, Virtuoso can lose groups.
        var objects = $"SELECT ?o WHERE {{ {triples} FILTER(isIRI(?o)) }} LIMIT {int.MaxValue}";
        var reply = await queries.AskAsync(
            "o n",
            $"SELECT ?o (COUNT(*) AS ?n) WHERE {{ {{ {objects} }} }} GROUP BY ?o ORDER BY DESC(?n) LIMIT {HubsPerBatch}"
        );
        foreach (var row in reply?.Rows.Where(row => row[0].Length > 0) ?? [])
        {
            statistics.Hubs[row[0]] = statistics.Hubs.GetValueOrDefault(row[0]) + Number(row[1]);
        }

        var surplus = statistics.Hubs.OrderByDescending(hub => hub.Value).Skip(MostHubs).ToList();
        surplus.ForEach(hub => statistics.Hubs.Remove(hub.Key));
    }

    /// <summary>The pattern with each solution once, since a join would multiply the repeats of its triples.</summary>
    private string Once(string variables, string pattern) =>
        MayRepeat ? $"{{ SELECT DISTINCT {variables} WHERE {{ {pattern} }} }}" : pattern;

    // The store may have gained a predicate since they were listed.
    private void Change(string predicate, Func<PredicateCounts, PredicateCounts> change)
    {
        if (statistics.Predicates.TryGetValue(predicate, out var counts))
        {
            statistics.Predicates[predicate] = change(counts);
        }
    }
}
