using Portolan.Graphs;

namespace Portolan.Proxy.Server.Access;

/// <summary>Who may use the proxy, and how much.</summary>
internal sealed class AccessSettings : ISettings
{
    [Setting(
        "allow-updates",
        "Let updates through. Where clients have keys or tokens, only for those with the right to update."
    )]
    public bool AllowUpdates { get; set; }

    [Setting("api-key", "A key that lets a client read. With one, clients need credentials.", Secret = true)]
    public IReadOnlyList<string> ReadKeys { get; set; } = [];

    [Setting("update-key", "A key that lets a client read and update.", Secret = true)]
    public IReadOnlyList<string> UpdateKeys { get; set; } = [];

    [Setting(
        "jwt-authority",
        "The OpenID Connect issuer whose bearer tokens are accepted. Its keys are fetched from it."
    )]
    public string? JwtAuthority { get; set; }

    [Setting(
        "jwt-key",
        "Instead of fetching keys: a JSON Web Key Set, an RSA or EC public key in PEM, or an HMAC secret.",
        Secret = true
    )]
    public string? JwtKey { get; set; }

    [Setting("jwt-audience", "The audience that a token must name.")]
    public string? JwtAudience { get; set; }

    [Setting("jwt-update-scope", "The scope or role that gives a token the right to update.")]
    public string JwtUpdateScope { get; set; } = "portolan:update";

    [Setting("jwt-rights-claim", "A claim that holds a token's scopes or roles. A dot leads into an object.")]
    public IReadOnlyList<string> JwtRightsClaims { get; set; } =
    ["scope", "scp", "roles", "permissions", "realm_access.roles"];

    [Setting(
        "jwt-refresh",
        "Seconds after which the issuer's keys are fetched again, and a withdrawn one is refused."
    )]
    public double JwtRefresh { get; set; } = 300;

    [Setting("allow-anonymous", "Let clients without credentials read, although keys or tokens are set.")]
    public bool AllowAnonymous { get; set; }

    [Setting("client-rate", "Requests a second for each client. 0 is no limit.", Minimum = 0)]
    public double ClientRate { get; set; }

    [Setting(
        "client-burst",
        "Requests that a client may send at once after a rest. Without it, one second's worth."
    )]
    public int? ClientBurst { get; set; }

    public bool AcceptsTokens => JwtAuthority is not null || JwtKey is not null;

    public bool ChecksCredentials => AcceptsTokens || ReadKeys.Count + UpdateKeys.Count > 0;

    public bool RequiresCredentials => (AcceptsTokens || ReadKeys.Count > 0) && !AllowAnonymous;

    public IEnumerable<string> Validate()
    {
        if (ReadKeys.Concat(UpdateKeys).Any(string.IsNullOrWhiteSpace))
        {
            yield return "--api-key and --update-key cannot be empty.";
        }

        if (AcceptsTokens != JwtAudience is not null)
        {
            yield return "Tokens need --jwt-audience, together with --jwt-authority or --jwt-key-file.";
        }

        if (JwtAuthority is not null && JwtKey is null && !IsSafeToFetchKeysFrom(JwtAuthority))
        {
            yield return "--jwt-authority is not an https URL.";
        }

        if (JwtKey is not null && SigningKeys.Read(JwtKey).Count == 0)
        {
            yield return "--jwt-key is not a JSON Web Key Set, a public key in PEM, or a secret of at least 32 bytes.";
        }
    }

    private static bool IsSafeToFetchKeysFrom(string authority) =>
        Uri.TryCreate(authority, UriKind.Absolute, out var url)
        && url is { Scheme: "https" } or { Scheme: "http", IsLoopback: true };
}
