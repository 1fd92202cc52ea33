namespace Portolan.EngineTests.Queries;

public sealed class ExpressionTests
{
    // An empty value stands for an error, which leaves the variable unbound.
    private static readonly (string Expression, string Value)[] Cases =
    [
        ("TZ('2020-01-01T10:00:00-05:00'^^xsd:dateTime)", "'-05:00'"),
        ("TZ('2020-01-01T10:00:00'^^xsd:dateTime)", "''"),
        ("6 / 3", "2.0^^decimal"),
        ("1 / 0", ""),
        ("9223372036854775807 + 1", "9223372036854775808"),
        ("0.1 + 0.2", "0.3^^decimal"),
        ("ROUND(-2.5)", "-2^^decimal"),
        ("IRI('b')", "http://base.example/a/b"),
        ("xsd:integer('1.5')", ""),
        ("xsd:integer(1.9)", "1"),
        ("xsd:boolean('0')", "false^^boolean"),
        ("'2020-01-01T00:00:00Z'^^xsd:dateTime = '2019-12-31T19:00:00-05:00'^^xsd:dateTime", "true^^boolean"),
        ("'2020-01-01'^^xsd:date < '2020-01-02'^^xsd:date", "true^^boolean"),
        ("'a'@en-GB = 'a'@en-gb", "true^^boolean"),
        ("STRLEN('😀é')", "2"),
        (":unknown(1)", ""),
        ("COALESCE(:unknown(1), 7)", "7"),
        ("1 / 0 = 1 || true", "true^^boolean"),
    ];

    [Fact]
    public async Task Expressions_have_the_values_and_types_of_the_standard()
    {
        await using var served = await QueryReplies.ServeAsync(null, ":a :v 1, 2 .");
        List<(string, string)> values = [];
        foreach (var (expression, _) in Cases)
        {
            var reply = await served.QueryAsync(
                $"BASE <http://base.example/a/> SELECT ({expression} AS ?x) {{}}"
            );
            values.Add((expression, Assert.Single(reply.Rows).Replace("x=", "", StringComparison.Ordinal)));
        }

        Assert.Equal(Cases, values);
        Assert.Equal(
            ["x=1.5^^decimal"],
            (await served.QueryAsync("SELECT (AVG(?v) AS ?x) { :a :v ?v }")).Rows
        );
    }
}
