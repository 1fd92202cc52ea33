using System.Text.Json;
using System.Text.RegularExpressions;
using Portolan.EngineTests.Harness;
using Portolan.Testing;

namespace Portolan.EngineTests.Paths;

/// <summary>Every mode, with every kind of end and of step, against plain enumeration.</summary>
public sealed class PathModeTests
{
    private const string P =
        "{ ?road :start ?from ; :end ?to ; :kind :p ; :km ?weight BIND(:p AS ?predicate) }";
    private const string Q =
        "{ SELECT ?from ?to ?predicate (MIN(?km) AS ?weight) { [] :start ?from ; :end ?to ; :kind ?predicate ; :km ?km FILTER(?predicate = :q) } GROUP BY ?from ?to ?predicate }";
    private const string Any = RoadMap.AnyRoad;

    // A walk is spelled with a letter for each road, and a ! after each that arrives at a port.
    private static readonly Rule[] WeightedRules =
    [
        new("step", Any, ".*"),
        new("step", Any, ".*"),
        new("step", $"{{ {P} UNION {Q} }}", ".*"),
        new("via", $"({Any}|^{Any})*/{Q}", ".*q!?"),
        new("via", $"{P}+/^{Q}*|{Q}+", "(p!?)+(Q!?)*|(q!?)+"),
        new("via", $"(({Any}|^{Any})[not a :Port])*/{Any}", "[a-zA-Z]*[a-z]!?"),
    ];

    private static readonly Rule[] PlainRules =
    [
        new("via", "(:p|:q|^:p|^:q)+", ".*"),
        new("via", $":p*/({Q}|^:p)+[a :Port]", "(p!?)*([qP]!?)*[qP]!"),
    ];

    [Theory]
    [InlineData(null, 4, 100)]
    [InlineData(EngineKind.Virtuoso, 1, 60)]
    [InlineData(EngineKind.Jena, 1, 60)]
    public async Task Each_mode_equals_plain_enumeration(EngineKind? kind, int maps, int questions)
    {
        var paths = 0;
        for (var seed = 0; seed < maps; seed++)
        {
            var random = new Random(seed);
            var map = new RoadMap(random);
            await using var served = await ServedGraph.StartAsync(kind, map.Turtle);
            for (var round = 0; round < questions; round++)
            {
                paths += await CompareAsync(served, map, new Question(random, map));
            }
        }

        Assert.InRange(paths, questions, int.MaxValue);
    }

    private static async Task<int> CompareAsync(ServedGraph served, RoadMap map, Question question)
    {
        var expected = Enumerate(map, question);
        var request = question.Parameters().ToArray();

        var answer = (await served.AskAsync("/paths", request)).Json;

        var wanted = expected
            .Take(question.Limit)
            .Select(path => Spell(path.Nodes, question.IsCheapest ? path.Cost : null));
        var found = answer
            .Items("paths")
            .Select(path => Spell(string.Join(' ', path.Texts("nodes")), CostOf(path)));
        var context = $"{string.Join(' ', request)}\n{map.Turtle}";
        Assert.True(
            wanted.SequenceEqual(found),
            $"{context}\nWanted {string.Join(", ", wanted)}\nFound {string.Join(", ", found)}"
        );
        Assert.True(!question.Counts || expected.Count == answer.Number("total"), context);
        return expected.Count;
    }

    private static decimal? CostOf(JsonElement path) =>
        path.TryGetProperty("cost", out var cost) ? cost.GetDecimal() : null;

    private static string Spell(string nodes, decimal? cost) => $"{nodes.Replace(RoadMap.Ns, "")} {cost:F1}";

    private static List<Route> Enumerate(RoadMap map, Question question)
    {
        var routes = question
            .From.SelectMany(map.WalksFrom)
            .Where(question.Allows)
            .GroupBy(RoadMap.NodesOf, (nodes, walks) =>
                new Route(
                    nodes,
                    question.PairOf(walks.First()),
                    walks.First().Length,
                    walks.Min(walk => walk.Sum(leg => leg.Road.Length))
                )
            );
        if (question.Mode == "shortest")
        {
            routes = routes
                .GroupBy(route => route.Pair)
                .SelectMany(pair => pair.GroupBy(route => route.Length).MinBy(same => same.Key)!);
        }

        return
        [
            .. routes
                .OrderBy(route => question.IsCheapest ? route.Cost : 0)
                .ThenBy(route => route.Length)
                .ThenBy(route => route.Nodes, StringComparer.Ordinal),
        ];
    }

