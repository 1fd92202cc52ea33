using Portolan.Exploration.Operations;
using Portolan.Exploration.Regions;
using Portolan.Graphs;

namespace Portolan.UnitTests.Regions;

public sealed class ExpressionTests
{
    private static readonly ExplorationSettings Settings = new();

    private static readonly string[] Samples =
    [
        "dbo:influenced{1,6}[a dbo:Economist]",
        "(_|^_){0,6}",
        "<_>*/!(rdf:type|^rdfs:label)+",
        "^a/<http://x.example/é>?<1-3>",
        "PREFIX : <urn:x:> :p[not (contains \"a\\\"b\" or :q/:r{2,}) and ASK { ?ctx ?p \"}\" FILTER(?p<5) }]",
        "!a|!()/((a))[(a)/a] # note",
    ];

    [Theory]
    [InlineData("a|a/a", "a|a/a")]
    [InlineData("(a|a)/a", "(a|a)/a")]
    [InlineData("<_><2-4>", "_{2,4}")]
    [InlineData("PREFIX x: <http://dbpedia.org/ontology/> (x:p[a x:C]){1,}", "dbo:p[a dbo:C]+")]
    [InlineData("^(a/a)*", "^(a/a)*")]
    public void An_expression_is_printed_in_its_plainest_form(string text, string printed) =>
        Assert.Equal(printed, Reprint(text));

    [Fact]
    public void Each_limit_holds_at_its_edge_and_refuses_just_past_it()
    {
        AssertEdge("max-expression-depth", past =>
            new string('(', Settings.MaxExpressionDepth + past)
            + "a"
            + new string(')', Settings.MaxExpressionDepth + past)
        );
        AssertEdge("max-expression-length", past => "a".PadRight(Settings.MaxExpressionLength + past));
        AssertEdge("max-expression-steps", past => $"a{{{Settings.MaxExpressionSteps + past}}}");

        static void AssertEdge(string limit, Func<int, string> text)
        {
            ExpressionParser.Parse(text(0), Settings);
            Assert.Contains(
                limit,
                Assert.Throws<PortolanException>(() => ExpressionParser.Parse(text(1), Settings)).Message,
                StringComparison.Ordinal
            );
        }
    }

    [Theory]
    [InlineData("(")]
    [InlineData("a[")]
    [InlineData("a[not ")]
    [InlineData("^(")]
    public void Endless_nesting_is_refused_before_the_stack_ends(string opening) =>
        Assert.Throws<PortolanException>(() =>
            ExpressionParser.Parse(string.Concat(Enumerable.Repeat(opening, 10_000)), Settings)
        );

    [Fact]
    public void A_mutated_expression_is_refused_or_survives_printing()
    {
        var accepted = 0;
        foreach (
            var text in Mutations
                .Of([.. Samples.Select(sample => sample.ToCharArray())], 20_000)
                .Select(mutant => new string(mutant))
        )
        {
            string printed;
            try
            {
                printed = Reprint(text);
            }
            catch (PortolanException refusal)
            {
                Assert.Equal(Fault.BadRequest, refusal.Fault);
                Assert.InRange(refusal.Position ?? 0, 0, text.Length);
                continue;
            }

            accepted++;
            Assert.Equal(printed, Reprint(printed));
        }

        Assert.InRange(accepted, 500, 15_000);
    }

    private static string Reprint(string text) =>
        ExpressionPrinter.Print(ExpressionParser.Parse(text, Settings), Prefixes.Common);
}
