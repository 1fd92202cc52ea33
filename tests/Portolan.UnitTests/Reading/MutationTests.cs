using System.Text;
using Portolan.Graphs;
using Portolan.Sparql;
using Portolan.Testing;
using Portolan.UnitTests.Results;

namespace Portolan.UnitTests.Reading;

/// <summary>Mutated input gives an answer or a named error. <c>MUTATION_ROUNDS=50</c> makes a long run.</summary>
public sealed class MutationTests
{
    private const string Turtle = """"
        @prefix : <urn:x:> . BASE <http://b.example/a/> VERSION "1.2"
        :a :p [ :q ( 1 -2.5e3 true ) ], '''long\u00e9'''@ar--rtl ~ :r {| :s <../t> |} ; a :C\.d .
        << _:b :p "x"^^:t ~ _:r >> :q <<( [] :p <<( :a a :b )>> )>> .
        GRAPH :g { :a :p """q""" } { :a = :b }
        """";

    private const string Xml = $"""
        <?xml version="1.0"?><!DOCTYPE r [<!ENTITY e "urn:x:">]>
        <r:RDF xmlns:r="{Rdf.Namespace}" xmlns="urn:x:" r:version="1.2" xml:base="http://b.example/">
        <C r:ID="a"><p r:parseType="Collection"><C r:nodeID="n"/></p><r:li r:ID="i" r:annotation="&e;r">t</r:li>
        <p r:parseType="Literal"><b a="1"><!--c--></b></p><p r:parseType="Resource"><q r:datatype="t">1</q></p></C></r:RDF>
        """;

    private const string JsonLd = """
        {"@context": ["https://schema.org/", {"l": {"@id": "urn:x:l", "@container": "@list"}, "j": {"@type": "@json"}}],
         "@id": "a", "l": [1, 2.5, true], "j": {"b": null}, "@reverse": {"knows": {"@id": "_:b"}},
         "name": {"@value": "n", "@language": "en", "@direction": "ltr", "@annotation": {"url": "u"}},
         "@graph": [{"@id": {"@id": "s", "p": "o"}, "@type": "T"}]}
        """;

    [Theory]
    [InlineData(Turtle, RdfSyntax.NQuads, false, 3_000)]
    [InlineData(Turtle, RdfSyntax.TriG, true, 3_000)]
    [InlineData(Xml, RdfSyntax.RdfXml, false, 3_000)]
    [InlineData(JsonLd, RdfSyntax.JsonLd, false, 500)]
    public void A_document_is_read_or_refused(string sample, RdfSyntax syntax, bool skips, int count)
    {
        var statements = RdfReader.Parse(sample, baseIri: "http://b.example/");
        var rewritten = string.Concat(RdfWriter.Write(statements.TakeLast(4), syntax, Prefixes.Common));
        var options = new ReadOptions { SkipsBadLines = skips };

        foreach (var mutant in Mutations.Of([Bytes(sample), Bytes(rewritten)], count * Mutations.Rounds))
        {
            var failure = Record.Exception(() => Loaded.From(mutant, "f", options));
            if (failure is not (null or PortolanException))
            {
                Assert.Fail($"{Encoding.UTF8.GetString(mutant)}\n{failure}");
            }
        }
    }

    [Theory]
    [InlineData("json")]
    [InlineData("xml")]
    public async Task Results_are_read_or_refused(string format)
    {
        var sample = Bytes(TripleTermTests.Written(TripleTermTests.Table, QueryForm.Select, format));

        foreach (var mutant in Mutations.Of([sample], 1_500 * Mutations.Rounds))
        {
            var failure = await Record.ExceptionAsync(() => TripleTermTests.ReadAsync(mutant, format));
            if (failure is not (null or InvalidDataException))
            {
                Assert.Fail($"{Encoding.UTF8.GetString(mutant)}\n{failure}");
            }
        }
    }

    [Theory]
    [InlineData("/region", "expr", "PREFIX e: <urn:x:> (ex:influenced{1,2}|^e:p)+/!(a|^e:q)?/_<1-2>")]
    [InlineData("/region", "expr", "ex:designer[a ex:C or not (contains \"a\" and ASK { ?ctx ?p 1 })]*")]
    [InlineData("/region", "seed", "<<( ex:Lisp a <<( _:b <urn:x:p> \"t\"@en--ltr )>> )>>")]
    [InlineData(
        "/facets",
        "q",
        "a ex:Language and trans ex:influenced of ex:Lisp and not (ex:p : ?X or opt ex:q : \"a\"@en)"
    )]
    public async Task A_request_is_answered_or_refused(string route, string parameter, string sample)
    {
        await using var proxy = await ProxyHost.StartAsync();
        var parameters =
            route == "/region"
                ? new Dictionary<string, string> { ["seed"] = "ex:Lisp", ["expr"] = "^_" }
                : [];

        foreach (var mutant in Mutations.Of([sample.ToCharArray()], 150 * Mutations.Rounds))
        {
            parameters[parameter] = new string(mutant);
            using var response = await proxy.GetAsync(
                route,
                [.. parameters.Select(pair => (pair.Key, pair.Value))]
            );
            Assert.True(
                (int)response.StatusCode < 500,
                $"{parameters[parameter]} gave {response.StatusCode}."
            );
        }
    }

    private static byte[] Bytes(string text) => Encoding.UTF8.GetBytes(text);
}
