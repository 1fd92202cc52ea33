using System.Text.RegularExpressions;
using Portolan.Exploration;
using Portolan.Graphs;
using Portolan.Sources;
using Portolan.Sources.DotNetRdf;
using Portolan.Testing;
using VDS.RDF;
using VDS.RDF.Parsing;

namespace Portolan.EngineTests.Library;

/// <summary>Runs the examples of docs/library.md, whose code must be the code here.</summary>
public sealed partial class LibraryTests
{
    private static readonly string Page = File.ReadAllText(Repository.PathOf("docs/library.md"));

    [Fact]
    public void Each_example_of_the_page_is_part_of_these_tests()
    {
        var tests = Squeeze(
            File.ReadAllText(Repository.PathOf("tests/Portolan.EngineTests/Library/LibraryTests.cs"))
        );
        var examples = Example().Matches(Page).Select(example => Squeeze(example.Groups[1].Value)).ToList();

        Assert.Equal(3, examples.Count);
        Assert.All(examples, example => Assert.Contains(example, tests));

        static string Squeeze(string code) =>
            string.Concat(Using().Replace(code, "").Where(next => !char.IsWhiteSpace(next)));
    }

    [Fact]
    public async Task The_examples_print_what_the_page_shows()
    {
        await using var sample = await ProxyHost.StartAsync();
        await using var output = new StringWriter();
        var url = new Uri($"{sample.Url}/sparql");
        var cancellation = TestContext.Current.CancellationToken;

        using var http = new HttpClient();
        using var endpoint = new SparqlEndpoint(url, http);
        var explorer = new GraphExplorer(endpoint.Source);

        var map = await explorer.RunAsync(
            "map",
            [
                ("seed", "https://portolan.example/sample/Scheme"),
                ("expr", "<https://portolan.example/sample/influenced>{2}"),
                ("labels", "true"),
            ],
            cancellation
        );
        foreach (var edge in map.Edges.Take(3))
        {
            output.WriteLine($"{map.LabelOf(edge.Subject)} -> {map.LabelOf(edge.Target)}");
        }

        AssertShown(output);
        output.GetStringBuilder().Clear();

        var notes = new Graph();
        notes.LoadFromString("<urn:me> <urn:likes> <https://portolan.example/sample/Scheme> .");
        var joined = new GraphExplorer(endpoint.Source) { Others = [new("notes", notes.ToSource())] };

        var region = await joined.RunAsync(
            "region",
            [
                ("seed", "<urn:me>"),
                ("expr", "<urn:likes>/rdfs:label"),
                ("source", "default"),
                ("source", "notes"),
            ],
            cancellation
        );
        foreach (var edge in region.Edges)
        {
            output.WriteLine($"{region.Terms[edge.Target]} from {region.SourcesOf(edge)[0]}");
        }

        AssertShown(output);

        IGraph found = region.Statements(meta: false).ToGraph();

        Assert.Equal(region.Edges.Count, found.Triples.Count);
        Assert.True(found.ContainsTriple(notes.Triples.Single()));
    }

    [Fact]
    public async Task A_store_passes_through_Portolan_unchanged()
    {
        const string Data = """
            @prefix : <http://t.example/> .
            :g { :a :p "grün"@de, "e\u0301", 07, "x"^^:type, [ :p :b ], << :a :p :b >> . }
            :h { :a :p :elsewhere . }
            """;
        var store = new TripleStore();
        store.LoadFromString(Data, new TriGParser(TriGSyntax.Rdf11Star));
        store[Node("g")].Assert(Node("a"), Node("p"), Node("Zürich"));
        var explorer = new GraphExplorer(store.ToSource());
        (string, string)[] walk = [("seed", "http://t.example/a"), ("expr", "<http://t.example/p>+")];
        var cancellation = TestContext.Current.CancellationToken;

        var inOne = await explorer.RunAsync(
            "region",
            [.. walk, ("default-graph-uri", "http://t.example/g")],
            cancellation
        );
        var inAll = await explorer.RunAsync("region", walk, cancellation);
        var view = await explorer.RunAsync("nested", [("seed", "http://t.example/a")], cancellation);

        Assert.Equal(
            store[Node("g")],
            inOne.Statements(meta: false).ToGraph(),
            EqualityComparer<IGraph>.Default
        );
        Assert.Contains(Term.Iri("http://t.example/Zürich"), inOne.Nodes.Select(node => inOne.Terms[node]));
        Assert.Equal(inOne.Edges.Count + 1, inAll.Edges.Count);
        Assert.True(view.Statements(meta: false).ToStore().HasGraph(Node("a")));

        static UriNode Node(string name) => new(new Uri($"http://t.example/{name}"));
    }

    [Fact]
    public void An_IRI_that_dotNetRDF_cannot_hold_is_named()
    {
        Statement[] statements = [new(Term.Iri("/relative"), Rdf.Type, Rdf.Type)];

        Assert.Contains("/relative", Assert.Throws<PortolanException>(() => statements.ToGraph()).Message);
    }

    private static void AssertShown(StringWriter output) =>
        Assert.True(
            Page.Contains($"```text\n{output}```", StringComparison.Ordinal),
            $"The page should show:\n{output}"
        );

    [GeneratedRegex("```csharp\n(.*?)```", RegexOptions.Singleline)]
    private static partial Regex Example();

    [GeneratedRegex(@"^using [\w.]+;$", RegexOptions.Multiline)]
    private static partial Regex Using();
}
