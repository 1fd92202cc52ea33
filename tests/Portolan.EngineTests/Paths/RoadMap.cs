using System.Globalization;
using Portolan.EngineTests.Harness;

namespace Portolan.EngineTests.Paths;

/// <summary>A road from one town to another. In the data it is a node of its own, and also a plain triple.</summary>
internal sealed record Road(int Number, string From, string Kind, string To, decimal Length);

/// <summary>A road as a walk takes it.</summary>
internal sealed record Leg(Road Road, bool IsForward)
{
    public string Start => IsForward ? Road.From : Road.To;

    public string End => IsForward ? Road.To : Road.From;

    /// <summary>The road's kind, in upper case where the walk goes against it.</summary>
    public string Letter => IsForward ? Road.Kind : Road.Kind.ToUpperInvariant();
}

/// <summary>A small random map, with loops and parallel roads, and every path on it by plain enumeration.</summary>
internal sealed class RoadMap
{
    public const string Ns = RandomGraph.Ns;
    public const string Prefix = $"PREFIX : <{Ns}> ";

    /// <summary>The roads as a step's pattern.</summary>
    public const string AnyRoad = "{ [] :start ?from ; :end ?to ; :kind ?predicate ; :km ?weight }";

    public RoadMap(Random random)
    {
        Towns = [.. Enumerable.Range(0, 8).Select(number => $"{Ns}n{number}")];
        Ports = [.. Towns.Where(_ => random.Next(3) == 0)];
        var roads = Enumerable
            .Range(0, random.Next(12, 20))
            .Select(number => new Road(
                number,
                random.Pick(Towns),
                random.Pick(["p", "p", "q"]),
                random.Pick(Towns),
                random.Pick([0.1m, 0.2m, 0.3m, 1, 1, 2, 7])
            ));
        Roads = [.. roads.DistinctBy(road => (road.From, road.Kind, road.To))];
    }

    public string[] Towns { get; }

    public string[] Ports { get; }

    public Road[] Roads { get; }

    public string Turtle =>
        string.Join(
            '\n',
            [$"@prefix : <{Ns}> .", .. Roads.Select(Describe), .. Ports.Select(port => $"<{port}> a :Port .")]
        );

    public static string NodesOf(Leg[] walk) =>
        string.Join(' ', walk.Select(leg => leg.End).Prepend(walk[0].Start));

    /// <summary>The walks from a town that repeat no road, and no town but their first as their last.</summary>
    public IEnumerable<Leg[]> WalksFrom(string town) => LegsFrom(town).SelectMany(leg => Continue([leg]));

    private static string Describe(Road road) =>
        string.Create(
            CultureInfo.InvariantCulture,
            $"<{road.From}> :{road.Kind} <{road.To}> . "
                + $":road{road.Number} :start <{road.From}> ; :end <{road.To}> ; :kind :{road.Kind} ; :km {road.Length} ."
        );

    private IEnumerable<Leg> LegsFrom(string town) =>
        Roads
            .SelectMany(road => new Leg[] { new(road, true), new(road, false) })
            .Where(leg => leg.Start == town);

    private IEnumerable<Leg[]> Continue(Leg[] walk)
    {
        if (walk[^1].End == walk[0].Start)
        {
            return [walk];
        }

        return LegsFrom(walk[^1].End)
            .Where(next => !walk.Any(leg => leg.End == next.End || leg.Road == next.Road))
            .SelectMany(next => Continue([.. walk, next]))
            .Prepend(walk);
    }
}
