using System.Diagnostics;
using System.Net;
using System.Text.Json;
using Microsoft.AspNetCore.Http;
using Portolan.EngineTests.Harness;
using Portolan.Proxy.Cli;
using Portolan.Proxy.Data.Named;
using Portolan.Proxy.Settings;
using Portolan.Proxy.Transport;
using Portolan.Sources.Catalog;
using Portolan.Sources.Endpoints;
using Portolan.Testing;
using static Portolan.EngineTests.Federation.ServedSources;

namespace Portolan.EngineTests.Federation;

public sealed class SourceSettingsTests
{
    private const string Unused = "http://127.0.0.1:1/sparql";

    private static readonly Part[] Endpoints =
    [
        new("default", EngineKind.Jena, ":a :p :b ."),
        new("open", EngineKind.Jena, ":b :p :c ."),
        new("partner", EngineKind.Jena, ":c :p :d ."),
    ];

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task Credentials_reach_only_the_source_that_they_are_for(bool operatorSignsIn)
    {
        using var folder = new ScratchFolder();
        string[] mainToken = operatorSignsIn
            ? ["--upstream-token-file", folder.Write("main", "operator")]
            : [];
        await using var served = await StartAsync(
            Endpoints,
            [
                .. mainToken,
                "--catalog",
                "auto",
                "--forward-header",
                "X-Tenant",
                "--source-setting",
                $"partner.upstream-token-file={folder.Write("partner", "partner")}",
            ]
        );
        served.Proxy.Client.DefaultRequestHeaders.Authorization = new("Bearer", "client");
        served.Proxy.Client.DefaultRequestHeaders.Add("X-Tenant", "ours");

        Assert.Equal(3, EdgesOf(await served.AskAsync("/region", ("seed", ":a"), ("expr", ":p+"))).Length);
        await served.AskAsync("/search", ("q", "b"));
        foreach (var name in served.Relays.Keys)
        {
            await served.Proxy.GetJsonAsync("/overview", ("source", name));
            await served.Proxy.GetJsonAsync($"/sources/{name}/sparql", ("query", "ASK { ?s ?p ?o }"));
        }

        Assert.Equal(
            [operatorSignsIn ? "Bearer operator" : "Bearer client"],
            Sent("default", "Authorization")
        );
        Assert.Equal(["Bearer partner"], Sent("partner", "Authorization"));
        Assert.Equal([""], Sent("open", "Authorization"));
        Assert.Equal([""], Sent("open", "X-Tenant").Union(Sent("partner", "X-Tenant")));

        IEnumerable<string> Sent(string source, string header) =>
            served
                .Relays[source]
                .Requests.Select(request => request.Headers.GetValueOrDefault(header, ""))
                .Distinct();
    }

