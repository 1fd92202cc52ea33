using System.Net;
using System.Text;
using Microsoft.IdentityModel.JsonWebTokens;
using Microsoft.IdentityModel.Tokens;
using Portolan.EngineTests.Harness;
using Portolan.Graphs;
using Portolan.Testing;
using Fault = Portolan.Testing.Fault;

namespace Portolan.EngineTests.Operating;

public sealed class CredentialTests
{
    private const string Graph = "<urn:x:a> <urn:x:p> <urn:x:b> .";
    private static readonly (string, string)[] Step = [("seed", "urn:x:a"), ("expr", "_")];

    [Fact]
    public async Task Digest_signs_in_to_Virtuoso_and_the_password_reaches_no_log_error_or_cache()
    {
        var engine = await Engines.GetAsync(EngineKind.Virtuoso);
        var graph = await engine.LoadAsync(Graph);
        using var folder = new ScratchFolder();
        foreach (
            var (password, status) in new[]
            {
                (VirtuosoServer.Password, HttpStatusCode.OK),
                ("wrong-secret", HttpStatusCode.BadGateway),
            }
        )
        {
            await using var proxy = await ProxyProcess.StartAsync(
                "--upstream",
                engine.SparqlUrl + "-auth",
                "--upstream-auth",
                "digest",
                "--upstream-user",
                VirtuosoServer.User,
                "--upstream-password-file",
                folder.Write("password", password),
                "--log-level",
                "trace",
                "--cache-dir",
                folder.PathOf($"cache/{status}")
            );

            using var region = await proxy.GetAsync("/region", [.. Step, ("default-graph-uri", graph)]);
            using var plain = await proxy.PostAsync("/sparql", ("query", "ASK {}"));
            await proxy.Process.TerminateAsync();

            Assert.Equal(
                (status, status == HttpStatusCode.OK),
                (region.StatusCode, plain.IsSuccessStatusCode)
            );
            var cached = Directory
                .GetFiles(folder.PathOf("cache"), "*", SearchOption.AllDirectories)
                .Select(File.ReadAllText);
            Assert.DoesNotContain(
                password,
                proxy.Process.Output + await region.Content.ReadAsStringAsync() + string.Concat(cached),
                StringComparison.Ordinal
            );
        }
    }

    [Theory]
    [InlineData("Authorization", "Basic dTpw", "--upstream-user", "u", "--upstream-password", "p")]
    [InlineData("Authorization", "Bearer t", "--upstream-token", "t")]
    [InlineData("X-Key", "k", "--upstream-header", "X-Key: k")]
    public async Task The_operators_credentials_go_with_every_request(
        string header,
        string value,
        params string[] flags
    )
    {
        await using var served = await ServedGraph.StartAsync(EngineKind.Jena, Graph, flags);
        served.Proxy.Client.DefaultRequestHeaders.Authorization = new("Bearer", "the-clients");

        await served.AskAsync("/region", Step);
        await served.Proxy.GetTextAsync("/sparql", ("query", "ASK {}"));

        Assert.All(served.Relay.Requests, request => Assert.Equal(value, request.Headers[header]));
    }

    [Fact]
    public async Task What_one_client_fetched_is_not_served_to_another()
    {
        await using var served = await ServedGraph.StartAsync(EngineKind.Jena, Graph);
        served.Relay.Script = request =>
            request.Headers.GetValueOrDefault("Authorization") == "Bearer alice" ? null : Fault.Status(401);
        foreach (var (name, isAllowed) in new[] { ("alice", true), ("mallory", false) })
        {
            served.Proxy.Client.DefaultRequestHeaders.Authorization = new("Bearer", name);

            Assert.Equal(isAllowed, (await served.GetAsync("/region", Step)).IsSuccessStatusCode);
            Assert.Equal(
                isAllowed,
                (await served.GetAsync("/sparql", ("query", "ASK {}"))).IsSuccessStatusCode
            );
        }
    }

    [Fact]
    public async Task Keys_and_tokens_admit_clients_and_updating_is_a_separate_right()
    {
        const string Secret = "a secret of at least thirty-two bytes";
        await using var served = await ServedGraph.StartAsync(
            EngineKind.Jena,
            Graph,
            "--allow-updates",
            "--api-key",
            "reader",
            "--update-key",
            "writer",
            "--jwt-key",
            Secret,
            "--jwt-audience",
            "portolan"
        );
        (string Bearer, int Read, int Write)[] cases =
        [
            ("wrong", 401, 401),
            ("reader", 200, 403),
            ("writer", 200, 204),
            (Token("portolan", "read", 5), 200, 403),
            (Token("portolan", "read portolan:update", 5), 200, 204),
            (Token("other", "read", 5), 401, 401),
            (Token("portolan", "read", -5), 401, 401),
        ];

        Assert.Equal(
            (401, 200),
            (
                (int)(await served.GetAsync("/region", Step)).StatusCode,
                (int)(await served.Proxy.GetAsync("/healthz")).StatusCode
            )
        );
        foreach (var (bearer, read, write) in cases)
        {
            served.Proxy.Client.DefaultRequestHeaders.Authorization = new("Bearer", bearer);
            Assert.Equal(read, (int)(await served.GetAsync("/region", Step)).StatusCode);
            Assert.Equal(
                write,
                (int)
                    (
                        await served.Proxy.PostAsync("/sparql", ("update", "CLEAR SILENT GRAPH <urn:x:none>"))
                    ).StatusCode
            );
        }

        Assert.DoesNotContain(served.Relay.Requests, request => request.Headers.ContainsKey("Authorization"));

        static string Token(string audience, string scope, int minutes) =>
            new JsonWebTokenHandler().CreateToken(
                new SecurityTokenDescriptor
                {
                    Audience = audience,
                    NotBefore = DateTime.UtcNow.AddHours(-1),
                    Expires = DateTime.UtcNow.AddMinutes(minutes),
                    Claims = new Dictionary<string, object> { ["sub"] = "someone", ["scope"] = scope },
                    SigningCredentials = new(
                        new SymmetricSecurityKey(Encoding.UTF8.GetBytes(Secret)),
                        SecurityAlgorithms.HmacSha256
                    ),
                }
            );
    }

    [Theory]
    [InlineData("127.0.0.1", HttpStatusCode.OK)]
    [InlineData("192.0.2.0/24", HttpStatusCode.TooManyRequests)]
    public async Task A_client_has_a_rate_and_only_a_trusted_proxy_can_name_another(
        string trusted,
        HttpStatusCode asAnother
    )
    {
        await using var proxy = await ProxyHost.StartAsync(
            "--client-rate",
            "0.001",
            "--trusted-proxy",
            trusted
        );

        var (first, second, third) = (
            await AskAsync("198.51.100.1"),
            await AskAsync("198.51.100.1"),
            await AskAsync("198.51.100.2")
        );

        Assert.Equal(
            (HttpStatusCode.OK, HttpStatusCode.TooManyRequests, asAnother),
            (first.StatusCode, second.StatusCode, third.StatusCode)
        );
        Assert.NotNull(second.Headers.RetryAfter);

        Task<HttpResponseMessage> AskAsync(string address) =>
            proxy.Client.SendAsync(
                new(HttpMethod.Get, "/sparql") { Headers = { { "X-Forwarded-For", address } } }
            );
    }
}
