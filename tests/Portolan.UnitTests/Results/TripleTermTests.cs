using System.Text;
using Portolan.Graphs;
using Portolan.Sparql;

namespace Portolan.UnitTests.Results;

public sealed class TripleTermTests
{
    private static readonly Term Node = Term.Iri("urn:x:a");
    private static readonly Term Text = Term.Literal("say \"نعم\" )>>", "ar--rtl");
    private static readonly Term Nested = Term.Triple(Node, Rdf.Type, Term.Triple(Node, Rdfs.Label, Text));

    public static TableResult Table { get; } =
        new(
            ["a", "b"],
            [
                [Nested, Text],
                [null, Term.Triple(Term.Blank("b1"), Rdfs.Label, Term.Of(1))],
                [Node, null],
            ]
        );

    public static string Written(QueryResult result, QueryForm form, string format) =>
        string.Concat(ResultFormats.Write(result, ResultFormats.Named(form, format)!, Prefixes.Common));

    public static async Task<TableResult?> ReadAsync(byte[] bytes, string format)
    {
        var reply = new ReplyBuffer(new MemoryStream(bytes));
        var terms = new TermTable();
        var table =
            format == "xml"
                ? await XmlResultsReader.ReadAsync(reply, terms, [], term => term, CancellationToken.None)
                : await JsonResultsReader.ReadAsync(reply, terms, [], term => term, CancellationToken.None);
        return table.ToResult(terms) as TableResult;
    }

    [Fact]
    public void An_id_is_accepted_back()
    {
        Term[] terms = [Nested, Text, Term.Triple(Term.Blank("b1"), Term.Iri("rel ative"), Term.Of(1.5))];

        Assert.All(terms, term => Assert.Equal(term, Prefixes.None.ReadTerm(term.Id)));
        Assert.Equal(
            Term.Triple(Node, Rdf.Type, Rdfs.Label),
            Prefixes.Common.ReadTerm("<< urn:x:a a rdfs:label >>")
        );
        Assert.Equal(("ar", "rtl"), (Text.Language, Text.Direction));
    }

    [Theory]
    [InlineData("json")]
    [InlineData("xml")]
    public async Task Results_are_read_as_they_were_written_and_only_when_whole(string format)
    {
        var bytes = Encoding.UTF8.GetBytes(Written(Table, QueryForm.Select, format).TrimEnd());

        Assert.Equal(Table.Rows, (await ReadAsync(bytes, format))!.Rows);
        await Assert.ThrowsAsync<InvalidDataException>(() => ReadAsync([.. bytes, .. "error"u8], format));
        for (var length = 0; length < bytes.Length; length += 7)
        {
            await Assert.ThrowsAsync<InvalidDataException>(() => ReadAsync(bytes[..length], format));
        }
    }

    [Theory]
    [InlineData("TEXT/CSV; charset=utf-8", "t\r\n\"<<( urn:x:a urn:x:a \"\"b\"\" )>>\"\r\n")]
    [InlineData("tsv", "?t\n<<( <urn:x:a> <urn:x:a> \"b\"@en--ltr )>>\n")]
    public void CSV_and_TSV_bracket_a_triple_term(string format, string expected)
    {
        var table = new TableResult(
            ["t"],
            [
                [Term.Triple(Node, Node, Term.Literal("b", "en--ltr"))],
            ]
        );

        Assert.Equal(expected, Written(table, QueryForm.Select, format));
    }

    [Theory]
    [InlineData("text/rdf n3")]
    [InlineData("text/plain")]
    [InlineData("trig")]
    [InlineData("nquads")]
    [InlineData("xml")]
    [InlineData("application/x-json+ld")]
    public void A_graph_is_read_as_it_was_written(string format)
    {
        Statement[] statements = [new(Node, Rdf.Reifies, Nested), new(Node, Rdfs.Label, Text)];

        var text = Written(new GraphResult(statements), QueryForm.Construct, format);

        Assert.Equal(statements.ToHashSet(), RdfReader.Parse(text).ToHashSet());
    }

    [Fact]
    public void A_triple_that_is_a_subject_is_written_as_its_reifier()
    {
        var text = Written(new GraphResult([new(Nested, Rdfs.Label, Text)]), QueryForm.Construct, "turtle");

        var read = RdfReader.Parse(text);

        Assert.Equal(
            [new(read[0].Subject, Rdf.Reifies, Nested), new(read[0].Subject, Rdfs.Label, Text)],
            read
        );
    }
}
