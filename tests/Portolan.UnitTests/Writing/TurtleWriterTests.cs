using System.Text;
using Portolan.Graphs;

namespace Portolan.UnitTests.Writing;

public sealed class TurtleWriterTests
{
    [Theory]
    [InlineData(9_999, false)]
    [InlineData(10_000, true)]
    public void A_prefix_that_only_the_last_statement_uses_is_declared(int before, bool declaresAll)
    {
        var node = Term.Iri("urn:x:a");
        Statement[] statements =
        [
            .. Enumerable.Range(0, before).Select(i => new Statement(node, node, Term.Of(i))),
            new(node, Rdfs.Label, node),
        ];

        var text = string.Concat(RdfWriter.Write(statements, RdfSyntax.Turtle, Prefixes.Common));

        Assert.Equal(statements, RdfReader.Read(new MemoryStream(Encoding.UTF8.GetBytes(text)), "long.ttl"));
        Assert.Equal(declaresAll, text.Contains("@prefix foaf:", StringComparison.Ordinal));
    }
}
