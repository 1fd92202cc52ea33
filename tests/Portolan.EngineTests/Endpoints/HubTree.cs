using Portolan.EngineTests.Harness;
using Portolan.Testing;

namespace Portolan.EngineTests.Endpoints;

/// <summary>A hub with 450 children, each with two of its own, and the crawl that fetches all of it.</summary>
internal static class HubTree
{
    public const string Ns = RandomGraph.Ns;
    public const int Children = 450;

    public static readonly (string, string)[] Crawl =
    [
        ("seed", Ns + "hub"),
        ("expr", "_{0,2}"),
        ("format", "json"),
    ];

    private static readonly Edge[] Tree =
    [
        .. Enumerable
            .Range(0, Children)
            .SelectMany(i =>
                new Edge[]
                {
                    new(Ns + "hub", Ns + "p", $"{Ns}n{i}"),
                    new($"{Ns}n{i}", Ns + "p", $"{Ns}l{i}"),
                    new($"{Ns}n{i}", Ns + "q", $"{Ns}r{i}"),
                }
            ),
    ];

    public static string Triples { get; } =
        string.Join('\n', Tree.Select(edge => $"<{edge.Source}> <{edge.Predicate}> <{edge.Target}> ."));

    public static Task<ServedGraph> StartAsync(EngineKind kind, params string[] flags) =>
        ServedGraph.StartAsync(kind, Triples, flags);

    /// <summary>Whether the query names more nodes than this. A packed bucket holds at least 64.</summary>
    public static bool NamesMoreThan(RelayedRequest request, int nodes) =>
        request.Query.Contains("bif:subseq", StringComparison.Ordinal)
        || request
            .Query.Split(['<', '>'])
            .Where(part => part.StartsWith(Ns + "n", StringComparison.Ordinal))
            .Distinct()
            .Count() > nodes;

    public static void AssertWhole(GraphAnswer answer)
    {
        Assert.True(answer.Complete);
        Assert.Equal(GraphAnswer.Sorted(Tree), GraphAnswer.Sorted(answer.Edges));
    }
}
