using System.Text;
using Portolan.Graphs;
using Portolan.Proxy.Data;
using Portolan.Proxy.Server.Access;

namespace Portolan.Proxy.Transport;

/// <summary>The operator's credentials for the endpoint.</summary>
internal sealed class CredentialSettings : ISettings
{
    [Setting("upstream-user", "The user name for the endpoint.")]
    public string? User { get; set; }

    [Setting("upstream-password", "The password of --upstream-user.", Secret = true)]
    public string? Password { get; set; }

    [Setting("upstream-auth", "How --upstream-user signs in. Virtuoso's /sparql-auth takes digest.")]
    public PasswordScheme Scheme { get; set; } = PasswordScheme.Basic;

    [Setting("upstream-token", "A bearer token for the endpoint.", Secret = true)]
    public string? Token { get; set; }

    [Setting("upstream-header", "A header to send to the endpoint, as Name: value.", Secret = true)]
    public IReadOnlyList<string> Headers { get; set; } = [];

    /// <summary>Whether the operator's <c>Authorization</c> takes the place of each client's.</summary>
    public bool SetsAuthorization =>
        User is not null || Token is not null || Headers.Any(header => IsNamed(header, "Authorization"));

    /// <summary>Whether requests carry anything of the operator's that may be a credential.</summary>
    public bool SignsInTo(SourceSettings source)
    {
        var hasTokenInUrl = source.Upstreams.Any(url =>
            url.Contains("access-token=", StringComparison.OrdinalIgnoreCase)
        );
        var hasKeyHeader = Headers.Any(header => !IsNamed(header, "User-Agent") && !IsNamed(header, "From"));
        return SetsAuthorization || hasKeyHeader || hasTokenInUrl;
    }

    /// <summary>The headers that carry these credentials. Digest has none until the endpoint has challenged.</summary>
    public IEnumerable<(string Name, string Value)> AsHeaders()
    {
        if (User is not null && Scheme == PasswordScheme.Basic)
        {
            yield return (
                "Authorization",
                "Basic " + Convert.ToBase64String(Encoding.UTF8.GetBytes($"{User}:{Password}"))
            );
        }

        if (Token is not null)
        {
            yield return ("Authorization", "Bearer " + Token);
        }

        foreach (var parts in Headers.Select(Split))
        {
            yield return (parts[0], parts[1]);
        }
    }

    /// <summary>Tells accounts apart in cache keys. It leaves out the password, which could be guessed from a digest.</summary>
    public string Fingerprint() => Authenticator.Digest(string.Join('\n', [User, Token, .. Headers]));

    public IEnumerable<string> Validate()
    {
        if ((User is null) != (Password is null))
        {
            yield return "Give --upstream-user and --upstream-password-file (or PORTOLAN_UPSTREAM_PASSWORD) together.";
        }

        if (User is not null && Token is not null)
        {
            yield return "Give only one of --upstream-user and --upstream-token.";
        }

        if (Token is not null && !IsHeaderValue(Token))
        {
            yield return "--upstream-token holds a character that a header cannot carry.";
        }

        foreach (var (index, header) in Headers.Index())
        {
            if (!IsRequestHeader(header))
            {
                yield return $"--upstream-header: value {index + 1} is not a request header written as Name: value.";
            }
        }
    }

    private static string[] Split(string header) => header.Split(':', 2, StringSplitOptions.TrimEntries);

    private static bool IsRequestHeader(string header)
    {
        if (Split(header) is not [var name, var value])
        {
            return false;
        }

        using var probe = new HttpRequestMessage();
        return IsHeaderValue(value) && probe.Headers.TryAddWithoutValidation(name, value);
    }

    private static bool IsNamed(string header, string name) =>
        Split(header)[0].Equals(name, StringComparison.OrdinalIgnoreCase);

    private static bool IsHeaderValue(string text) => !text.AsSpan().ContainsAnyExceptInRange(' ', '~');
}

internal enum PasswordScheme
{
    Basic,
    Digest,
}
