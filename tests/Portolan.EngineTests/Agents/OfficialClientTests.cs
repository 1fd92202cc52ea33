using System.Diagnostics;
using System.Text.Json;
using Portolan.Exploration.Operations;
using Portolan.Proxy.Routes.Mcp.Tools;
using Portolan.Testing;

namespace Portolan.EngineTests.Agents;

public sealed class OfficialClientTests
{
    private static readonly OperationCatalog Catalog = new();

    [Fact]
    public async Task The_TypeScript_client_lists_and_calls_every_tool_over_both_transports()
    {
        using var cache = new ScratchFolder();
        await using var proxy = await ProxyHost.StartAsync("--catalog", "auto");
        var view = await proxy.GetJsonAsync("/nested", ("seed", "ex:Lisp"));
        object[] connections =
        [
            new { url = $"{proxy.Url}/mcp" },
            new { url = $"{proxy.Url}/mcp", revision = "2026-07-28" },
            new
            {
                command = ProxyProcess.Binary,
                args = new[] { "mcp", "--cache-dir", cache.Path, "--log-level", "debug" },
            },
        ];
        var arguments = Catalog.All.ToDictionary(NameOf, operation =>
            ArgumentsWithoutExample(operation.Name, view)
        );
        var script = Repository.PathOf("tests/Portolan.EngineTests/Agents/mcp-client.js");

        var output = await Command.OutputAsync(
            new ProcessStartInfo("node", [script]),
            JsonSerializer.Serialize(new { connections, arguments })
        );

        var sessions = JsonElement.Parse(output).EnumerateArray().ToList();
        Assert.Equal(connections.Length, sessions.Count);
        Assert.All(sessions, AssertServedEverything);
        Assert.Single(sessions.DistinctBy(session => session.GetProperty("answers").GetRawText()));
    }

    [Fact]
    public async Task Requests_that_are_piped_in_are_answered_before_the_process_ends()
    {
        const string Requests = """
            {"jsonrpc":"2.0","id":1,"method":"initialize","params":{"protocolVersion":"2025-06-18","capabilities":{},"clientInfo":{"name":"sh","version":"1"}}}
            {"jsonrpc":"2.0","method":"notifications/initialized"}
            {"jsonrpc":"2.0","id":2,"method":"tools/call","params":{"name":"no-such-tool"}}
            {"jsonrpc":"2.0","id":"3","method":"tools/call","params":{"name":"sparql","arguments":{"query":"ASK { ex:C ?p ?o }"}}}
            """;

        var output = await Command.OutputAsync(
            new ProcessStartInfo(
                ProxyProcess.Binary,
                ["mcp", "--catalog", "off", "--shutdown-timeout", "300"]
            ),
            Requests
        );

        var answers = output
            .TrimEnd()
            .Split('\n')
            .Select(line => JsonElement.Parse(line))
            .ToDictionary(answer => $"{answer.GetProperty("id")}");
        Assert.Equal(["1", "2", "3"], answers.Keys.Order());
        Assert.Contains("The tools are: around", $"{answers["2"].GetProperty("error")}");
        Assert.Contains("\"text\":\"true\"", $"{answers["3"].GetProperty("result")}");
    }

    [Fact]
    public void A_guide_offers_only_parameters_that_are_declared() =>
        Assert.All(Catalog.All, operation =>
            Assert.Empty(
                (ToolGuide.For(operation.Name).Offered ?? []).Except(
                    operation.Parameters.Select(parameter => parameter.Name)
                )
            )
        );

    private static string NameOf(IOperation operation) => operation.Name.Replace('/', '_');

    private static object ArgumentsWithoutExample(string operation, JsonElement view)
    {
        object[] maps = [new { seed = "C", expr = "`influenced`{1,2}" }, new { seed = "Go", expr = "_" }];
        return operation.Split('/') switch
        {
            ["map", "check"] => new { maps = maps[..1] },
            ["map", _] => new { maps },
            ["nested", _] => new { graphs = new[] { view, view } },
            _ => new { },
        };
    }

    private static void AssertServedEverything(JsonElement session)
    {
        var tools = session.GetProperty("tools");
        var answers = session.GetProperty("answers").Deserialize<Dictionary<string, string>>()!;
        Assert.Equal("[]", session.GetProperty("errors").GetRawText());
        Assert.Equal(
            [.. Catalog.All.Select(NameOf), "sparql"],
            tools.EnumerateArray().Select(tool => tool.GetProperty("name").GetString())
        );
        Assert.All(tools.EnumerateArray(), tool =>
            Assert.True(tool.GetProperty("annotations").GetProperty("readOnlyHint").GetBoolean())
        );
        Assert.InRange(tools.GetRawText().Length, 1, 12_000);
        Assert.All(Catalog.All.Where(operation => !operation.Name.Contains('/')), operation =>
            Assert.Contains("ex:", answers[operation.Name])
        );
        Assert.Contains("equivalent: true", answers["nested_compare"]);
        Assert.Contains("ex:Language\t143", answers["sparql"]);
        Assert.Contains("PREFIX ex: <https://portolan.example/sample/>", answers["resource prefixes"]);
        Assert.Contains("ex:Language 143", answers["resource overview"]);
    }
}
