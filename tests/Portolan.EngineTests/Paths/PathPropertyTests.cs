using System.Text.RegularExpressions;
using Portolan.EngineTests.Harness;
using Portolan.Testing;

namespace Portolan.EngineTests.Paths;

public sealed class PathPropertyTests
{
    private const string Ns = RandomGraph.Ns;
    private static readonly string[] Words = ["apple", "pear", "plum"];

    [Theory]
    [InlineData(null, 12)]
    [InlineData(EngineKind.Virtuoso, 2)]
    [InlineData(EngineKind.Jena, 2)]
    [InlineData(EngineKind.Oxigraph, 1)]
    public async Task Paths_and_scores_equal_plain_enumeration(EngineKind? kind, int graphs)
    {
        var seen = 0;
        for (var seed = 0; seed < graphs; seed++)
        {
            var random = new Random(seed);
            string[] nodes = [.. Enumerable.Range(0, 10).Select(i => $"{Ns}n{i}")];
            var edges = Enumerable
                .Range(0, random.Next(14, 32))
                .Select(_ => new Edge(
                    random.Pick(nodes),
                    Ns + random.Pick(["p", "p", "q", "r"]),
                    random.Pick(nodes)
                ))
                .ToHashSet();
            var words = nodes.ToDictionary(
                node => node,
                _ => Words.Where(_ => random.Next(3) == 0).ToArray()
            );
            var text = edges
                .Select(edge => $"<{edge.Source}> <{edge.Predicate}> <{edge.Target}> .")
                .Concat(
                    nodes.Select(node =>
                        $"<{node}> <{Ns}text> \"the {string.Join("s and ", words[node])}\" ."
                    )
                );
            await using var served = await ServedGraph.StartAsync(kind, string.Join('\n', text));
            for (var round = 0; round < 40; round++)
            {
                seen += await CompareAsync(served, random, edges, words);
            }
        }

        Assert.InRange(seen, 100, int.MaxValue);
    }

    private static async Task<int> CompareAsync(
        ServedGraph served,
        Random random,
        HashSet<Edge> edges,
        Dictionary<string, string[]> words
    )
    {
        var (from, to, min, max) = (
            random.Pick([.. words.Keys]),
            random.Pick([.. words.Keys]),
            random.Pick([1, 1, 2]),
            random.Next(2, 7)
        );
        var (direction, turns, shortest, counts) = (
            random.Pick(["any", "any", "any", "out", "in"]),
            random.Pick([0, 1, 2, 9, 9]),
            random.Next(4) == 0,
            random.Next(2) == 0
        );
        var (rank, limit) = (
            random.Pick(["length", "overlap", "weighted", "rarity"]),
            random.Pick([1, 3, 500])
        );
        var (via, pattern) = random.Pick([
            ("(_|^_)*", ".*"),
            ("(_|^_)*", ".*"),
            (":p*/(:q|^:r|^:p)+", "p*[qRP]+"),
            ("_/^_/(:p|:q)?", "[a-z][A-Z][pq]?"),
        ]);
        (string, string)[] request =
        [
            ("from", from),
            ("to", to),
            ("min-length", $"{min}"),
            ("max-length", $"{max}"),
            ("direction", direction),
            ("turns", $"{turns}"),
            ("mode", shortest ? "shortest" : "all"),
            ("rank", rank),
            ("limit", $"{limit}"),
            ("count", $"{counts}"),
            ("via", $"PREFIX : <{Ns}> {via}"),
            .. rank is "overlap" or "weighted"
                ? [("terms", string.Join(' ', Words))]
                : Array.Empty<(string, string)>(),
        ];
        TestContext.Current.TestOutputHelper?.WriteLine(string.Join(' ', request));
        var answer = (await served.AskAsync("/paths", request)).Json;

        // A walk is spelled with a letter for each edge, in upper case where it goes against the edge.
        var walks = Walks([from], "", edges, max)
            .Where(walk =>
                walk.Nodes[^1] == to
                && walk.Letters.Length >= min
                && Regex.IsMatch(walk.Letters, $"^{pattern}$")
                && walk.Letters.All(letter => direction != (char.IsUpper(letter) ? "out" : "in"))
                && walk.Letters.Zip(walk.Letters.Skip(1))
                    .Count(pair => char.IsUpper(pair.First) != char.IsUpper(pair.Second)) <= turns
            )
            .ToList();
        var expected = walks
            .Where(walk => !shortest || walk.Nodes.Length == walks.Min(other => other.Nodes.Length))
            .GroupBy(walk => string.Join(' ', walk.Nodes))
            .Select(path =>
                (
                    Name: path.Key,
                    path.First().Nodes.Length,
                    Score: Score(path.First().Nodes, [.. path.Select(walk => walk.Letters)])
                )
            )
            .OrderByDescending(path => Math.Round(path.Score, 7))
            .ThenBy(path => path.Length)
            .ThenBy(path => path.Name, StringComparer.Ordinal)
            .ToList();

        var paths = answer.Items("paths");
        Assert.Equal(
            expected.Take(limit).Select(path => path.Name),
            paths.Select(path => string.Join(' ', path.Texts("nodes")))
        );
        Assert.All(expected.Zip(paths), pair =>
            Assert.Equal(pair.First.Score, pair.Second.GetProperty("score").GetDouble(), 1e-7)
        );
        Assert.Equal(counts ? expected.Count : -1, counts ? answer.Number("total") : -1);
        return expected.Count;

        double Score(string[] nodes, string[] spellings) =>
            rank switch
            {
                "length" => 1.0 / (nodes.Length - 1),
                "overlap" => nodes[1..^1].Select(node => words[node].Length / 3.0).DefaultIfEmpty().Average(),
                "weighted" => nodes[1..^1]
                    .Select(node => words[node].Sum(Weight) / Math.Max(1e-9, Words.Sum(Weight)))
                    .DefaultIfEmpty()
                    .Average(),
                _ => nodes[1..]
                    .Select(
                        (node, i) =>
                            spellings.Max(letters => Bits(letters[i]))
                            / (node == to ? 1 : Math.Log2(2 + Degree(node)))
                    )
                    .Average(),
            };

        double Weight(string word) =>
            answer.Items("terms").Single(term => term.Text("term") == word).Number("hits") is > 0 and var hits
                ? Math.Log(1 + ((double)answer.Number("nodesRead") / hits))
                : 0;

        double Bits(char letter) =>
            -Math.Log2(
                edges.Count(edge => edge.Predicate[^1] == char.ToLowerInvariant(letter))
                    / (double)(edges.Count + words.Count)
            );

        int Degree(string node) =>
            edges.Count(edge => edge.Source == node) + edges.Count(edge => edge.Target == node);
    }

    private static IEnumerable<(string[] Nodes, string Letters)> Walks(
        string[] nodes,
        string letters,
        HashSet<Edge> edges,
        int max
    ) =>
        edges
            .SelectMany(edge =>
                new[]
                {
                    (edge.Source, edge.Predicate[^1], edge.Target),
                    (edge.Target, char.ToUpperInvariant(edge.Predicate[^1]), edge.Source),
                }
            )
            .Where(step => letters.Length < max && step.Item1 == nodes[^1] && !nodes.Contains(step.Item3))
            .SelectMany(step => Walks([.. nodes, step.Item3], letters + step.Item2, edges, max))
            .Prepend((nodes, letters));
}
