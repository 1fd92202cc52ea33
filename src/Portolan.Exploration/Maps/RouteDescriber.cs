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
    private const long BytesPerRoute = 80;
    private const long BytesPerSequence = 40;

    private readonly NavigationGraph _region;
    private readonly Prefixes _prefixes;
    private readonly int _maxRoutes;
    private readonly PathFactoring _factoring;
    private readonly ILookup<int, (int Step, int To)> _outgoing;
    private readonly StepSequences _sequences = new();
    private readonly Dictionary<string, string> _printed = [];

    /// <param name="region">The regions, merged.</param>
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

        // A step is known by its number in this order, which makes the routes that are chosen the same every time.
        var traversals = regions.SelectMany(part => part.Traversals);
        var steps = traversals
            .Select(StepOf)
            .Distinct()
            .OrderBy(step => IriOf(step.Predicate), StringComparer.Ordinal)
            .ThenBy(step => step.Direction)
            .ToList();
        var numberOf = steps.Index().ToDictionary(step => step.Item, step => step.Index);
        _factoring = new([
            .. steps.Select(step => PathFactoring.StepOf(IriOf(step.Predicate), step.Direction)),
        ]);

        var edges =
            from traversal in traversals
            let origin = region.PositionOf(traversal.Origin)
            select (
                From: origin,
                Step: numberOf[StepOf(traversal)],
                To: region.PositionOf(traversal.Link.Node)
            );
        _outgoing = edges.Order().ToLookup(edge => edge.From, edge => (edge.Step, edge.To));

        string IriOf(int predicate) => regions[0].Terms[predicate].Value;
    }

    /// <summary>The route of each edge of the region's good map over these nodes.</summary>
    public Dictionary<(int From, int To), Route> Describe(NavigationGraph map, Budget budget)
    {
        budget.Stage = "routes";
        bool[] kept = [.. _region.Nodes.Select(map.Contains)];
        var search = new BreadthFirst(_region.Adjacency, kept);
        var routes = new Dictionary<(int From, int To), Route>();
        foreach (var source in map.Nodes.Where(_region.Contains))
        {
            budget.Token.ThrowIfCancellationRequested();
            var sequencesBefore = _sequences.Count;
            var found = RoutesFrom(_region.PositionOf(source), search, kept);
            foreach (var (target, route) in found)
            {
                routes[(source, _region.Nodes[target])] = route;
            }

            budget.Hold(
                (found.Count * BytesPerRoute) + ((_sequences.Count - sequencesBefore) * BytesPerSequence)
            );
        }

        return routes;
    }

    private static (int Predicate, Direction Direction) StepOf(Traversal traversal) =>
        (traversal.Link.Predicate, traversal.Direction);

    /// <summary>The routes to the kept nodes that the source reaches past no other.</summary>
    private List<(int Target, Route Route)> RoutesFrom(int source, BreadthFirst search, bool[] kept)
    {
        var routes = new List<(int, Route)>();
        var sequencesTo = new Dictionary<int, List<int>> { [source] = [StepSequences.Empty] };
        foreach (var node in search.From(source))
        {
            var distance = search.DistanceTo(node);
            if (node != source && kept[node])
            {
                routes.Add((node, new Route(distance, Print(sequencesTo[node]))));
                continue;
            }

            foreach (var (step, next) in _outgoing[node])
            {
                if (search.DistanceTo(next) == distance + 1)
                {
                    sequencesTo.TryAdd(next, []);
                    Extend(sequencesTo[node], step, into: sequencesTo[next]);
                }
            }
        }

        return routes;
    }

    private void Extend(List<int> sequences, int step, List<int> into)
    {
        for (var i = 0; i < sequences.Count && into.Count < _maxRoutes; i++)
        {
            var longer = _sequences.Append(sequences[i], step);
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
            var expression = _factoring.Of([.. sequences.Select(_sequences.StepsOf)]);
            text = ExpressionPrinter.Print(expression, _prefixes);
            _printed[key] = text;
        }

        return text;
    }
}
