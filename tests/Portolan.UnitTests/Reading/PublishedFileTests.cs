using System.Text;
using Portolan.Graphs;
using Portolan.Testing;

namespace Portolan.UnitTests.Reading;

public sealed class PublishedFileTests
{
    private const string Good = "<x:a> <x:p> <x:b> .";
    private const string Reifies = $"<{Rdf.Namespace}reifies>";

    private static readonly ReadOptions Skipping = new() { SkipsBadLines = true };

    [Theory]
    [InlineData("<x:a> <x:p> <x:Old Mill> .")]
    [InlineData("<x:a> <x:p> <x:c>")]
    [InlineData("<x:a> <x:p>")]
    [InlineData("<x:a> <x:p> \"open .")]
    [InlineData("<x:a> <x:p> \"\"\"open .")]
    [InlineData("<x:a> <x:p> \"café\" .")]
    [InlineData("Error: connection reset")]
    public void A_bad_line_is_skipped_alone_and_named(string bad)
    {
        var bytes = Encoding.Latin1.GetBytes($"{Good}\n{bad}\n{Good}\n");

        var loaded = Loaded.From(bytes, "f.nt", Skipping);

        Assert.Equal([Good, Good], loaded.Lines);
        Assert.Contains(loaded.Warnings, warning =>
            warning.StartsWith("Skipped f.nt, line 2: ", StringComparison.Ordinal)
        );
        Assert.Equal("Skipped 1 bad line in all.", loaded.Warnings[^1]);
        Assert.ThrowsAny<PortolanException>(() => Loaded.From(bytes, "f.nt"));
    }

    [Fact]
    public void In_Turtle_the_whole_of_a_bad_statement_is_skipped()
    {
        var loaded = Loaded.From(
            "@prefix : <x:> .\n:c :p 1 ;\n :q no:where ;\n :r 2 .\n:a :p :b .",
            "f.ttl",
            Skipping
        );

        Assert.Equal([Good], loaded.Lines);
        Assert.Equal(
            [
                "Skipped f.ttl, lines 2 to 4: The prefix \"no:\" is not declared.",
                "Skipped 3 bad lines in all.",
            ],
            loaded.Warnings
        );
    }

    [Theory]
    [InlineData("f.ttl", "\n<x:a> <x:p> \"\"\"abc\"\"\"\"@en .")]
    [InlineData("f.ttl", "\n<x:a> <x:p> <x:b> <x:c> .")]
    [InlineData("f.nt", "\n<x:a> <x:p> <x:{b}> .")]
    [InlineData("f.nt", "\n<x:a> <x:p> \"a\"@en--up .")]
    [InlineData("f.rdf", $"<r:RDF xmlns:r='{Rdf.Namespace}'>\n<r:Bag r:about='x:a' r:nodeID='b'/></r:RDF>")]
    [InlineData("f.rdf", $"<r:RDF xmlns:r='{Rdf.Namespace}'>\n<r:Bag r:aboutEach='x:a'/></r:RDF>")]
    public void A_liberty_that_is_taken_is_warned_of_with_its_line(string name, string text) =>
        Assert.StartsWith(
            $"{name}, line 2: ",
            Assert.Single(Loaded.From(text, name).Warnings),
            StringComparison.Ordinal
        );

    [Fact]
    public void A_reified_triple_is_not_asserted_and_an_annotated_one_is() =>
        Assert.Equal(
            [
                $"<x:r> {Reifies} <<( <x:a> <x:p> <x:c> )>> .",
                "<x:r> <x:q> \"نعم\"@ar--rtl .",
                Good,
                $"_:anon1 {Reifies} <<( <x:a> <x:p> <x:b> )>> .",
                "_:anon1 <x:q> <x:d> .",
            ],
            Loaded
                .From("PREFIX : <x:> << :a :p :c ~ :r >> :q 'نعم'@ar--rtl . :a :p :b {| :q :d |} .", "f.ttl")
                .Lines
        );

    [Fact]
    public void An_XML_literal_is_canonical() =>
        Assert.Equal(
            "<b xmlns=\"x:\" a=\"1\" z=\"2\"><br></br></b>",
            RdfReader
                .Parse(
                    $"<r:Description xmlns:r='{Rdf.Namespace}' xmlns='x:'>"
                        + "<p r:parseType='Literal'><b z='2' a='1'><br/></b></p></r:Description>"
                )[0]
                .Target.Value
        );

