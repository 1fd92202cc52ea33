using Portolan.Sparql;

namespace Portolan.UnitTests.Tokens;

public sealed class TokenizerTests
{
    [Theory]
    [InlineData("SELECT*{?s a $o.}# ?not", "SELECT * { ?s a $o . }")]
    [InlineData("ex:a.b ex:c. :d ex: _:b.1.", "ex:a.b ex:c . :d ex: _:b.1 .")]
    [InlineData(@"ex:a\#b\. ex:%41:x#c", @"ex:a\#b\. ex:%41:x")]
    [InlineData("1 1.5 .5 1e3 1.e-3 -2 3.", "1 1.5 .5 1e3 1.e-3 - 2 3 .")]
    [InlineData("\"a\"@en-GB,'b'^^xsd:int", "\"a\" @en-GB , 'b' ^^ xsd:int")]
    [InlineData("?o-?a ex:p?/ex:q*", "?o - ?a ex:p ? / ex:q *")]
    [InlineData("<http://x/#a>#b\r<c>", "<http://x/#a> <c>")]
    [InlineData(@"pt:\u006Dap ?Zürich", @"pt:\u006Dap ?Zürich")]
    [InlineData("{FILTER(?o<5||?o>=7)}", "{ FILTER ( ?o < 5 || ?o >= 7 ) }")]
    [InlineData("{FILTER(?a<?b&&?c>?d)}", "{ FILTER ( ?a < ?b && ?c > ?d ) }")]
    [InlineData(
        "{FILTER ex:f(?a<1,2>?b) ?s<p>(?a<b>)}",
        "{ FILTER ex:f ( ?a < 1 , 2 > ?b ) ?s <p> ( ?a <b> ) }"
    )]
    [InlineData("{FILTER(?a=<b>&&EXISTS{?a<p>?c})}", "{ FILTER ( ?a = <b> && EXISTS { ?a <p> ?c } ) }")]
    [InlineData("{FILTER EXISTS{}?s<p>(1<b>)}", "{ FILTER EXISTS { } ?s <p> ( 1 <b> ) }")]
    [InlineData("SELECT(COUNT(DISTINCT<f>(?a))AS?n){}", "SELECT ( COUNT ( DISTINCT <f> ( ?a ) ) AS ?n ) { }")]
    [InlineData(
        "SELECT*{}ORDER BY(?a<1&&2>?b)VALUES(?a?b){(<a><b>)}",
        "SELECT * { } ORDER BY ( ?a < 1 && 2 > ?b ) VALUES ( ?a ?b ) { ( <a> <b> ) }"
    )]
    public void Splits_where_the_grammar_does(string text, string expected) =>
        Assert.Equal(
            expected,
            string.Join(' ', SparqlTokenizer.Tokenize(text).Select(token => token.In(text).ToString()))
        );

    [Theory]
    [InlineData("''", TokenKind.Text)]
    [InlineData(@"'a \' # b'", TokenKind.Text)]
    [InlineData("\"\"\"a \"\" \n ' \\\"\"\" b\"\"\"", TokenKind.Text)]
    [InlineData("'''a\n''", TokenKind.Unclosed)]
    [InlineData("'a\\", TokenKind.Unclosed)]
    [InlineData("insert:delete", TokenKind.PrefixedName)]
    [InlineData("GROUP_CONCAT", TokenKind.Word)]
    [InlineData("<>", TokenKind.Iri)]
    public void Reads_one_token(string text, TokenKind kind) =>
        Assert.Equal([new SparqlToken(kind, 0, text.Length)], SparqlTokenizer.Tokenize(text));

    [Theory]
    [InlineData(@"\u0041\U0001F600", "A😀")]
    [InlineData(@"\\u0041", @"\\u0041")]
    [InlineData(@"\uuu0041", "A")]
    [InlineData(@"\u00 \UFFFFFFFF \u", @"\u00 \UFFFFFFFF \u")]
    public void Decodes_escapes(string text, string expected) =>
        Assert.Equal(expected, CodepointEscapes.Decode(text));
}
