using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using System.Security.Cryptography;
using System.Text;
using Portolan.Graphs;
using Portolan.Sources.Caching;
using Portolan.Sources.Endpoints;
using Portolan.Sources.Files;

namespace Portolan.Sources.LinkedData;

/// <summary>The Web of Data as a source: a node's links are those that its own document gives it.</summary>
/// <param name="store">Where documents are cached, or null.</param>
public sealed class LinkedDataSource(
    Dereferencer web,
    ICacheStore? store,
    LinkedDataSettings settings,
    CacheSettings cache,
    CrawlSettings crawl,
    TimeProvider clock
) : IGraphSource
{
    private const int BytesPerTriple = 250;

    private readonly ConditionalWeakTable<TermTable, DocumentsRead> _readByRequest = [];

    public ValueTask<Engine> IdentifyAsync(Visit visit) => new(Engine.LinkedData);

    public async Task<Link[][]> ExpandAsync(Visit visit, IReadOnlyList<int> frontier, Step step)
    {
        if (step.Direction == Direction.In)
        {
            visit.Budget.MarkIncomplete(
                new(
                    Fault.Inexact,
                    "Linked Data has no index of incoming links. Step forward only, or allow a partial answer."
                )
            );
        }

        var terms = visit.Terms;
        var documents = await DocumentsAsync(visit, frontier);
        return
        [
            .. frontier.Zip(documents, (node, document) => Links(node, document).Where(Follows).ToArray()),
        ];

        bool Follows(Link link) =>
            step.Follows(terms[link.Predicate].Value) && step.Arrives(terms[link.Node]);

        IEnumerable<Link> Links(int node, TripleIndex? document) =>
            document?.Links(node, step.Direction) ?? [];
    }

    /// <summary>An ASK test sees the document of the node that it tests, as in the maps paper.</summary>
    public async Task<IReadOnlyList<int[]>> SelectAsync(Visit visit, Selection selection)
    {
        var values = selection.Values
            ?? throw PortolanException.BadRequest(
                "Linked Data can only be followed from a node. A query over all of it needs --upstream or --data."
            );
        var terms = visit.Terms;
        var rows = new List<int[]>();
        var documents = await DocumentsAsync(visit, values.Nodes);
        foreach (var group in values.Nodes.Zip(documents).GroupBy(pair => pair.Second, pair => pair.First))
        {
            var statements = (group.Key?.Match(-1, -1, -1) ?? []).Select(triple => new Statement(
                terms[triple.Subject],
                terms[triple.Predicate],
                terms[triple.Target]
            ));
            rows.AddRange(
                await new MemorySource(new MemoryGraph(statements)).SelectAsync(
                    visit,
                    new Selection(selection.Variables, values with { Nodes = [.. group] }, selection.Pattern)
                    {
                        Prologue = selection.Prologue,
                    }
                )
            );
        }

        return rows;
    }

    private async Task<TripleIndex?[]> DocumentsAsync(Visit visit, IReadOnlyList<int> nodes)
    {
        var read = _readByRequest.GetOrCreateValue(visit.Terms);
        var documents = new TripleIndex?[nodes.Count];
        var done = 0;
        var options = new ParallelOptions
        {
            MaxDegreeOfParallelism = 4 * crawl.Connections,
            CancellationToken = visit.Budget.Token,
        };
        await Parallel.ForAsync(0, nodes.Count, options, async (index, _) =>
        {
            documents[index] = await DocumentOfAsync(visit, nodes[index], read);
            visit.Budget.Report(Interlocked.Increment(ref done), nodes.Count);
        });
        return documents;
    }

    private async Task<TripleIndex?> DocumentOfAsync(Visit visit, int node, DocumentsRead read)
    {
        if (visit.Terms[node] is { IsIri: true } iri && web.Locate(iri.Value) is { } url)
        {
            return await read
                .Documents.GetOrAdd(url.AbsoluteUri, _ => new(() => OpenAsync(visit, url, read)))
                .Value;
        }

        return read.HomesOfBlanks.GetValueOrDefault(node);
    }

    private async Task<TripleIndex?> OpenAsync(Visit visit, Uri url, DocumentsRead read)
    {
        try
        {
            var rows = await ReadAsync(visit, url);
            visit.Budget.Hold((long)BytesPerTriple * rows.Length);
            var document = new TripleIndex(rows.Select(row => new Triple(row[0], row[1], row[2])));
            foreach (var blank in document.Nodes.Where(node => visit.Terms[node].IsBlank))
            {
                read.HomesOfBlanks[blank] = document;
            }

            return document;
        }
        catch (PortolanException failure)
        {
            var fault = failure.Fault == Fault.BadRequest ? Fault.Upstream : failure.Fault;
            visit.Budget.MarkIncomplete(
                new(fault, $"The document {url.AbsoluteUri} failed. {failure.Message}", failure)
            );
            return null;
        }
    }

    private async Task<int[][]> ReadAsync(Visit visit, Uri url)
    {
        var key = $"document 1 {url.AbsoluteUri}";
        var freshness = Freshness.At(clock, cache);
        var read = store is null ? default : await store.ReadAsync([key], visit.Budget.Token);
        if (!visit.Refresh && RowsCodec.Read(read.Values?[0], visit.Terms, freshness) is { } cached)
        {
            visit.Budget.CountCacheHits(1);
            return cached;
        }

        var (home, content) = await web.FetchAsync(url, visit.Budget);
        var rows = Parse(content, home, visit.Terms);
        if (store is not null)
        {
            var entry = new CacheEntry(key, RowsCodec.Write(rows, visit.Terms, freshness));
            await store.WriteAsync([entry], read.Generation);
        }

        return rows;
    }

    private int[][] Parse(byte[] content, string home, TermTable terms)
    {
        var scope = Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(home)), 0, 8);
        var labels = new Dictionary<Term, Term>();
        return
        [
            .. RdfReader
                .Read(new MemoryStream(content), "it", home, settings.Bytes)
                .Select(statement =>
                    new[] { Id(statement.Subject), Id(statement.Predicate), Id(statement.Target) }
                ),
        ];

        int Id(Term term) => terms.Intern(term.Map(Own));

        // A blank node belongs to its document.
        Term Own(Term term)
        {
            if (!term.IsBlank)
            {
                return term;
            }

            labels.TryAdd(term, Term.Blank($"d{scope}n{labels.Count}"));
            return labels[term];
        }
    }

    /// <summary>What one request has read.</summary>
    private sealed class DocumentsRead
    {
        public ConcurrentDictionary<string, Lazy<Task<TripleIndex?>>> Documents { get; } = new();

        public ConcurrentDictionary<int, TripleIndex> HomesOfBlanks { get; } = new();
    }
}