    [Theory]
    [InlineData("\"https://schema.org/\"")]
    [InlineData("\"http://schema.org\"")]
    [InlineData("[\"https://schema.org/docs/jsonldcontext.json\", {\"x\": \"urn:x:x\"}]")]
    public void The_context_of_schema_org_is_built_in(string context) =>
        Assert.Equal(
            [
                "<urn:x:m> <http://schema.org/name> \"Harbour Museum\" .",
                "<urn:x:m> <http://schema.org/sameAs> <urn:x:n> .",
                $"<urn:x:m> {Rdf.Type} <http://schema.org/Museum> .",
            ],
            Loaded
                .From(
                    $$"""{"@context": {{context}}, "id": "urn:x:m", "@type": "Museum", "name": "Harbour Museum", "sameAs": "urn:x:n"}""",
                    "f"
                )
                .Lines.Order(StringComparer.Ordinal)
        );

    [Fact]
    public async Task The_prefixes_of_files_and_their_mapped_contexts_serve_requests_and_settings()
    {
        using var folder = new ScratchFolder();
        folder.Write(
            "data/a.ttl",
            "@prefix : <http://e.example/> . :Ann :name 'Ann Lee' ; :knows :Bo . @prefix late: <urn:x:> ."
        );
        folder.Write(
            "data/b.jsonld",
            """{"@context": "https://c.example/v1", "@id": "http://e.example/Bo", "pal": "urn:x:Cy"}"""
        );
        var context = folder.Write(
            "c.json",
            """{"@context": {"pal": {"@id": "urn:x:pal", "@type": "@id"}}}"""
        );
        await using var proxy = await ProxyHost.StartAsync(
            "--data",
            folder.PathOf("data"),
            "--jsonld-context",
            $"https://c.example/v1={context}",
            "--label-predicate",
            ":name"
        );

        var region = await proxy.GetTextAsync(
            "/region",
            ("seed", ":Ann"),
            ("expr", ":knows/late:pal"),
            ("format", "json"),
            ("labels", "true")
        );

        Assert.Contains("urn:x:Cy", region, StringComparison.Ordinal);
        Assert.Contains("Ann Lee", region, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("<x:a> <x:p> ", "[ <x:p> ")]
    [InlineData("<x:a> <x:p> ", "<<( <x:a> <x:p> ")]
    [InlineData("", "<< ")]
    [InlineData("<x:a> <x:p> 1 ", "{| <x:p> 1 ")]
    [InlineData($"<r:Bag xmlns:r='{Rdf.Namespace}'>", "<r:li r:parseType='Resource'>")]
    [InlineData("", "{\"x:p\": ")]
    public void Nesting_without_end_is_refused(string start, string level) =>
        Assert.Throws<PortolanException>(() =>
            RdfReader.Parse(start + string.Concat(Enumerable.Repeat(level, 50_000)))
        );

    [Theory]
    [InlineData("// exported today\r\n")]
    [InlineData("/* exported\n today */ ")]
    public void A_comment_before_JSON_is_passed_over(string comment) =>
        Assert.Equal(
            ["<urn:x:a> <urn:x:p> \"b\" ."],
            Loaded.From(comment + """{"@id": "urn:x:a", "urn:x:p": "b"}""", "f").Lines
        );

    [Fact]
    public void A_Markdown_fence_is_named()
    {
        var fault = Assert.ThrowsAny<PortolanException>(() =>
            Loaded.From($"```turtle\n{Good}\n```", "f.ttl")
        );

        Assert.Contains("Markdown code block", fault.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_long_chain_of_context_terms_is_refused()
    {
        var terms = Enumerable.Range(0, 3_000).Select(i => $"\"t{i}\": \"t{i + 1}:x\"");

        var fault = Assert.Throws<PortolanException>(() =>
            RdfReader.Parse($"{{\"@context\": {{{string.Join(',', terms)}}}}}")
        );

        Assert.Contains("define each other", fault.Message, StringComparison.Ordinal);
    }
}