    private sealed record Rule(string Parameter, string Text, string Spelling);

    private sealed record Route(string Nodes, string Pair, int Length, decimal Cost);

    private sealed class Question
    {
        private readonly RoadMap _map;
        private readonly string _ends;
        private readonly string[] _to;
        private readonly Rule _rule;
        private readonly string _direction;
        private readonly int _minLength;
        private readonly int? _maxLength;
        private readonly int _turns;

        public Question(Random random, RoadMap map)
        {
            _map = map;
            Mode = random.Pick(["all", "shortest", "cheapest"]);
            From = [.. random.GetItems(map.Towns, random.Pick([1, 1, 3])).Distinct()];
            Limit = random.Pick([1, 4, 1000]);
            Counts = !IsCheapest && random.Next(2) == 0;
            _ends = random.Pick(["to", "to", "until", "cycles"]);
            _to = random.GetItems(map.Towns, random.Pick([1, 1, 4]));
            _rule = random.Pick(
                IsCheapest ? WeightedRules : [.. WeightedRules, .. PlainRules, .. PlainRules]
            );
            _direction = random.Pick(["any", "any", "any", "out", "in"]);
            _minLength = random.Pick([1, 1, 1, 2, 3]);
            _maxLength = random.Pick<int?>([null, _minLength, 4, int.MaxValue]);
            _turns = random.Pick([1, 99, 99]);
        }

        public string Mode { get; }

        public string[] From { get; }

        public int Limit { get; }

        public bool Counts { get; }

        public bool IsCheapest => Mode == "cheapest";

        public IEnumerable<(string, string)> Parameters()
        {
            (string, string)[] ends = _ends switch
            {
                "to" => [.. _to.Select(town => ("to", town))],
                "until" => [("until", RoadMap.Prefix + "a :Port")],
                _ => [("cycles", "true")],
            };
            (string, string)[] limits =
            [
                ("min-length", $"{_minLength}"),
                ("max-length", $"{_maxLength}"),
                ("turns", $"{_turns}"),
            ];
            return
            [
                .. From.Select(town => ("from", town)),
                .. ends,
                .. limits.Where(limit => limit.Item2 is not ("" or "99")),
                (_rule.Parameter, RoadMap.Prefix + _rule.Text),
                ("mode", Mode),
                ("direction", _direction),
                ("limit", $"{Limit}"),
                ("count", $"{Counts}"),
                ("explain", "false"),
            ];
        }

        public string PairOf(Leg[] walk) =>
            _ends == "until" ? walk[0].Start : $"{walk[0].Start} {walk[^1].End}";

        public bool Allows(Leg[] walk)
        {
            var maxLength = _maxLength ?? (IsCheapest ? int.MaxValue : 3);
            var spelling = string.Concat(
                walk.Select(leg => leg.Letter + (_map.Ports.Contains(leg.End) ? "!" : ""))
            );
            return EndsRightly(walk)
                && walk.Length >= _minLength
                && walk.Length <= maxLength
                && walk.All(leg => _direction != (leg.IsForward ? "in" : "out"))
                && walk.Zip(walk.Skip(1)).Count(pair => pair.First.IsForward != pair.Second.IsForward)
                    <= _turns
                && Regex.IsMatch(spelling, $"^({_rule.Spelling})$");
        }

        private bool EndsRightly(Leg[] walk)
        {
            var isCycle = walk[^1].End == walk[0].Start;
            return _ends switch
            {
                "to" => !isCycle && _to.Contains(walk[^1].End),
                "until" => !isCycle && _map.Ports.Contains(walk[^1].End),
                _ => isCycle,
            };
        }
    }
}
