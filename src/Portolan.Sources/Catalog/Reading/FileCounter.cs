using System.Runtime.InteropServices;
using Portolan.Graphs;
using Portolan.Graphs.Catalog;

namespace Portolan.Sources.Catalog.Reading;

/// <summary>Counts a graph in memory, a node at a time.</summary>
internal sealed class FileCounter(MemoryGraph graph, int mostLinks)
{
    private const int Any = IGraphSource.Unbound;
    private const int MostHubs = 2000;

    private readonly int? _type = graph.Terms.Find(Rdf.Type);
    private readonly Dictionary<int, PredicateCounts> _predicates = [];
    private readonly Dictionary<int, ClassCounts> _classes = [];
    private readonly Dictionary<(int From, int Predicate, int To), long> _links = [];
    private readonly PriorityQueue<int, long> _hubs = new();
    private long _resources;
    private long _literals;
    private bool _lacksLinks;

    public StoreStatistics Count(CancellationToken cancellation)
    {
        for (var node = 0; node < graph.Terms.Count; node++)
        {
            cancellation.ThrowIfCancellationRequested();
            CountNode(node);
        }

        return new StoreStatistics
        {
            ListsEverything = true,
            Sampled = _lacksLinks,
            Triples = _predicates.Values.Sum(counts => counts.Triples),
            Resources = _resources,
            Literals = _literals,
            Graphs = graph
                .Named.Where(named => graph.Terms[named.Key].IsIri)
                .ToDictionary(named => Iri(named.Key), named => (long)named.Value.Match(Any, Any, Any).Count),
            Predicates = _predicates.ToDictionary(pair => Iri(pair.Key), pair => pair.Value),
            Classes = _classes.ToDictionary(pair => Iri(pair.Key), pair => pair.Value),
            Links =
            [
                .. _links.Select(link => new ClassLink(
                    Iri(link.Key.From),
                    Iri(link.Key.Predicate),
                    Iri(link.Key.To),
                    link.Value
                )),
            ],
            Hubs = _hubs.UnorderedItems.ToDictionary(hub => Iri(hub.Element), hub => hub.Priority),
        };
    }

    public int[] ClassesOf(int node)
    {
        if (_type is not { } type)
        {
            return [];
        }

        return
        [
            .. graph
                .Default.Match(node, type, Any)
                .Select(triple => triple.Target)
                .Where(id => graph.Terms[id].IsIri),
        ];
    }

    private string Iri(int id) => graph.Terms[id].Value;

    private void CountNode(int node)
    {
        var outgoing = graph.Default.Match(node, Any, Any);
        var incoming = graph.Default.Match(Any, Any, node);
        if (outgoing.Count + incoming.Count == 0)
        {
            return;
        }

        var isLiteral = graph.Terms[node].IsLiteral;
        _literals += isLiteral ? 1 : 0;
        _resources += isLiteral ? 0 : 1;

        var types = ClassesOf(node);
        var classes = Array.ConvertAll(types, type => CountInstance(type, types));
        foreach (var (predicate, triples) in outgoing.CountBy(triple => triple.Predicate))
        {
            AddToPredicate(predicate, new PredicateCounts(triples, Subjects: 1, Objects: 0, Literals: 0));
            Array.ForEach(classes, counts => AddUsage(counts.Outgoing, predicate, triples));
        }

        foreach (var (predicate, triples) in incoming.CountBy(triple => triple.Predicate))
        {
            AddToPredicate(
                predicate,
                new PredicateCounts(Triples: 0, Subjects: 0, Objects: 1, isLiteral ? 1 : 0)
            );
            Array.ForEach(classes, counts => AddUsage(counts.Incoming, predicate, triples));
        }

        if (types.Length > 0)
        {
            CountLinks(types, outgoing);
        }

        if (graph.Terms[node].IsIri && incoming.Count > 0)
        {
            OfferHub(node, incoming.Count);
        }
    }

    private ClassCounts CountInstance(int type, int[] allTypes)
    {
        var known = _classes.GetValueOrDefault(type) ?? new ClassCounts(0);
        foreach (var other in allTypes)
        {
            CollectionsMarshal.GetValueRefOrAddDefault(known.Types, Iri(other), out _)++;
        }

        _classes[type] = known with { Instances = known.Instances + 1 };
        return known;
    }

    private void AddToPredicate(int predicate, PredicateCounts more)
    {
        var known = _predicates.GetValueOrDefault(predicate) ?? new PredicateCounts(0, 0, 0, 0);
        _predicates[predicate] = new PredicateCounts(
            known.Triples + more.Triples,
            known.Subjects + more.Subjects,
            known.Objects + more.Objects,
            known.Literals + more.Literals
        );
    }

    private void AddUsage(Dictionary<string, Usage> usages, int predicate, int triples)
    {
        var known = usages.GetValueOrDefault(Iri(predicate)) ?? new Usage(0, 0);
        usages[Iri(predicate)] = new Usage(known.Instances + 1, known.Triples + triples);
    }

    private void CountLinks(int[] types, IEnumerable<Triple> outgoing)
    {
        var links =
            from triple in outgoing
            from target in ClassesOf(triple.Target)
            from type in types
            select (type, triple.Predicate, target);
        foreach (var link in links)
        {
            if (_links.Count >= mostLinks && !_links.ContainsKey(link))
            {
                _lacksLinks = true;
                continue;
            }

            CollectionsMarshal.GetValueRefOrAddDefault(_links, link, out _)++;
        }
    }

    private void OfferHub(int node, int links)
    {
        _hubs.Enqueue(node, links);
        if (_hubs.Count > MostHubs)
        {
            _hubs.Dequeue();
        }
    }
}
