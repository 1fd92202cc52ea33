using Lucene.Net.Store;
using Portolan.Graphs;
using Portolan.Graphs.Catalog;
using Portolan.Sources.Catalog;
using Portolan.Sources.Catalog.Index;

namespace Portolan.UnitTests.Catalog;

/// <summary>Compares the index with a plain reading of every label.</summary>
public sealed class LabelIndexTests
{
    private const int Everything = 1000;

    private static readonly string[] Classes = ["urn:test:A", "urn:test:B"];

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void It_finds_each_node_by_its_best_label_and_ranks_the_most_linked_first(int seed)
    {
        var random = new Random(seed);
        var nodes = RandomNodes(random);
        using var index = IndexOf(nodes);
        for (var round = 0; round < 150; round++)
        {
            var query = new LabelQuery(RandomText(random, shortest: 1, longest: 4), random.Next(1, 30))
            {
                Classes = Classes[..random.Next(3)],
                Loosest = LabelFit.Inside,
            };
            var expected = nodes
                .Where(node => query.Classes.Count == 0 || node.Classes.Overlaps(query.Classes))
                .Select(node =>
                    (
                        node.Node,
                        Fit: node.Labels.Min(label => FitOf(label.Text.Value, query.Text)),
                        node.Links
                    )
                )
                .Where(hit => hit.Fit is not null)
                .OrderBy(hit => hit.Fit)
                .ThenByDescending(hit => hit.Links)
                .Take(query.Limit);

            var hits = index.Search(query, CancellationToken.None)!;

            Assert.Equal(expected, hits.Select(hit => (hit.Node, (LabelFit?)hit.Fit, hit.Links)));
        }
    }

    [Fact]
    public void A_word_that_no_label_holds_finds_those_within_its_typos()
    {
        var random = new Random(3);
        var nodes = RandomNodes(random);
        using var index = IndexOf(nodes);
        for (var round = 0; round < 30; round++)
        {
            var word = RandomWord(random, shortest: 2, longest: 7);
            var typed = word.Insert(random.Next(word.Length), "x");
            var typos = typed.Length < 6 ? 1 : 2;
            var expected = nodes
                .Where(node => WordsOf(node).Any(own => Distance(own, typed) <= typos))
                .Select(node => node.Node)
                .ToHashSet();

            var hits = index.Search(new LabelQuery(typed, Everything), CancellationToken.None)!;

            // With no whole word that near, the index takes the text for a word that is still being typed.
            if (expected.Count > 0)
            {
                Assert.Equal(expected, [.. hits.Select(hit => hit.Node)]);
            }
        }
    }

    [Theory]
    [InlineData(null)]
    [InlineData("urn:test:A")]
    public void The_first_nodes_are_those_of_the_least_IRIs(string? type)
    {
        var nodes = RandomNodes(new Random(4));
        using var index = IndexOf(nodes);
        var expected = nodes
            .Where(node => type is null || node.Classes.Contains(type))
            .Select(node => node.Node)
            .OrderBy(node => node.Value, StringComparer.Ordinal);

        Assert.Equal(expected.Take(25), index.FirstNodes(type, 25));
    }

    private static LabelFit? FitOf(string label, string text)
    {
        var words = label.Split(' ');
        var typed = text.Split(' ');
        if (label == text)
        {
            return LabelFit.Exact;
        }

        if (typed.All(words.Contains))
        {
            return LabelFit.Words;
        }

        if (typed.All(Starts))
        {
            return LabelFit.Prefixes;
        }

        return typed.All(part => Starts(part) || IsInside(part)) ? LabelFit.Inside : null;

        bool Starts(string part) => words.Any(word => word.StartsWith(part, StringComparison.Ordinal));

        bool IsInside(string part) => part.Length >= 3 && label.Contains(part, StringComparison.Ordinal);
    }

    /// <summary>The fewest insertions, deletions, replacements and swaps of neighbours that make one word the other.</summary>
    private static int Distance(string first, string second)
    {
        var costs = new Dictionary<(int, int), int>();
        for (var i = 0; i <= first.Length; i++)
        {
            for (var j = 0; j <= second.Length; j++)
            {
                costs[(i, j)] = i == 0 || j == 0 ? i + j : CostOf(i, j);
            }
        }

        return costs[(first.Length, second.Length)];

        int CostOf(int i, int j)
        {
            var replacing = costs[(i - 1, j - 1)] + (first[i - 1] == second[j - 1] ? 0 : 1);
            var least = Math.Min(replacing, Math.Min(costs[(i - 1, j)], costs[(i, j - 1)]) + 1);
            var isSwap = i > 1 && j > 1 && first[i - 1] == second[j - 2] && first[i - 2] == second[j - 1];
            return isSwap ? Math.Min(least, costs[(i - 2, j - 2)] + 1) : least;
        }
    }

    private static IEnumerable<string> WordsOf(NamedNode node) =>
        node.Labels.SelectMany(label => label.Text.Value.Split(' '));

    private static string RandomWord(Random random, int shortest, int longest) =>
        random.GetString("abc", random.Next(shortest, longest + 1));

    private static string RandomText(Random random, int shortest, int longest) =>
        string.Join(
            ' ',
            Enumerable.Range(0, random.Next(1, 3)).Select(_ => RandomWord(random, shortest, longest))
        );

    private static List<NamedNode> RandomNodes(Random random)
    {
        var nodes = new List<NamedNode>();
        foreach (var links in Enumerable.Range(0, 200).OrderBy(_ => random.Next()))
        {
            var node = new NamedNode(Term.Iri($"urn:test:{links}")) { Links = links };
            node.Classes.UnionWith(Classes.Where(_ => random.Next(2) == 0));
            for (var labels = random.Next(1, 7); labels > 0; labels--)
            {
                node.Labels.Add(
                    ("urn:test:label", Term.Literal(RandomText(random, shortest: 2, longest: 7)))
                );
            }

            nodes.Add(node);
        }

        return nodes;
    }

    private static LabelIndex IndexOf(List<NamedNode> nodes)
    {
        var directory = new RAMDirectory();
        var rules = new LabelsAsTheyAre();
        using (var writer = new LabelIndexWriter(directory, rules))
        {
            // Each commit ends a segment.
            foreach (var segment in nodes.Chunk(70))
            {
                Array.ForEach(segment, writer.Add);
                writer.Commit("");
            }
        }

        return new LabelIndex(directory, new LabelCoverage(nodes.Count, IsWhole: true, []), rules.Fold);
    }

    private sealed class LabelsAsTheyAre : ILabelRules
    {
        public string Key => "";

        public Task<IReadOnlyList<LabelPath>> FindPathsAsync(Visit visit, IReadOnlyList<string> predicates) =>
            throw new NotSupportedException();

        public string Fold(string text) => text;

        public IEnumerable<Term> LocalNames(Term iri) => [];
    }
}