    [Fact]
    public async Task Each_source_has_its_own_proxy_and_cache_and_is_read_only_unless_it_says_otherwise()
    {
        await using var served = await StartAsync(
            [.. Endpoints, new("file", null, ":d :p :e .")],
            "--allow-updates",
            "--source-setting",
            "partner.allow-updates=true"
        );
        var query = ("query", "SELECT ?o { ?s ?p ?o } ORDER BY ?o");
        var listed = await served.Proxy.GetJsonAsync("/sources");
        var rows = new List<string>();
        foreach (var route in listed.Texts("sources", "sparql"))
        {
            rows.AddRange((await served.Proxy.GetJsonAsync(route, query)).Rows());
        }

        var across = (
            "query",
            """SELECT ?o { SERVICE pt:region { pt:args pt:seed :c ; pt:expr ":p" ; pt:source "partner" . :c :p ?o } }"""
        );
        Assert.Single((await served.Proxy.GetJsonAsync("/sparql", across)).Rows());
        using var refused = await served.Proxy.PostAsync("/sources/open/sparql", Insert("open"));
        using var accepted = await served.Proxy.PostAsync("/sources/partner/sparql", Insert("partner"));
        using var unknown = await served.Proxy.GetAsync("/sources/other/sparql", query);
        served.Relays["open"].Reset();

        Assert.Equal(["default", "file", "open", "partner"], listed.Texts("sources", "name"));
        Assert.Equal(["endpoint", "files", "endpoint", "endpoint"], listed.Texts("sources", "kind"));
        Assert.DoesNotContain("127.0.0.1", listed.GetRawText());
        Assert.Equal([$"o={Ns}b", $"o={Ns}e", $"o={Ns}c", $"o={Ns}d"], rows);
        Assert.Contains("open.allow-updates=true", (await GraphAnswer.BodyAsync(refused)).Text("detail"));
        Assert.True(accepted.IsSuccessStatusCode);
        Assert.Equal(HttpStatusCode.NotFound, unknown.StatusCode);
        Assert.Equal(
            [$"o={Ns}d", $"o={Ns}z"],
            (await served.Proxy.GetJsonAsync("/sources/partner/sparql", query)).Rows()
        );
        Assert.Single((await served.Proxy.GetJsonAsync("/sources/open/sparql", query)).Rows());
        Assert.Equal(0, served.Relays["open"].Count);
        Assert.Equal(2, (await served.Proxy.GetJsonAsync("/sparql", across)).Rows().Length);

        (string, string) Insert(string source) =>
            ("update", $"INSERT DATA {{ GRAPH <{served.Graphs[source]}> {{ <{Ns}c> <{Ns}p> <{Ns}z> }} }}");
    }

    [Fact]
    public async Task Replicas_share_each_sources_cache_and_keep_the_sources_apart()
    {
        using var redis = await RedisServer.StartAsync();
        await using var served = await StartAsync(Endpoints, "--redis", redis.Address);
        await using var replica = await ProxyHost.StartAsync(served.Flags);
        (string, string)[] walk =
        [
            ("seed", ":a"),
            ("expr", ":p+"),
            ("source", "default"),
            ("source", "open"),
            ("source", "partner"),
        ];

        var first = await served.Proxy.GetJsonAsync("/region", walk);
        var second = await replica.GetJsonAsync("/region", walk);

        Assert.Equal(["a p b default", "b p c open", "c p d partner"], EdgesOf(first));
        Assert.Equal(EdgesOf(first), EdgesOf(second));
        Assert.InRange(second.GetProperty("stats").Number("cacheHits"), 1, int.MaxValue);
    }

    [Fact]
    public async Task Linked_Data_can_be_a_source_and_is_sent_the_user_agent()
    {
        await using var site = await Gateway.ScriptedEndpoint.StartAsync();
        var node = $"{site.Origin}/id/b";
        site.Script = (_, response) =>
        {
            response.ContentType = "text/turtle";
            return response.WriteAsync($"<{node}> <{Ns}p> <{Ns}c> .");
        };
        await using var served = await StartAsync(
            [new("default", null, $":a :p <{node}> .")],
            "--user-agent",
            "Acme",
            "--source-setting",
            $"web.linked-data={site.Origin}/id/"
        );

        var region = await served.AskAsync("/region", ("seed", ":a"), ("expr", ":p/:p"), ("source", "web"));

        Assert.Equal(["a p b default", "b p c web"], EdgesOf(region).Order(StringComparer.Ordinal));
        Assert.Equal("Acme", Assert.Single(site.Requests).Headers["User-Agent"]);
    }

