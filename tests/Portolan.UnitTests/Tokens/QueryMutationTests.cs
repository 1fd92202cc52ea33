using Portolan.Graphs;
using Portolan.Sparql;
using Portolan.Sparql.QueryEngine.Syntax;

namespace Portolan.UnitTests.Tokens;

/// <summary>Whatever the query, the engine gives a result that can be written, or an error that names the cause.</summary>
public sealed class QueryMutationTests
{
    private static readonly MemoryGraph Graph = new(
        RdfReader.Parse(
            "<urn:a> <urn:p> <urn:b>, 1, 'x'@en, [ <urn:q> <urn:a> ] . <urn:g> { <urn:b> <urn:p> 2.5, <urn:a> }"
        )
    );

    private static readonly string[] Samples =
    [
        "SELECT DISTINCT ?s ( COUNT ( DISTINCT * ) AS ?n ) ( GROUP_CONCAT ( ?o ; SEPARATOR = '-' ) AS ?t ) { ?s <urn:p> + / ! ( a | ^ a ) ? ?o "
            + "OPTIONAL { ?o ?p ?v FILTER ( ?v < 5 || ?v NOT IN ( 1 , 2 ) ) } } GROUP BY ?s ( STR ( ?o ) AS ?k ) HAVING ( SUM ( ?o ) > 1 ) "
            + "ORDER BY DESC ( AVG ( ?v ) ) ?s LIMIT 2 OFFSET 1",
        "CONSTRUCT { _:b <urn:p> ?o . ?o ?p ( ?s [ ] ) } FROM <urn:g> FROM NAMED <urn:g> WHERE { VALUES ( ?o ?u ) { ( 1 UNDEF ) } { ?s ?p ?o } "
            + "UNION { GRAPH ?g { ?s ( <urn:p> | ^ <urn:q> ) * ?o } } MINUS { ?s a ?o } }",
        "SELECT * { ?s ?p ?o BIND ( IF ( BOUND ( ?o ) , - ?o * 2 , BNODE ( ) ) AS ?t ) FILTER NOT EXISTS { { SELECT ?s ( MAX ( ?o ) AS ?m ) "
            + "{ ?s ?p ?o } GROUP BY ?s LIMIT 1 } FILTER EXISTS { ?o <urn:p> * ?s } } } ORDER BY ?t VALUES ?s { <urn:a> UNDEF }",
        "DESCRIBE ?s <urn:b> { ?s <urn:p> [ <urn:q> ?s ] ; ?p ?o , 1 . SERVICE SILENT <urn:x> { ?s ?p ?o } }",
        "ASK { ?s ?p <<( ?a ?b ?c )>> . << ?s ?p ?o >> ?q ?v }",
    ];

    private static readonly string[] AwkwardTerms =
    [
        "?unbound",
        "<urn:a>",
        "BNODE()",
        "''",
        "'a😀b'@en",
        "'$1\\\\'",
        "'(a*)*b'",
        "0",
        "-1",
        "99999999999999999999999999999999",
        "0.000000000000000000000000000000001",
        "1e308",
        "'NaN'^^xsd:double",
        "'-INF'^^xsd:float",
        "'x'^^xsd:integer",
        "true",
        "'999999999999-12-31T24:00:00+14:00'^^xsd:dateTime",
        "'-0001-02-29'^^xsd:date",
        "'23:59:59.999999999999999999999999999999999'^^xsd:time",
        "'P99999999999999999999Y'^^xsd:yearMonthDuration",
        "'-P999999999999999DT1S'^^xsd:dayTimeDuration",
    ];

    [Fact]
    public async Task A_query_with_tokens_moved_about_is_answered_or_refused()
    {
        var answered = 0;
        foreach (
            var tokens in Mutations.Of(
                [.. Samples.Select(sample => sample.Split(' '))],
                10_000 * Mutations.Rounds
            )
        )
        {
            answered += await IsAnsweredAsync(string.Join(' ', tokens)) ? 1 : 0;
        }

        Assert.InRange(answered, 200, int.MaxValue);
    }

