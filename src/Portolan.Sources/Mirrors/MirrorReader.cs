using Portolan.Graphs;
using Portolan.Sources.Dialects;
using Portolan.Sources.Endpoints;
using Portolan.Sparql;

namespace Portolan.Sources.Mirrors;

/// <summary>Reads all the triples of a predicate from the endpoint, a page at a time, keeping no page once it is packed.</summary>
/// <param name="endpoint">With no cache before it, since a mirror's age counts from when it was read.</param>
internal sealed class MirrorReader(
    IGraphSource endpoint,
    MirrorSettings settings,
    CrawlSettings crawl,
    TimeProvider clock
)
{
    // Below Virtuoso's usual row cap, with room for the row that proves a reply whole.
    private const int CappedPageSize = 9_990;

    private static readonly Limits PageLimits = new()
    {
        MaxNodes = int.MaxValue,
        Timeout = TimeSpan.FromMinutes(10),
    };

    /// <param name="context">Makes a visit on a budget, with the identity and dataset to read.</param>
    /// <exception cref="PortolanException">The triples cannot be read whole.</exception>
    public async Task<MirroredTriples> ReadAsync(
        string predicate,
        Func<Budget, Visit> context,
        CancellationToken cancellation
    )
    {
        var pattern = $"?s {SparqlText.Iri(predicate)} ?o";
        var engine = await AskAsync(visit => endpoint.IdentifyAsync(visit).AsTask());
        var plain = $"SELECT ?s ?o WHERE {{ {pattern} }}";
        var distinct = $"SELECT DISTINCT ?s ?o WHERE {{ {pattern} }}";
        var rows = await CountAsync($"{plain} LIMIT {settings.MaxTriples + 1L}");
        if (rows > settings.MaxTriples)
        {
            throw new PortolanException(
                Fault.TooLarge,
                $"It has more than {settings.MaxTriples} triples (--mirror-triples)."
            );
        }

        // Engines keep to one order unasked, and sorting makes a page far dearer. Unsorted pages are proved right if they
        // hold as many distinct triples as the endpoint counts.
        var triples = await ReadPagesAsync(plain, rows);
        var expected = triples.Count == rows ? await CountAsync(plain) : await CountAsync(distinct);
        if (triples.Count == expected)
        {
            return triples;
        }

        expected = await CountAsync(distinct);
        triples = await ReadPagesAsync(Dialect.Of(engine).Ordered(distinct, "?s ?o"), expected);
        return await CountAsync(distinct) == expected
            ? triples
            : throw new PortolanException(Fault.Upstream, "Its triples changed while they were read.");

        async Task<MirroredTriples> ReadPagesAsync(string select, long total)
        {
            var terms = new PackedTerms();
            var edges = new List<(int From, int To)>((int)total);
            var size = Math.Min(
                crawl.BucketRows - 1,
                engine == Engine.Virtuoso ? CappedPageSize : int.MaxValue
            );
            for (var offset = 0L; offset < total; offset += size)
            {
                var page = new Selection(["s", "o"], $"{{ {select} LIMIT {size} OFFSET {offset} }}")
                {
                    RowsDiffer = engine == Engine.Jena,
                };
                edges.AddRange(
                    await AskAsync(async visit =>
                        Pack(await endpoint.SelectAsync(visit, page), visit.Terms, terms, engine)
                    )
                );
            }

            return new MirroredTriples(predicate, terms, new Adjacency(terms.Count, edges));
        }

        Task<long> CountAsync(string select) =>
            AskAsync(async visit =>
            {
                var counted = await endpoint.SelectAsync(
                    visit,
                    new Selection(["n"], $"{{ SELECT (COUNT(*) AS ?n) WHERE {{ {{ {select} }} }} }}")
                );
                return counted is [[var count]]
                    ? visit.Terms.NumberAt(count)
                    : throw new PortolanException(Fault.Upstream, "The endpoint did not count its triples.");
            });

        async Task<T> AskAsync<T>(Func<Visit, Task<T>> ask)
        {
            using var budget = new Budget(PageLimits, clock, cancellation);
            return await budget.EnforceAsync(() => ask(context(budget)));
        }
    }

    private static List<(int From, int To)> Pack(
        IReadOnlyList<int[]> rows,
        TermTable ids,
        PackedTerms terms,
        Engine engine
    )
    {
        if (ids.HasBlanks && !engine.KeepsBlankLabels())
        {
            throw new PortolanException(
                Fault.Inexact,
                "It has blank nodes, and the endpoint renames those in each reply."
            );
        }

        return [.. rows.Select(row => (terms.Intern(ids[row[0]]), terms.Intern(ids[row[1]])))];
    }
}
