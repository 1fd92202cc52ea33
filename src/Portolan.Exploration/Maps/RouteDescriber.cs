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
    private readonly NavigationGraph _region;
    private readonly Prefixes _prefixes;
    private readonly int _maxRoutes;
    private readonly PathFactoring _factoring;
    private readonly ILookup<int, (int Step, int To)> _outgoing;

    // Sequences of steps as a trie, in which 0 is the empty one.
    private readonly List<(int Before, int Step)> _sequences = [default];
    private readonly Dictionary<(int Before, int Step), int> _sequenceIds = [];
    private readonly Dictionary<string, string> _printed = [];

    public RouteDescriber(
        IReadOnlyList<Region> regions,
        NavigationGraph region,
        Prefixes prefixes,
        MapSettings settings
    )
    {
        _region = region;
        _prefixes = prefixes;
        _maxRoutes = settings.MaxViaRoutes;
        var traversals = regions.SelectMany(part => part.Traversals);
        var labels = traversals
            .Select(LabelOf)
            .Distinct()
            .OrderBy(label => regions[0].Terms[label.Predicate].Value, StringComparer.Ordinal)
            .ThenBy(label => label.Direction)
            .ToList();
        var ranks = labels.Index().ToDictionary(label => label.Item, label => label.Index);
        _factoring = new([
            .. labels.Select(label =>
                PathFactoring.StepOf(regions[0].Terms[label.Predicate].Value, label.Direction)
            ),
        ]);
        _outgoing = traversals
            .Select(edge =>
                (
                    From: region.PositionOf(edge.Origin),
                    Step: ranks[LabelOf(edge)],
                    To: region.PositionOf(edge.Link.Node)
                )
            )
            .Order()
            .ToLookup(edge => edge.From, edge => (edge.Step, edge.To));

        static (int Predicate, Direction Direction) LabelOf(Traversal traversal) =>
            (traversal.Link.Predicate, traversal.Direction);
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
            var described = routes.Count;
            var sequences = _sequences.Count;
            var arrivals = new Dictionary<int, List<int>> { [source] = [0] };
            foreach (var node in search.From(source))
            {
                if (node != source && kept[node])
                {
                    routes[(_region.Nodes[source], _region.Nodes[node])] = new Route(
                        search.DistanceTo(node),
                        Print(arrivals[node])
                    );
                    continue;
                }

                foreach (var (step, next) in _outgoing[node])
                {
                    if (search.DistanceTo(next) == search.DistanceTo(node) + 1)
                    {
                        arrivals.TryAdd(next, []);
                        Extend(arrivals[node], step, arrivals[next]);
                    }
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
                longer = _sequences.Count;
                _sequenceIds[(sequences[i], step)] = longer;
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
        if (!_printed.TryGetValue(key, out var text))
        {
            text = ExpressionPrinter.Print(_factoring.Of([.. sequences.Select(Spell)]), _prefixes);
            _printed[key] = text;
        }

        return text;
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
}
