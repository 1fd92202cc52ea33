using System.Text;
using System.Text.RegularExpressions;
using Portolan.Sparql;

namespace Portolan.UnitTests.Tokens;

public sealed partial class TokenizerFuzzTests
{
    private static readonly string[] Seeds =
    [
        "PREFIX ex: <http://example.org/#> SELECT (COUNT(*) AS ?n) { ?s ex:p+/^ex:q [ a ?t ] "
            + "FILTER(?n<5 && ?t != 'a\\'b'@en) } # end",
        "DEFINE input:same-as \"yes\" CONSTRUCT { ?s ?p `bif:left(?o, 2)` } { "
            + "VALUES (?s ?o) { (<urn:a> 1.5e3) (_:b \"\"\"x\n\"\"\") } }",
        "BASE <urn:> WITH <g> DELETE { ?s ?p ?o } INSERT { ex:a\\#b ?p '''\\u0041''' } WHERE { "
            + "SERVICE pt:map { ?s ?p ?o } } ;\r\nDROP ALL",
    ];

    private static readonly string[] Splinters =
    [
        "'",
        "\"",
        "'''",
        "\"\"\"",
        "\\",
        "\\u",
        "\\u0022",
        "\\U0010FFFF",
        "\\u000A",
        "#",
        "\r",
        "\n",
        "<",
        ">",
        "(",
        ")",
        "{",
        "}",
        ":",
        "_:",
        ".",
        "?",
        "@",
        "e",
        "1",
        ";",
        "\0",
        "\ud800",
        "é",
        "\u00a0",
        " PREFIX ",
        " BASE ",
        " DEFINE ",
        " FILTER(",
        "bif:",
    ];

    [Fact]
    public void Tokens_of_mutated_queries_cover_all_but_space_and_comments()
    {
        var random = new Random(1);
        for (var round = 0; round < 20_000; round++)
        {
            var text = Mutate(random);
            var end = 0;
            foreach (var token in SparqlTokenizer.Tokenize(text))
            {
                Assert.True(
                    token.Length > 0
                        && token.Start >= end
                        && Gap().IsMatch(text.AsSpan(end, token.Start - end)),
                    text
                );
                end = token.End;
            }

            Assert.True(Gap().IsMatch(text.AsSpan(end)), text);
        }
    }

    [Fact]
    public void Nothing_after_an_update_hides_it()
    {
        var random = new Random(2);
        for (var round = 0; round < 5_000; round++)
        {
            var text = "CLEAR ALL ; " + Mutate(random);
            Assert.True(Classification.Of(text).IsUpdate, text);
        }
    }

    [Fact]
    public void Nothing_inside_a_string_is_read()
    {
        var random = new Random(3);
        for (var round = 0; round < 5_000; round++)
        {
            var text = $"ASK {{ ?s ?p {SparqlText.Quote(Mutate(random))} }}";
            Assert.True(
                Classification.Of(text) == new Classification(QueryForm.Ask, null, false, false),
                text
            );
        }
    }

    // At this length, anything quadratic would not end.
    [Theory]
    [InlineData("a.")]
    [InlineData("<a")]
    [InlineData("\\'''")]
    [InlineData("u\\u")]
    [InlineData("({")]
    [InlineData("?a.")]
    [InlineData("1e")]
    [InlineData(".")]
    [InlineData("BASE<a>")]
    public void A_megabyte_of_one_splinter_is_classified(string splinter) =>
        Assert.False(
            Classification
                .Of(string.Concat(Enumerable.Repeat(splinter, 1_000_000 / splinter.Length)))
                .IsUpdate
        );

    private static string Mutate(Random random)
    {
        var text = new StringBuilder(Seeds[random.Next(Seeds.Length)]);
        for (var edits = random.Next(1, 8); edits > 0; edits--)
        {
            var start = random.Next(text.Length + 1);
            var length = random.Next(Math.Min(12, text.Length - start) + 1);
            _ = random.Next(8) switch
            {
                0 => text.Remove(start, text.Length - start),
                1 or 2 => text.Remove(start, length),
                3 => text.Insert(random.Next(text.Length + 1), text.ToString(start, length)),
                _ => text.Insert(start, Splinters[random.Next(Splinters.Length)]),
            };
        }

        return text.ToString();
    }

    [GeneratedRegex(@"\A(?>\s|#[^\r\n]*)*\z")]
    private static partial Regex Gap();
}
