using System.Globalization;
using Portolan.Testing;

namespace Portolan.EngineTests.Queries;

/// <summary>Jena, asked directly, is the twin of the query engine.</summary>
public sealed class QueryPropertyTests
{
    private const int QueriesPerGraph = 60;

    /// <summary>A long run sets TEST_QUERY_GRAPHS.</summary>
    private static int Graphs =>
        int.Parse(
            Environment.GetEnvironmentVariable("TEST_QUERY_GRAPHS") ?? "2",
            CultureInfo.InvariantCulture
        );

    [Theory]
    [InlineData(EngineKind.Virtuoso, "")]
    [InlineData(EngineKind.Virtuoso, "--evaluate always --mirror http://t.example/p --bucket-nodes 4")]
    [InlineData(EngineKind.Jena, "--evaluate always")]
    [InlineData(null, "")]
    public async Task Random_queries_give_the_bags_that_Jena_gives(EngineKind? kind, string flags)
    {
        var jena = await Engines.GetAsync(EngineKind.Jena);
        List<string> differences = [];
        var rows = 0;
        for (var seed = 0; seed < Graphs; seed++)
        {
            var queries = new RandomQueries(new Random(seed));
            var turtle = queries.Turtle();
            var graph = await jena.LoadAsync($"@prefix : <http://t.example/> .\n{turtle}");
            await using var served = await QueryReplies.ServeAsync(
                kind,
                turtle,
                flags.Split(' ', StringSplitOptions.RemoveEmptyEntries)
            );
            for (var round = 0; round < QueriesPerGraph; round++)
            {
                var query = queries.Query();
                var expected = await QueryReplies.PostAsync(
                    jena.SparqlUrl,
                    [("default-graph-uri", graph), ("query", QueryReply.Prologue + query)]
                );
                var actual = await served.QueryAsync(query);
                rows += expected.Rows.Length;
                if (actual.Status != 200 || !expected.Bag.SequenceEqual(actual.Bag))
                {
                    differences.Add(
                        $"Graph {seed}, {actual.Evaluated}: {query}\n{Describe(expected, actual)}"
                    );
                }
            }
        }

        Assert.True(differences.Count == 0, string.Join('\n', differences));
        Assert.InRange(rows, 500, int.MaxValue);
    }

    private static string Describe(QueryReply expected, QueryReply actual) =>
        actual.Status != 200
            ? actual.Body
            : $"  {actual.Rows.Length} rows for {expected.Rows.Length}. Lacks {string.Join("; ", expected.Bag.Except(actual.Bag).Take(3))}. "
                + $"Has {string.Join("; ", actual.Bag.Except(expected.Bag).Take(3))}.";
}
