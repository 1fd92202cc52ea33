using System.Net.Http.Headers;
using System.Security.Cryptography;
using System.Text;
using Portolan.Graphs;

namespace Portolan.Proxy.Server.Access;

/// <summary>What valid credentials stand for.</summary>
/// <param name="Holder">Names the client. It may be a secret, so only its digest is kept.</param>
internal sealed record Grant(string Holder, bool MayUpdate);

/// <summary>Checks the credentials that are meant for Portolan, and takes them out of the request.</summary>
internal sealed class Authenticator(AccessSettings settings, TimeProvider clock)
{
    public const string KeyHeader = "X-API-Key";

    // Looked up by digest, so the time that a lookup takes says nothing about a key.
    private readonly Dictionary<string, bool> _mayUpdateByKey = settings
        .ReadKeys.Union(settings.UpdateKeys)
        .ToDictionary(Digest, settings.UpdateKeys.Contains);

    private readonly TokenChecker? _tokens = settings.AcceptsTokens
        ? new TokenChecker(settings, clock)
        : null;

    public static string Digest(string secret) =>
        Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(secret)));

    /// <returns>What the client's credentials grant, or null if it needs none and gave none.</returns>
    /// <exception cref="PortolanException">Credentials are missing or wrong.</exception>
    public async ValueTask<Grant?> AuthenticateAsync(HttpContext context)
    {
        var headers = context.Request.Headers;
        if (!settings.ChecksCredentials)
        {
            return null;
        }

        if (headers.Remove(KeyHeader, out var key))
        {
            return CheckKey(key.ToString()) ?? throw Refuse(context, "The API key is not valid.");
        }

        if (headers.Remove("Authorization", out var authorization))
        {
            return await CheckAuthorizationAsync(context, authorization.ToString())
                ?? throw Refuse(context, "The credentials are wrong, or have expired.");
        }

        if (settings.RequiresCredentials)
        {
            throw Refuse(context, "This proxy needs credentials.");
        }

        return null;
    }

    private static string? PasswordOf(string basic)
    {
        var bytes = new byte[basic.Length];
        return Convert.TryFromBase64String(basic, bytes, out var length)
            ? Encoding.UTF8.GetString(bytes, 0, length).Split(':', 2)[^1]
            : null;
    }

    private async Task<Grant?> CheckAuthorizationAsync(HttpContext context, string header)
    {
        if (!AuthenticationHeaderValue.TryParse(header, out var parsed) || parsed.Parameter is not { } value)
        {
            return null;
        }

        return parsed.Scheme.ToLowerInvariant() switch
        {
            "bearer" => await CheckBearerAsync(value, context.RequestAborted),
            "basic" => CheckBasic(value, context.Request),
            _ => null,
        };
    }

    private async Task<Grant?> CheckBearerAsync(string token, CancellationToken cancellation)
    {
        if (CheckKey(token) is { } grant)
        {
            return grant;
        }

        return _tokens is null ? null : await _tokens.CheckAsync(token, cancellation);
    }

    private Grant? CheckBasic(string basic, HttpRequest request)
    {
        if (CheckKey(PasswordOf(basic)) is not { } grant)
        {
            return null;
        }

        // A browser repeats a Basic password by itself, even for a form that another site submits.
        var isFromAnotherSite = request.Headers["Sec-Fetch-Site"].ToString() is "cross-site" or "same-site";
        return grant with { MayUpdate = grant.MayUpdate && !isFromAnotherSite };
    }

    private Grant? CheckKey(string? key) =>
        key is not null && _mayUpdateByKey.TryGetValue(Digest(key), out var mayUpdate)
            ? new Grant($"key {key}", mayUpdate)
            : null;

    private PortolanException Refuse(HttpContext context, string why)
    {
        const string Bearer = "Bearer realm=\"Portolan\"";
        var hasKeys = _mayUpdateByKey.Count > 0;
        context.Response.Headers.WWWAuthenticate = hasKeys
            ? new[] { "Basic realm=\"Portolan\", charset=\"UTF-8\"", Bearer }
            : [Bearer];
        var how = hasKeys
            ? $"a key in {KeyHeader}, as a bearer token, or as the password of Basic"
            : "a bearer token";
        return new PortolanException(Fault.Unauthorized, $"{why} Send {how}.");
    }
}
