using Portolan.Graphs;
using Portolan.Sparql.Syntax;

namespace Portolan.Sparql.Evaluation;

/// <summary>Property paths over a graph in memory (SPARQL 1.1, 18.4).</summary>
internal sealed class PathMatcher(TripleIndex graph, TermTable terms, Budget budget)
{
    private const int Any = Solutions.Unbound;

    /// <summary>The ends of each match, as the subject and object of a triple.</summary>
    public IEnumerable<Triple> Match(int from, PropertyPath path, int to) =>
        from == Any && to != Any
            ? Follow(to, path, backward: true).Select(start => new Triple(start, Any, to))
            : (from == Any ? graph.Nodes : [from]).SelectMany(start =>
                Follow(start, path, backward: false)
                    .Where(end => to == Any || end == to)
                    .Select(end => new Triple(start, Any, end))
            );

    private IEnumerable<int> Follow(int node, PropertyPath path, bool backward)
    {
        budget.Token.ThrowIfCancellationRequested();
        return path.Operator switch
        {
            ' ' => Step(node, terms.Intern(path.Iri), backward).Select(link => link.Node),
            '^' => Follow(node, path.Parts[0], !backward),
            '|' => path.Parts.SelectMany(part => Follow(node, part, backward)),
            '/' => InTurn(node, backward ? path.Parts.Reverse() : path.Parts, backward),
            '?' => Follow(node, path.Parts[0], backward).Prepend(node).Distinct(),
            '*' => Closure([node], path.Parts[0], backward),
            '+' => Closure(Follow(node, path.Parts[0], backward), path.Parts[0], backward),
            _ => path
                .Parts.DefaultIfEmpty(new PropertyPath(' ', [], Term.Blank("")))
                .GroupBy(
                    member => member.Operator == '^',
                    member => terms.Intern(member.Parts is [var inner] ? inner.Iri : member.Iri)
                )
                .SelectMany(
                    barred =>
                        Step(node, Any, backward ^ barred.Key)
                            .Where(link => !barred.Contains(link.Predicate)),
                    (_, link) => link.Node
                ),
        };
    }

    private IEnumerable<Link> Step(int node, int predicate, bool backward) =>
        backward
            ? graph.Match(Any, predicate, node).Select(triple => new Link(triple.Predicate, triple.Subject))
            : graph.Match(node, predicate, Any).Select(triple => new Link(triple.Predicate, triple.Target));

    private IEnumerable<int> InTurn(int node, IEnumerable<PropertyPath> parts, bool backward)
    {
        List<int[]> ends =
        [
            [node],
        ];
        foreach (var part in parts)
        {
            var starts = ends;
            ends = [];
            foreach (var end in starts.SelectMany(start => Follow(start[0], part, backward)))
            {
                ends.AddWithin([end], budget);
            }
        }

        return ends.Select(end => end[0]);
    }

    private HashSet<int> Closure(IEnumerable<int> starts, PropertyPath step, bool backward)
    {
        var reached = starts.ToHashSet();
        for (var open = new Queue<int>(reached); open.TryDequeue(out var node); )
        {
            foreach (var next in Follow(node, step, backward).Where(reached.Add))
            {
                open.Enqueue(next);
            }
        }

        return reached;
    }
}
