using System.Text.Json.Nodes;
using Portolan.EngineTests.Harness;
using Portolan.Testing;

namespace Portolan.EngineTests.Endpoints;

/// <summary>Every operation gives the same answer before an engine as before a file.</summary>
public sealed class SameAsFileTests
{
    private const string Ex = "https://portolan.example/sample/";

    private const string Strings = """
        @prefix e: <http://example.org/> .
        e:a e:v "y" .
        e:b e:v "y"^^<http://www.w3.org/2001/XMLSchema#string> .
        e:c e:v "z"^^<http://www.w3.org/2001/XMLSchema#string> .
        """;

    // What tells how an answer was reached, and not what it is.
    private static readonly string[] Incidental = ["stats", "specifications", "sparql", "asOf"];

    private static readonly string[] Requests =
    [
        "/region seed=ex:C&expr=ex:influenced{1,3}/ex:designer",
        "/region seed=ex:Lisp&expr=(_|^_){1,2}[a ex:Person]&keep=successful&labels=true",
        "/region seed=ex:Lisp&expr=(ex:influenced[ASK { ?ctx ex:designer ?d }])+",
        "/region seed=ex:Lisp&expr=rdfs:label/^rdfs:label",
        "/map seed=ex:ALGOL_60&expr=ex:influenced+&results=false&top=8&describe=true",
        "/paths from=ex:Lisp&to=ex:Rust&count=true&max-length=4",
        "/paths from=ex:Lisp&to=ex:Rust&terms=functional",
        "/paths from=ex:Lisp&to=ex:Rust&mode=shortest&rank=rarity",
        "/around seed=ex:Haskell&radius=2&literals=true",
        "/around seed=ex:Haskell&radius=2&terms=lazy&labels=true",
        "/search q=ritchie",
        "/search q=bell labs",
        "/facets q=?",
        "/facets q=a ex:Language and ex:designer : a ex:TuringLaureate",
        "/facets q=a ex:Language and not ex:influenced : ex:Java",
        "/facets q=trans ex:influenced : ex:Rust",
        "/nested seed=ex:Bell_Labs&depth=2&limit=5",
        "/associations node=ex:Lisp&node=ex:Haskell&node=ex:Bell_Labs",
    ];

    public static TheoryData<EngineKind> Kinds => new(Engines.Bundled.Concat(Engines.Given));

    public static TheoryData<EngineKind, string?> Dialects
    {
        get
        {
            // Virtuoso stands in for an unknown engine that keeps the two spellings apart.
            var dialects = new TheoryData<EngineKind, string?>
            {
                { EngineKind.Virtuoso, "generic" },
                { EngineKind.Jena, "generic" },
            };
            foreach (var kind in Engines.Bundled.Concat(Engines.Given))
            {
                dialects.Add(kind, null);
            }

            return dialects;
        }
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public async Task On_the_sample(EngineKind kind)
    {
        var sample = string.Join(
            '\n',
            Directory.GetFiles(Repository.PathOf("proxy/Sample"), "*.ttl").Select(File.ReadAllText)
        );
        await using var file = await ServedGraph.StartAsync(null, sample, "--prefix", $"ex={Ex}");
        await using var engine = await ServedGraph.StartAsync(kind, sample, "--prefix", $"ex={Ex}");

        foreach (var request in Requests)
        {
            Assert.Equal(
                $"{request}\n{await AnswerAsync(file, request)}",
                $"{request}\n{await AnswerAsync(engine, request)}"
            );
        }
    }

    [Theory]
    [MemberData(nameof(Dialects))]
    public async Task A_string_is_found_with_and_without_its_datatype(EngineKind kind, string? dialect)
    {
        string[] flags = dialect is null ? [] : ["--dialect", dialect];
        await using var served = await ServedGraph.StartAsync(
            kind,
            Strings,
            ["--prefix", "e=http://example.org/", .. flags]
        );

        var sharing = await served.AskAsync("/region", ("seed", "e:a"), ("expr", "e:v/^e:v"));
        var typedOnly = await served.AskAsync("/region", ("seed", "e:c"), ("expr", "e:v/^e:v"));

        Assert.Equal(["http://example.org/a", "http://example.org/b"], sharing.Results);
        Assert.Equal(["http://example.org/c"], typedOnly.Results);
    }

    [Theory]
    [InlineData(EngineKind.Jena, "urn:x-arq:UnionGraph")]
    [InlineData(EngineKind.Oxigraph, "default-graph-uri")]
    public async Task An_empty_default_graph_is_explained(EngineKind kind, string advice)
    {
        await using var served = await ServedGraph.StartAsync(kind, Strings);

        var answer = await served.Proxy.GetJsonAsync(
            "/region",
            ("seed", "http://example.org/a"),
            ("expr", "_")
        );

        Assert.Contains(
            "The default graph is empty, but there is data in named graphs",
            answer.Text("note"),
            StringComparison.Ordinal
        );
        Assert.Contains(advice, answer.Text("note"), StringComparison.Ordinal);
    }

    private static async Task<string> AnswerAsync(ServedGraph served, string request)
    {
        var parts = request.Split(' ', 2);
        var parameters = parts[1]
            .Split('&')
            .Select(pair => pair.Split('=', 2))
            .Select(pair => (pair[0], pair[1]));
        var json = await served.Proxy.GetJsonAsync(parts[0], [.. served.Dataset, .. parameters]);
        var answer = JsonNode.Parse(json.GetRawText())!.AsObject();
        foreach (var member in Incidental)
        {
            answer.Remove(member);
        }

        // In a search, this names the index that answered.
        if (parts[0] == "/search")
        {
            answer.Remove("index");
            answer.Remove("note");
        }

        return answer.ToJsonString();
    }
}
