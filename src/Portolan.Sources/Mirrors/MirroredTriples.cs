using System.Runtime.CompilerServices;
using Portolan.Graphs;

namespace Portolan.Sources.Mirrors;

/// <summary>All the triples of one predicate, at one time. It never changes.</summary>
internal sealed class MirroredTriples(string predicate, PackedTerms terms, Adjacency outgoing)
{
    private readonly Adjacency _incoming = outgoing.Reversed();

    // For each request, the own ids of the nodes that it was given. It asks about those next, and need not look them up.
    private readonly ConditionalWeakTable<TermTable, Dictionary<int, int>> _handedOut = [];

    public int Count => outgoing.EdgeCount;

    /// <summary>For each node of the frontier, its links in that direction.</summary>
    public Link[][] Expand(TermTable ids, IReadOnlyList<int> frontier, Direction direction)
    {
        var predicateId = ids.InternIri(predicate);
        var found = new Link[frontier.Count][];
        var handedOut = _handedOut.GetOrCreateValue(ids);
        lock (handedOut)
        {
            for (var i = 0; i < found.Length; i++)
            {
                var neighbours = handedOut.TryGetValue(frontier[i], out var own)
                    ? Toward(direction)[own]
                    : Neighbours(ids[frontier[i]], direction);
                found[i] = LinksOf(neighbours, predicateId, ids);
                for (var link = 0; link < neighbours.Length; link++)
                {
                    handedOut[found[i][link].Node] = neighbours[link];
                }
            }
        }

        return found;
    }

    public int CountLinks(Term node, Direction direction) => Neighbours(node, direction).Length;

    /// <summary>The links of every node that has some.</summary>
    public Expansion ExpandAll(TermTable ids, Step step)
    {
        var adjacency = Toward(step.Direction);
        var predicateId = ids.InternIri(predicate);
        var origins = Enumerable
            .Range(0, adjacency.NodeCount)
            .Where(node => !adjacency[node].IsEmpty)
            .ToList();
        return new Expansion(
            step,
            origins.ConvertAll(node => ids.Intern(terms[node])),
            origins.ConvertAll(node => LinksOf(adjacency[node], predicateId, ids))
        );
    }

    private Adjacency Toward(Direction direction) => direction == Direction.Out ? outgoing : _incoming;

    private ReadOnlySpan<int> Neighbours(Term node, Direction direction) =>
        terms.Find(node) is not PackedTerms.Absent and var own ? Toward(direction)[own] : [];

    private Link[] LinksOf(ReadOnlySpan<int> neighbours, int predicateId, TermTable ids)
    {
        if (neighbours.IsEmpty)
        {
            return [];
        }

        var links = new Link[neighbours.Length];
        for (var i = 0; i < links.Length; i++)
        {
            links[i] = new Link(predicateId, ids.Intern(terms[neighbours[i]]));
        }

        return links;
    }
}
