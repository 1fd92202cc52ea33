using System.Buffers.Text;
using System.Text.Json;
using Microsoft.IdentityModel.JsonWebTokens;
using Microsoft.IdentityModel.Tokens;

namespace Portolan.Proxy.Server.Access;

/// <summary>Checks a JWT's signature, issuer, audience and lifetime, and reads its rights.</summary>
internal sealed class TokenChecker
{
    private readonly JsonWebTokenHandler _handler = new();
    private readonly AccessSettings _settings;
    private readonly TokenValidationParameters _rules;
    private readonly IssuerKeys? _issuer;

    public TokenChecker(AccessSettings settings, TimeProvider clock)
    {
        _settings = settings;
        _rules = new TokenValidationParameters
        {
            ValidAudience = settings.JwtAudience,
            ValidIssuer = settings.JwtAuthority,
            ValidateIssuer = settings.JwtAuthority is not null,
            ClockSkew = TimeSpan.FromMinutes(1),
        };
        if (settings.JwtKey is { } key)
        {
            _rules.IssuerSigningKeys = SigningKeys.Read(key);
        }
        else if (settings.JwtAuthority is { } authority)
        {
            _issuer = new IssuerKeys(authority, TimeSpan.FromSeconds(settings.JwtRefresh), clock);
        }
    }

    /// <returns>What the token grants, or null if it is not valid.</returns>
    public async Task<Grant?> CheckAsync(string text, CancellationToken cancellation)
    {
        if (Read(text) is not { } token)
        {
            return null;
        }

        var result = await _handler.ValidateTokenAsync(token, await RulesForAsync(token, cancellation));
        if (!result.IsValid)
        {
            return null;
        }

        var claims = JsonElement.Parse(Base64Url.DecodeFromChars(token.EncodedPayload));
        var rights = _settings.JwtRightsClaims.SelectMany(path => WordsAt(claims, path));

        // The subject outlives the token, so a client keeps its trails and its rate when it renews one.
        var holder = string.IsNullOrEmpty(token.Subject) ? text : token.Subject;
        return new Grant($"token {token.Issuer} {holder}", rights.Contains(_settings.JwtUpdateScope));
    }

    /// <summary>The words of a claim. A dot leads into an object, unless it is part of a name, as in Auth0's URLs.</summary>
    private static IEnumerable<string> WordsAt(JsonElement claims, string path)
    {
        if (claims.ValueKind != JsonValueKind.Object)
        {
            return [];
        }

        if (claims.TryGetProperty(path, out var value))
        {
            return WordsOf(value);
        }

        return claims
            .EnumerateObject()
            .Where(claim => path.StartsWith(claim.Name + '.', StringComparison.Ordinal))
            .SelectMany(claim => WordsAt(claim.Value, path[(claim.Name.Length + 1)..]));
    }

    private static IEnumerable<string> WordsOf(JsonElement value) =>
        value.ValueKind switch
        {
            JsonValueKind.String => value.GetString()!.Split(' '),
            JsonValueKind.Array => value.EnumerateArray().SelectMany(WordsOf),
            _ => [],
        };

    private JsonWebToken? Read(string text)
    {
        try
        {
            return _handler.CanReadToken(text) ? _handler.ReadJsonWebToken(text) : null;
        }
        catch (Exception malformed) when (malformed is ArgumentException or FormatException or JsonException)
        {
            return null;
        }
    }

    private async Task<TokenValidationParameters> RulesForAsync(
        JsonWebToken token,
        CancellationToken cancellation
    )
    {
        if (_issuer is null)
        {
            return _rules;
        }

        var published = await _issuer.GetAsync(token.Kid, cancellation);
        var rules = _rules.Clone();
        rules.IssuerSigningKeys = published.SigningKeys;
        rules.ValidIssuers = [published.Issuer];
        return rules;
    }
}