    [Fact]
    public void Flags_outrank_the_environment_and_the_file_and_only_limits_are_inherited()
    {
        using var folder = new ScratchFolder();
        var file = $$"""
            { "Portolan": {
                "upstream": "{{Unused}}", "dialect": "virtuoso", "upstream-token": "main", "crawl-connections": 3, "catalog": "full",
                "sources": { "my-wd": { "upstream": "{{Unused}}", "crawl-rate": 1, "crawl-retries": 1, "upstream-user": "ada" } }
            } }
            """;
        var flags = new Dictionary<string, IReadOnlyList<string>>
        {
            ["config"] = [folder.Write("settings.json", file)],
            ["source-setting"] = ["my-wd.crawl-rate=7"],
        };
        var environment = new Dictionary<string, string>
        {
            ["PORTOLAN_SOURCES__MY_WD__CRAWL_RATE"] = "5",
            ["PORTOLAN_SOURCES__MY_WD__CRAWL_RETRIES"] = "5",
            ["PORTOLAN_SOURCES__MY_WD__UPSTREAM_PASSWORD"] = "secret",
        };

        var (name, source) = Assert.Single(
            SettingsLoader.Load(flags, environment, []).Get<NamedSourceSettings>().Loaded
        );

        var crawl = source.Get<CrawlSettings>();
        var credentials = source.Get<CredentialSettings>();
        Assert.Equal("my-wd", name);
        Assert.Equal((7.0, 5, 3, null), (crawl.Rate, crawl.Retries, crawl.Connections, crawl.Dialect));
        Assert.Equal(("ada", "secret", null), (credentials.User, credentials.Password, credentials.Token));
        Assert.Equal(CatalogMode.Auto, source.Get<CatalogSettings>().Mode);
    }

    [Theory]
    [InlineData("--source", "http://ada:secret@127.0.0.1:1/?a=b", "value 2 is not NAME=URL")]
    [InlineData(
        "--source",
        "x=http://ada:secret@127.0.0.1:1/",
        "Source \"x\": --upstream: value 1 holds credentials"
    )]
    [InlineData("--source", "x=absent.ttl", "Source \"x\": --data: there is no file")]
    [InlineData("--source", $"default={Unused}", "The name default is the main source's")]
    [InlineData("--source", $"WD={Unused}", "would share their environment variables")]
    [InlineData(
        "--source-setting",
        "wd.upstream-token=secret",
        "Use wd.upstream-token-file or PORTOLAN_SOURCES__WD__UPSTREAM_TOKEN"
    )]
    [InlineData(
        "--source-setting",
        "wd.crawl-rate=fast",
        "--source-setting wd.crawl-rate: expected a number"
    )]
    [InlineData("--source-setting", "wd.urls=x", "is not a setting of a source")]
    [InlineData(
        "--source-setting",
        "dw.crawl-rate=1",
        "Source \"dw\": It has settings, but no endpoint or file"
    )]
    [InlineData("--source-setting", "crawl-rate=1", "is not NAME.SETTING=VALUE")]
    public void A_wrong_source_stops_the_start_and_shows_no_secret(string flag, string value, string cause)
    {
        var refusal = Assert.Throws<SettingsException>(() =>
            SettingOptions.Parse(["--source", $"wd={Unused}", flag, value])
        );

        Assert.Contains(cause, Assert.Single(refusal.Faults));
        Assert.DoesNotContain("secret@", refusal.Message);
        Assert.DoesNotContain("=secret", refusal.Message);
    }

    [Fact]
    public async Task A_verb_reads_the_sources_that_its_command_line_adds_with_their_prefixes()
    {
        using var folder = new ScratchFolder();
        string[] arguments =
        [
            "region",
            "--seed",
            "t:a",
            "--expr",
            "t:p+",
            "--format",
            "json",
            "--cache-dir",
            folder.PathOf("cache"),
            "--data",
            folder.Write("a.nt", $"<{Ns}a> <{Ns}p> <{Ns}b> ."),
            "--source",
            "more=" + folder.Write("b.ttl", $"@prefix t: <{Ns}> . t:b t:p t:c ."),
        ];

        var output = await Command.OutputAsync(new ProcessStartInfo(ProxyProcess.Binary, arguments));

        Assert.Equal(["a p b default", "b p c more"], EdgesOf(JsonElement.Parse(output)));
    }
}
