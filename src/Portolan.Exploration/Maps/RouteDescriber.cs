using Portolan.Exploration.Regions;
using Portolan.Graphs;

namespace Portolan.Exploration.Maps;

/// <summary>What an edge of a map stands for.</summary>
/// <param name="Length">The edges on its shortest route through the region.</param>
/// <param name="Via">An expression for its shortest routes, which leads from its source to its target.</param>
internal sealed record Route(int Length, string Via);

/// <summary>Describes the edges of a map by the predicates along their shortest routes.</summary>
internal sealed class RouteDescriber
{
    // A longer run of one predicate is written p+, which keeps the expression within the limits of a request.
    private const int LongestCountedRun = 50;

    private readonly NavigationGraph _region;
    private readonly Prefixes _prefixes;
    private readonly int _maxRoutes;
    private readonly PathExpression[] _steps;
    private readonly ILookup<int, (int Step, int To)> _outgoing;

    // Sequences of steps as a trie, in which 0 is the empty one.
    private readonly List<(int Before, int Step)> _sequences = [default];
    private readonly Dictionary<(int Before, int Step), int> _sequenceIds = [];
    private readonly Dictionary<string, string> _printed = [];

    public RouteDescriber(IReadOnlyList<Region> regions, NavigationGraph region, Prefixes prefixes, MapSettings settings)
    {
        (_region, _prefixes, _maxRoutes) = (region, prefixes, settings.MaxViaRoutes);
        var traversals = regions.SelectMany(part => part.Traversals);
        var labels = traversals.Select(LabelOf).Distinct()
            .OrderBy(label => regions[0].Terms[label.Predicate].Value, StringComparer.Ordinal).ThenBy(label => label.Direction).ToList();
        var ranks = labels.Index().ToDictionary(label => label.Item, label => label.Index);
        _steps = [.. labels.Select(label => StepFor(regions[0].Terms[label.Predicate].Value, label.Direction))];
        _outgoing = traversals
            .Select(edge => (From: region.PositionOf(edge.Origin), Step: ranks[LabelOf(edge)], To: region.PositionOf(edge.Link.Node)))
            .Order()
            .ToLookup(edge => edge.From, edge => (edge.Step, edge.To));

        static (int Predicate, Direction Direction) LabelOf(Traversal traversal) => (traversal.Link.Predicate, traversal.Direction);

        static PathExpression StepFor(string iri, Direction direction) =>
            direction == Direction.Out ? new PredicatePath(iri) : new InversePath(new PredicatePath(iri));
    }

    /// <summary>The route of each edge of the region's good map over these nodes.</summary>
    public Dictionary<(int From, int To), Route> Describe(NavigationGraph map, Budget budget)
    {
        budget.Stage = "routes";
        bool[] kept = [.. _region.Nodes.Select(map.Contains)];
        var search = new BreadthFirst(_region.Adjacency, kept);
        var routes = new Dictionary<(int From, int To), Route>();
        foreach (var source in map.Nodes.Where(_region.Contains).Select(_region.PositionOf))
        {
            budget.Token.ThrowIfCancellationRequested();
            var (described, sequences) = (routes.Count, _sequences.Count);
            var arrivals = new Dictionary<int, List<int>> { [source] = [0] };
            foreach (var node in search.From(source))
            {
                if (node != source && kept[node])
                {
                    routes[(_region.Nodes[source], _region.Nodes[node])] = new Route(search.DistanceTo(node), Print(arrivals[node]));
                    continue;
                }

                foreach (var (step, next) in _outgoing[node].Where(edge => search.DistanceTo(edge.To) == search.DistanceTo(node) + 1))
                {
                    Extend(arrivals[node], step, arrivals.GetValueOrDefault(next) ?? (arrivals[next] = []));
                }
            }

            budget.Hold(((routes.Count - described) * 80L) + ((_sequences.Count - sequences) * 40L));
        }

        return routes;
    }

    private void Extend(List<int> sequences, int step, List<int> into)
    {
        for (var i = 0; i < sequences.Count && into.Count < _maxRoutes; i++)
        {
            if (!_sequenceIds.TryGetValue((sequences[i], step), out var longer))
            {
                _sequenceIds[(sequences[i], step)] = longer = _sequences.Count;
                _sequences.Add((sequences[i], step));
            }

            if (!into.Contains(longer))
            {
                into.Add(longer);
            }
        }
    }

    private string Print(List<int> sequences)
    {
        var key = string.Join(' ', sequences);
        return _printed.GetValueOrDefault(key) ?? (_printed[key] = ExpressionPrinter.Print(Factor([.. sequences.Select(Spell)]), _prefixes));
    }

    private int[] Spell(int sequence)
    {
        var steps = new Stack<int>();
        for (; sequence != 0; sequence = _sequences[sequence].Before)
        {
            steps.Push(_sequences[sequence].Step);
        }

        return [.. steps];
    }

    /// <summary>Distinct sequences of one length as an expression, with what they share at either end said once.</summary>
    private PathExpression Factor(int[][] routes)
    {
        if (routes is [var only])
        {
            return new SequencePath([.. Runs(only)]);
        }

        var start = routes.Min(route => route.AsSpan().CommonPrefixLength(routes[0]));
        var end = routes.Max(route => Enumerable.Range(1, route.Length).LastOrDefault(count => route[count - 1] != routes[0][count - 1]));
        var choices = routes.GroupBy(route => route[start], route => route[start..end]).OrderBy(group => group.Key);
        var middle = new AlternativePath([.. choices.Select(group => Factor([.. group]))]);
        return start == 0 && end == routes[0].Length ? middle : new SequencePath([.. Runs(routes[0][..start]), middle, .. Runs(routes[0][end..])]);
    }

    private IEnumerable<PathExpression> Runs(int[] steps)
    {
        for (int start = 0, length; start < steps.Length; start += length)
        {
            length = steps.AsSpan(start).IndexOfAnyExcept(steps[start]) is >= 0 and var other ? other : steps.Length - start;
            var step = _steps[steps[start]];
            yield return length switch
            {
                1 => step,
                <= LongestCountedRun => new RepeatedPath(step, length, length),
                _ => new RepeatedPath(step, 1, null),
            };
        }
    }
}
