using System.Globalization;
using Microsoft.Extensions.DependencyInjection;
using Portolan.EngineTests.Harness;
using Portolan.Graphs;
using Portolan.Sparql;
using Portolan.Testing;

namespace Portolan.EngineTests.Values;

/// <summary>A term that a source hands out finds the triples that it came from, and no others, in every way to hand it back.</summary>
public sealed class SourceValueTests
{
    private const string Predicate = AwkwardValues.Predicate;

    public static TheoryData<EngineKind?> Sources =>
        new(new EngineKind?[] { null, EngineKind.Virtuoso, EngineKind.Jena, EngineKind.Oxigraph });

    [Theory]
    [MemberData(nameof(Sources))]
    public async Task A_value_finds_its_own_triples_again(EngineKind? kind)
    {
        var triples =
            AwkwardValues.Triples(new Random(16))
            + $"<{AwkwardValues.Ns}link> <{Predicate}> <{AwkwardValues.Ns}s0> .\n";
        await using var served = await ServedGraph.StartAsync(kind, triples, "--cache-ttl", "0");
        using var budget = new Budget(new Limits { Timeout = TimeSpan.FromMinutes(5) });
        var graph = Open(served, budget);

        var rows = await graph.SelectAsync(new Selection(["s", "o"], $"?s <{Predicate}> ?o"));
        var expected = Lines(graph, rows.Select(row => (row[0], row[1])));
        int[] subjects = [.. rows.Select(row => row[0])];
        int[] values = [.. rows.Select(row => row[1]).Distinct()];

        Assert.Equal(triples.Count(character => character == '\n'), rows.Count);
        AssertSame(
            expected,
            Lines(graph, (await StepAsync(graph, subjects, Step.Named(Direction.Out, Predicate))))
        );
        foreach (var step in new[] { Step.Named(Direction.In, Predicate), Step.Any(Direction.In, Reach.All) })
        {
            var found = await StepAsync(graph, values, step);
            AssertSame(expected, Lines(graph, found.Select(pair => (pair.To, pair.From))));
        }

        AssertSame(expected, Lines(graph, await ByValuesAsync(graph, values)));
        AssertSame(expected, Lines(graph, await ByKeysAsync(graph, values)));
        AssertSame(expected, Lines(graph, await OneByOneAsync(values, value => ByKeysAsync(graph, [value]))));
        AssertSame(
            expected,
            Lines(graph, await OneByOneAsync(values, value => ByConstantAsync(graph, value)))
        );
    }

    [Fact]
    public async Task Virtuoso_tells_equal_numbers_apart_under_a_variable_predicate()
    {
        string[] literals = ["true", "1", "1.0", "1e0", "2"];
        await using var served = await ServedGraph.StartAsync(EngineKind.Virtuoso, Numbered(literals));
        using var budget = new Budget();
        var graph = Open(served, budget);

        foreach (var row in await graph.SelectAsync(new Selection(["s", "o"], $"?s <{Predicate}> ?o")))
        {
            var value = graph.Terms[row[1]];
            var subject = graph.Terms[row[0]].ToString();

            Assert.Equal([row[0]], await MatchAsync("s", "?s ?p", value));
            Assert.Single(await MatchAsync("p", $"{subject} ?p", value));
        }

        async Task<IEnumerable<int>> MatchAsync(string column, string start, Term value)
        {
            var match = TermMatch.OfObject(value, Engine.Virtuoso, "?o", start);
            var rows = await graph.SelectAsync(
                new Selection([column], $"{match.Clause} {start} {match.Text}")
            );
            return rows.Select(row => row[0]);
        }
    }

    [Fact]
    public async Task Virtuoso_gives_each_number_to_its_last_bit()
    {
        var random = new Random(17);
        double[] numbers =
        [
            double.MaxValue,
            double.Epsilon,
            .. Enumerable
                .Range(0, 500)
                .Select(_ => BitConverter.Int64BitsToDouble(random.NextInt64()))
                .Where(double.IsFinite),
        ];

        var values = await ValuesOnVirtuosoAsync(numbers.Select(number => $"{Term.Of(number)}"));

        Assert.Equal(
            numbers,
            values.Select(value => double.Parse(value.Value, CultureInfo.InvariantCulture))
        );
    }

