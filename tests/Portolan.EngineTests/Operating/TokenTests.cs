using System.Security.Cryptography;
using System.Text.Json;
using Microsoft.IdentityModel.JsonWebTokens;
using Microsoft.IdentityModel.Tokens;
using Portolan.EngineTests.Gateway;
using Portolan.Testing;
using static Portolan.EngineTests.Gateway.Exchanges;

namespace Portolan.EngineTests.Operating;

/// <summary>Tokens of an OpenID Connect issuer, which the scripted server plays beside the endpoint.</summary>
public sealed class TokenTests : IAsyncLifetime
{
    private readonly WatchedClock _clock = new();
    private readonly ECDsaSecurityKey _oldKey = NewKey("old");
    private readonly ECDsaSecurityKey _newKey = NewKey("new");
    private ScriptedEndpoint _server = null!;

    public async ValueTask InitializeAsync()
    {
        _server = await ScriptedEndpoint.StartAsync();
        Publish(_oldKey);
    }

    public ValueTask DisposeAsync() => _server.DisposeAsync();

    [Fact]
    public async Task A_new_key_is_accepted_at_once_and_the_withdrawn_one_no_longer()
    {
        await using var proxy = await StartProxyAsync();
        Assert.Equal(200, await proxy.StatusOfAsync(Ask, Bearer(_oldKey)));

        Publish(_newKey);

        Assert.Equal(200, await proxy.StatusOfAsync(Ask, Bearer(_newKey)));
        Assert.Equal(401, await proxy.StatusOfAsync(Ask, Bearer(_oldKey)));
        Assert.Equal(2, _server.Requests.Count(request => request.Target == "/keys"));
    }

    [Theory]
    [InlineData(false, 200)]
    [InlineData(true, 401)]
    public async Task A_withdrawn_key_is_refused_from_the_refresh_on(bool isPast, int status)
    {
        await using var proxy = await StartProxyAsync();
        Assert.Equal(200, await proxy.StatusOfAsync(Ask, Bearer(_oldKey)));
        Publish(_newKey);

        _clock.AdvanceToEdge(300, isPast);

        Assert.Equal(status, await proxy.StatusOfAsync(Ask, Bearer(_oldKey)));
    }

    [Fact]
    public async Task An_issuer_that_is_down_is_a_503_until_it_has_given_keys_once()
    {
        await using var proxy = await StartProxyAsync();
        _server.Answer(500);
        Assert.Equal(503, await proxy.StatusOfAsync("GET /sparql", Bearer(_oldKey)));
        Publish(_oldKey);
        Assert.Equal(200, await proxy.StatusOfAsync("GET /sparql", Bearer(_oldKey)));

        _server.Answer(500);
        _clock.Advance(TimeSpan.FromHours(1));

        Assert.Equal(200, await proxy.StatusOfAsync("GET /sparql", Bearer(_oldKey)));
        Assert.Equal(401, await proxy.StatusOfAsync("GET /sparql", "Authorization: Bearer a.b.c"));
    }

    [Theory]
    [InlineData("""{"realm_access":{"roles":["portolan:update"]}}""", 200)]
    [InlineData("""{"permissions":["read","portolan:update"]}""", 200)]
    [InlineData("""{"realm_access":{"roles":["read"]},"name":"portolan:update"}""", 403)]
    [InlineData(
        """{"https://a.example/roles":["portolan:update"]}""",
        200,
        "--jwt-rights-claim",
        "https://a.example/roles"
    )]
    [InlineData(
        """{"scope":"portolan:update"}""",
        403,
        "--jwt-rights-claim",
        "resource_access.portolan.roles"
    )]
    public async Task The_right_to_update_is_read_from_the_claims_that_issuers_use(
        string claims,
        int status,
        params string[] flags
    )
    {
        await using var proxy = await StartProxyAsync(flags);

        Assert.Equal(status, await proxy.StatusOfAsync(Update, Bearer(_oldKey, claims)));
    }

    private static ECDsaSecurityKey NewKey(string id) =>
        new(ECDsa.Create(ECCurve.NamedCurves.nistP256)) { KeyId = id };

    private Task<ProxyHost> StartProxyAsync(params string[] flags) =>
        _server.StartProxyAsync(
            _clock,
            ["--allow-updates", "--jwt-authority", _server.Origin, "--jwt-audience", "portolan", .. flags]
        );

    private void Publish(ECDsaSecurityKey key)
    {
        var point = key.ECDsa.ExportParameters(includePrivateParameters: false).Q;
        var keys = $$"""
            {"keys":[{"kty":"EC","crv":"P-256","kid":"{{key.KeyId}}",
                "x":"{{Base64UrlEncoder.Encode(point.X)}}","y":"{{Base64UrlEncoder.Encode(point.Y)}}"}]}
            """;
        var configuration = $$"""{"issuer":"{{_server.Origin}}","jwks_uri":"{{_server.Origin}}/keys"}""";
        _server.Script = (request, response) =>
            ScriptedEndpoint.SendAsync(
                response,
                body: request.Target switch
                {
                    "/.well-known/openid-configuration" => configuration,
                    "/keys" => keys,
                    _ => ScriptedEndpoint.True,
                }
            );
    }

    private string Bearer(SecurityKey key, string claims = "{}")
    {
        var token = new SecurityTokenDescriptor
        {
            Issuer = _server.Origin,
            Audience = "portolan",
            Claims = JsonSerializer.Deserialize<Dictionary<string, object>>(claims),
            SigningCredentials = new(key, SecurityAlgorithms.EcdsaSha256),
        };
        return $"Authorization: Bearer {new JsonWebTokenHandler().CreateToken(token)}";
    }
}
