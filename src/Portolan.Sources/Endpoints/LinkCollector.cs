using System.Runtime.InteropServices;
using Portolan.Graphs;

namespace Portolan.Sources.Endpoints;

/// <summary>
/// Sorts the rows of a step by the node that they start from. It drops repeats, and what a loose pattern let through.
/// </summary>
internal sealed class LinkCollector(Step step, TermTable terms, int nodeCount)
{
    private readonly int? _predicate = new StepPattern(step).Predicate is { } only
        ? terms.Intern(only)
        : null;
    private readonly Dictionary<int, bool> _follows = [];
    private readonly List<(int Place, Link Link)> _found = [];
    private readonly int[] _counts = new int[nodeCount];

    /// <param name="place">The position of the row's origin among the nodes.</param>
    /// <param name="row">Origin, target and, unless the step has only one, predicate.</param>
    public void Add(int place, int[] row)
    {
        var link = new Link(_predicate ?? row[2], row[1]);
        if (link is not { Predicate: >= 0, Node: >= 0 })
        {
            throw EndpointFailure.Unasked();
        }

        if (Follows(link.Predicate))
        {
            _found.Add((place, link));
            _counts[place]++;
        }
    }

    /// <summary>For each node, its distinct links. Call it once, after the last row.</summary>
    public Link[][] Finish()
    {
        var links = Array.ConvertAll(_counts, count => count == 0 ? [] : new Link[count]);
        foreach (var (place, link) in _found)
        {
            _counts[place]--;
            links[place][_counts[place]] = link;
        }

        return Array.ConvertAll(links, Distinct);
    }

    private static Link[] Distinct(Link[] links)
    {
        // As numbers, links sort without a comparer.
        MemoryMarshal.Cast<Link, long>(links.AsSpan()).Sort();
        var kept = 0;
        foreach (var link in links)
        {
            if (kept == 0 || link != links[kept - 1])
            {
                links[kept++] = link;
            }
        }

        return kept == links.Length ? links : links[..kept];
    }

    private bool Follows(int predicate)
    {
        if (!step.IsWildcard)
        {
            return true;
        }

        if (!_follows.TryGetValue(predicate, out var follows))
        {
            follows = step.Follows(terms[predicate].Value);
            _follows[predicate] = follows;
        }

        return follows;
    }
}