    [Fact]
    public async Task A_function_of_awkward_terms_has_a_value_or_none()
    {
        string[] casts =
        [
            "integer",
            "decimal",
            "double",
            "float",
            "boolean",
            "string",
            "dateTime",
            "date",
            "time",
            "duration",
            "byte",
        ];
        string[] functions =
        [
            .. Enum.GetValues<BuiltIn>().Select(function => function.Keyword()),
            .. casts.Select(type => "xsd:" + type),
        ];
        string[] operators = ["+", "-", "*", "/", "<", "=", "&&"];
        var random = new Random(1);
        var answered = 0;
        for (var round = 0; round < 10_000 * Mutations.Rounds; round++)
        {
            var expression = Expression(depth: 2);
            answered += await IsAnsweredAsync(
                $"SELECT (SUM(?x) AS ?s) (MAX(?x) AS ?m) {{ VALUES ?i {{ 1 2 }} BIND({expression} AS ?x) }}"
            )
                ? 1
                : 0;
        }

        Assert.InRange(answered, 2000, int.MaxValue);

        string Pick(string[] items) => items[random.Next(items.Length)];

        string Arguments(int depth) =>
            string.Join(", ", Enumerable.Range(0, random.Next(1, 4)).Select(_ => Expression(depth)));

        string Expression(int depth) =>
            (depth == 0 ? 0 : random.Next(4)) switch
            {
                0 => Pick(AwkwardTerms),
                1 => $"({Expression(depth - 1)} {Pick(operators)} {Expression(depth - 1)})",
                _ => $"{Pick(functions)}({Arguments(random.Next(depth))})",
            };
    }

    [Theory]
    [InlineData("ASK { FILTER(", "(", "1", ")", ") }")]
    [InlineData("ASK { FILTER(", "", "1", " + 1", ") }")]
    [InlineData("ASK { FILTER(", "!", "1", "", ") }")]
    [InlineData("ASK ", "{ ", "", " }", "")]
    [InlineData("ASK { ", "", "", " OPTIONAL { }", " }")]
    [InlineData("ASK { ", "", "{ }", " UNION { }", " }")]
    [InlineData("ASK { ?s ", "(", "a", ")*", " ?o }")]
    [InlineData("ASK { ?s ", "", "<urn:p>", "/<urn:p>?", " ?o }")]
    [InlineData("ASK { ?s a ", "[ a ", "1", " ]", " }")]
    [InlineData("ASK { ", "FILTER EXISTS { ", "", " }", " }")]
    public async Task A_query_that_is_very_deep_or_long_does_not_overflow_the_stack(
        string start,
        string open,
        string middle,
        string close,
        string end
    )
    {
        foreach (var times in new[] { 3, 60, 250, 20_000 })
        {
            var query =
                start
                + string.Concat(Enumerable.Repeat(open, times))
                + middle
                + string.Concat(Enumerable.Repeat(close, times))
                + end;
            var isAnswered = await IsAnsweredAsync(query);
            Assert.True(isAnswered || times > 3 || open == "!", query);
        }
    }

    private static async Task<bool> IsAnsweredAsync(string query)
    {
        using var budget = new Budget(new Limits { MaxNodes = 100_000 });
        var failure = await Record.ExceptionAsync(async () =>
        {
            var result = await LocalEngine.QueryAsync(Graph, query, Dataset.Default, Prefixes.Common, budget);
            Assert.NotEmpty(
                string.Concat(ResultFormats.Write(result, ResultFormats.Tables[0], Prefixes.Common))
            );
        });
        Assert.True(
            failure is null or PortolanException { Fault: Graphs.Fault.BadRequest or Graphs.Fault.TooLarge },
            $"{query[..Math.Min(query.Length, 600)]}\n{failure}"
        );
        return failure is null;
    }
}