    [Theory]
    [InlineData("boolean", "true 0", "true false")]
    [InlineData("double", "52.5200066e0 1.5 NaN", "52.5200066 1.5 NaN")]
    [InlineData("float", "52.520008 0.1", "52.520008 0.1")]
    [InlineData("duration", "P14M PT36H PT1.5S -P3D P1Y2M3DT4H", "P1Y2M P1DT12H PT1.5S -P3D P1Y2M3DT4H")]
    [InlineData("date", "-0044-03-15", "-0044-03-15")]
    [InlineData("decimal", "1.50 -0.30000000000000004", "1.5 -0.30000000000000004")]
    [InlineData("dateTime", "2020-01-02T03:04:05.12+00:00", "2020-01-02T03:04:05.120Z")]
    public async Task Virtuoso_gives_well_formed_values_which_the_loaded_spelling_finds_too(
        string type,
        string loaded,
        string given
    )
    {
        string[] literals = [.. loaded.Split(' ').Select(text => AwkwardValues.Typed(text, type))];
        await using var served = await ServedGraph.StartAsync(EngineKind.Virtuoso, Numbered(literals));

        var values = await ValuesOnVirtuosoAsync(literals);

        Assert.Equal(
            given.Split(' ').Select(text => AwkwardValues.Typed(text, type)),
            values.Select(value => value.Id)
        );
        foreach (var (i, literal) in literals.Index())
        {
            var answer = await served.AskAsync("/region", ("seed", literal), ("expr", "^_"));
            Assert.Equal([$"{AwkwardValues.Ns}{i:D4}"], answer.Results);
        }
    }

    private static string Numbered(IEnumerable<string> literals) =>
        string.Concat(
            literals.Select((literal, i) => $"<{AwkwardValues.Ns}{i:D4}> <{Predicate}> {literal} .\n")
        );

    private static async Task<Term[]> ValuesOnVirtuosoAsync(IEnumerable<string> literals)
    {
        await using var served = await ServedGraph.StartAsync(EngineKind.Virtuoso, Numbered(literals));
        using var budget = new Budget();
        var graph = Open(served, budget);
        var rows = await graph.SelectAsync(new Selection(["s", "o"], $"?s <{Predicate}> ?o"));
        return
        [
            .. rows.OrderBy(row => graph.Terms[row[0]].Value, StringComparer.Ordinal)
                .Select(row => graph.Terms[row[1]]),
        ];
    }

    private static GraphView Open(ServedGraph served, Budget budget)
    {
        var dataset = new Dataset([.. served.Dataset.Select(parameter => parameter.Value)], []);
        return new GraphView(
            served.Proxy.Services.GetRequiredService<IGraphSource>(),
            new Visit(budget) { Dataset = dataset }
        );
    }

    private static async Task<IEnumerable<(int From, int To)>> StepAsync(
        GraphView graph,
        int[] nodes,
        Step step
    )
    {
        var links = await graph.ExpandAsync(nodes, step);
        return nodes.SelectMany((node, i) => links[i].Select(link => (node, link.Node)));
    }

    private static async Task<IEnumerable<(int, int)>> ByValuesAsync(GraphView graph, int[] values)
    {
        var selection = new Selection(["s", "o"], new Bindings("o", values), bound =>
            $"{bound} ?s <{Predicate}> ?o"
        );
        return (await graph.SelectAsync(selection)).Select(row => (row[0], row[1]));
    }

    private static async Task<IEnumerable<(int, int)>> ByKeysAsync(GraphView graph, int[] values)
    {
        var selection = new Selection(["s", "key"], null, bound => $"{bound} ?s <{Predicate}> ?o")
        {
            Keys = new KeyTable("key", ["o"], [.. values.Select(int[] (value) => [value])]),
        };
        return (await graph.SelectAsync(selection)).Select(row =>
            (row[0], values[graph.Terms.NumberAt(row[1])])
        );
    }

    private static async Task<IEnumerable<(int, int)>> ByConstantAsync(GraphView graph, int value)
    {
        var match = TermMatch.Of(graph.Terms[value], await graph.IdentifyAsync(), "?o");
        var rows = await graph.SelectAsync(
            new Selection(["s"], $"{match.Clause} ?s <{Predicate}> {match.Text}")
        );
        return rows.Select(row => (row[0], value));
    }

    private static async Task<List<(int, int)>> OneByOneAsync(
        int[] values,
        Func<int, Task<IEnumerable<(int, int)>>> find
    )
    {
        var found = new List<(int, int)>();
        foreach (var value in values)
        {
            found.AddRange(await find(value));
        }

        return found;
    }

    private static HashSet<string> Lines(GraphView graph, IEnumerable<(int Subject, int Value)> pairs) =>
        [.. pairs.Select(pair => $"{graph.Terms[pair.Subject]} {graph.Terms[pair.Value]}")];

    private static void AssertSame(HashSet<string> expected, HashSet<string> found)
    {
        var missing = expected.Except(found).Select(line => "missing " + line);
        var extra = found.Except(expected).Select(line => "extra " + line);
        Assert.True(expected.SetEquals(found), string.Join('\n', missing.Concat(extra)));
    }
}
