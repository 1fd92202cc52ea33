using Portolan.Testing;
using static Portolan.EngineTests.Queries.QueryReplies;

namespace Portolan.EngineTests.Queries;

public sealed class FilterPushdownTests
{
    private const string Values = """
        @prefix xsd: <http://www.w3.org/2001/XMLSchema#> .
        :a :v "bank", "Bank"@en, "Zürich"@de, "東京", 7, "1999-12-31"^^xsd:date, :x .
        :b :v "bank"^^xsd:string, "riverbank"@en-gb, "Zürich", 7.0, 12, "2001-05-06"^^xsd:date, :y .
        :c :v "bank"^^:type, "7", "2001-05-06T10:00:00Z"^^xsd:dateTime, "-0044-03-15"^^xsd:date, [] .
        :a :p :b . :b :p :c . :c :p :a .
        """;

    private static readonly string[] Filters =
    [
        "?v = 'bank'",
        "'東京' = ?v",
        "?v = 'Zürich'@de",
        "?v = 'riverbank'@en-GB",
        "STR(?v) = 'Zürich'",
        "LCASE(STR(?v)) = 'bank'",
        "STRENDS(STR(?v), 'bank')",
        "REGEX(?v, '^BA', 'i')",
        "LANGMATCHES(LANG(?v), 'en')",
        "?v = 7",
        "?v > 7",
        "?v = :x",
        "?v IN (:x, :y)",
        "?v = :x || STR(?v) = '12'",
        "?v > '2000-01-01'^^xsd:date",
        "?v >= '2001-01-01T00:00:00Z'^^xsd:dateTime",
    ];

    [Fact]
    public async Task A_date_before_Christ_is_earlier_than_today()
    {
        await using var virtuoso = await ServeAsync(EngineKind.Virtuoso, Values);

        var reply = await virtuoso.QueryAsync(
            "SELECT DISTINCT ?s { ?s :v ?v ; :p+ ?end FILTER(?v < '2000-01-01'^^xsd:date) }"
        );

        Assert.Equal(["s=:a", "s=:c"], reply.Bag);
    }

    [Fact]
    public async Task A_filter_that_is_sent_to_Virtuoso_loses_no_row()
    {
        await using var file = await ServeAsync(null, Values);
        await using var virtuoso = await ServeAsync(EngineKind.Virtuoso, Values);
        foreach (var filter in Filters)
        {
            var query = $"SELECT ?s ?end {{ ?s :v ?v ; :p+ ?end FILTER({filter}) }}";
            virtuoso.Relay.Reset();

            var expected = await file.QueryAsync(query);
            var actual = await virtuoso.QueryAsync(query);

            Assert.NotEmpty(expected.Rows);
            Assert.Equal((filter, string.Join(", ", expected.Bag)), (filter, string.Join(", ", actual.Bag)));
            Assert.Contains(virtuoso.Relay.Requests, request =>
                request.Query.Contains("/v> ?v . FILTER", StringComparison.Ordinal)
            );
        }
    }
}
