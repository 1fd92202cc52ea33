using Portolan.EngineTests.Harness;
using Portolan.Graphs;

namespace Portolan.EngineTests.Regions;

/// <summary>An edge as it was navigated.</summary>
internal readonly record struct Hop(string From, string To, Edge Triple);

/// <param name="Ends">Each result, with the hops that lie on a way to it.</param>
internal sealed record PlainRegion(HashSet<Hop> Visited, Dictionary<string, HashSet<Hop>> Ends)
{
    public static PlainRegion At(params IEnumerable<string> nodes) =>
        new([], nodes.Distinct().ToDictionary(node => node, _ => new HashSet<Hop>()));

    public int Size => Visited.Count + Ends.Sum(end => 1 + end.Value.Count);

    public PlainRegion Or(PlainRegion other) =>
        new(
            [.. Visited, .. other.Visited],
            Ends.Concat(other.Ends)
                .GroupBy(end => end.Key)
                .ToDictionary(group => group.Key, group => group.SelectMany(end => end.Value).ToHashSet())
        );

    public PlainRegion Then(Func<string, PlainRegion> next) =>
        Ends.Aggregate(new PlainRegion(Visited, []), (sum, end) =>
        {
            var onward = next(end.Key);
            return sum.Or(
                onward with
                {
                    Ends = onward.Ends.ToDictionary(
                        far => far.Key,
                        far => far.Value.Union(end.Value).ToHashSet()
                    ),
                }
            );
        });
}

/// <summary>
/// A random expression, and its meaning straight from Table 1 of the maps paper: by recursion, a node at a time.
/// </summary>
internal sealed record PlainPath(
    string Text,
    Func<string, PlainRegion> Forward,
    Func<string, PlainRegion> Backward
)
{
    public static PlainPath Random(Random random, RandomGraph graph, int depth)
    {
        var predicate = random.Pick(RandomGraph.Predicates);
        var path = random.Next(depth == 0 ? 6 : 16) switch
        {
            < 4 => Step($"<{predicate}>", graph, edge => edge.Predicate == predicate),
            4 => Step(
                "_",
                graph,
                edge =>
                    RandomGraph.Predicates.Contains(edge.Predicate) && !RandomGraph.IsLiteral(edge.Target),
                wildcard: true
            ),
            5 => Step($"!<{predicate}>", graph, edge => edge.Predicate != predicate),
            < 9 => Sequence(Inner(), Inner()),
            < 11 => Either(Inner(), Inner()),
            < 14 => Repeat(
                Inner(),
                random.Pick<(string, int, int?)>([
                    ("*", 0, null),
                    ("+", 1, null),
                    ("?", 0, 1),
                    ("{2}", 2, 2),
                    ("{1,3}", 1, 3),
                    ("{2,}", 2, null),
                    ("<0-2>", 0, 2),
                ])
            ),
            _ => Tested(Inner(), RandomTest(random, graph, depth - 1)),
        };
        path = path with { Forward = Remembered(path.Forward), Backward = Remembered(path.Backward) };
        return random.Next(4) == 0 ? new PlainPath($"^({path.Text})", path.Backward, path.Forward) : path;

        PlainPath Inner() => Random(random, graph, depth - 1);
    }

    private static Func<string, PlainRegion> Remembered(Func<string, PlainRegion> evaluate)
    {
        var known = new Dictionary<string, PlainRegion>();
        return node => known.GetValueOrDefault(node) ?? (known[node] = evaluate(node));
    }

    private static PlainPath Step(
        string text,
        RandomGraph graph,
        Func<Edge, bool> follows,
        bool wildcard = false
    )
    {
        // Backwards, a wildcard may leave a literal, since it arrives at a resource.
        var backward = wildcard ? edge => RandomGraph.Predicates.Contains(edge.Predicate) : follows;
        return new(
            text,
            node =>
                Along(
                    graph
                        .Edges.Where(edge => edge.Source == node && follows(edge))
                        .Select(edge => new Hop(node, edge.Target, edge))
                ),
            node =>
                Along(
                    graph
                        .Edges.Where(edge => edge.Target == node && backward(edge))
                        .Select(edge => new Hop(node, edge.Source, edge))
                )
        );

        static PlainRegion Along(IEnumerable<Hop> hops) =>
            new([.. hops], hops.GroupBy(hop => hop.To).ToDictionary(to => to.Key, to => to.ToHashSet()));
    }

    private static PlainPath Sequence(PlainPath first, PlainPath second) =>
        new(
            $"({first.Text}/{second.Text})",
            node => first.Forward(node).Then(second.Forward),
            node => second.Backward(node).Then(first.Backward)
        );

    private static PlainPath Either(PlainPath one, PlainPath other) =>
        new(
            $"({one.Text}|{other.Text})",
            node => one.Forward(node).Or(other.Forward(node)),
            node => one.Backward(node).Or(other.Backward(node))
        );

    private static PlainPath Tested(PlainPath inner, (string Text, Func<string, bool> Holds) test)
    {
        return new(
            $"({inner.Text})[{test.Text}]",
            node => inner.Forward(node).Then(Filter),
            node => Filter(node).Then(inner.Backward)
        );

        PlainRegion Filter(string node) => test.Holds(node) ? PlainRegion.At(node) : PlainRegion.At();
    }

    private static PlainPath Repeat(PlainPath inner, (string Text, int Min, int? Max) repeat)
    {
        return new(
            $"({inner.Text}){repeat.Text}",
            node => Run(node, inner.Forward),
            node => Run(node, inner.Backward)
        );

        PlainRegion Run(string node, Func<string, PlainRegion> step)
        {
            var region = Enumerable
                .Range(0, repeat.Min)
                .Aggregate(PlainRegion.At(node), (sofar, _) => sofar.Then(step));
            for (
                int done = repeat.Min, size = -1;
                done < (repeat.Max ?? int.MaxValue) && region.Size > size;
                done++
            )
            {
                (size, region) = (region.Size, region.Or(region.Then(step)));
            }

            return region;
        }
    }

    private static (string Text, Func<string, bool> Holds) RandomTest(
        Random random,
        RandomGraph graph,
        int depth
    )
    {
        var (type, predicate) = (random.Pick(RandomGraph.Classes), random.Pick(RandomGraph.Predicates));
        switch (random.Next(depth == 0 ? 4 : 7))
        {
            case 0:
                return ($"a <{type}>", node => graph.Edges.Contains(new Edge(node, Rdf.Type.Value, type)));
            case 1:
                return ("contains \"RED\"", node =>
                    IsRed(node) || graph.Edges.Any(edge => edge.Source == node && IsRed(edge.Target))
                );
            case 2 when graph.CanAsk:
                return ($"ASK {{ ?ctx <{predicate}> ?x }}", node =>
                    graph.Edges.Any(edge => edge.Source == node && edge.Predicate == predicate)
                );
            case 2 or 3:
                var path = Random(random, graph, depth);
                return (path.Text, node => path.Forward(node).Ends.Count > 0);
            case var kind:
                var (one, other) = (
                    RandomTest(random, graph, depth - 1),
                    RandomTest(random, graph, depth - 1)
                );
                return kind switch
                {
                    4 => ($"not ({one.Text})", node => !one.Holds(node)),
                    5 => ($"({one.Text} and {other.Text})", node => one.Holds(node) && other.Holds(node)),
                    _ => ($"({one.Text} or {other.Text})", node => one.Holds(node) || other.Holds(node)),
                };
        }

        static bool IsRed(string id) =>
            RandomGraph.IsLiteral(id) && id.Contains("red", StringComparison.OrdinalIgnoreCase);
    }
}
