using Microsoft.IdentityModel.JsonWebTokens;
using Microsoft.IdentityModel.Protocols;
using Microsoft.IdentityModel.Protocols.OpenIdConnect;
using Microsoft.IdentityModel.Tokens;
using Portolan.Graphs;

namespace Portolan.Proxy.Access;

/// <summary>Checks a JWT's signature, issuer, audience and lifetime.</summary>
internal sealed class TokenChecker
{
    private static readonly string[] RightsClaims = ["scope", "scp", "roles"];

    private readonly JsonWebTokenHandler _handler = new();
    private readonly TokenValidationParameters _rules;
    private readonly string _updateScope;

    public TokenChecker(AccessSettings settings)
    {
        _updateScope = settings.JwtUpdateScope;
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
            _rules.ConfigurationManager = new ConfigurationManager<OpenIdConnectConfiguration>(
                $"{authority.TrimEnd('/')}/.well-known/openid-configuration",
                new OpenIdConnectConfigurationRetriever(),
                new HttpDocumentRetriever { RequireHttps = !new Uri(authority).IsLoopback }
            );
        }
    }

    /// <returns>What the token grants, or null if it is not valid.</returns>
    public async Task<Grant?> CheckAsync(string token, CancellationToken cancellation)
    {
        if (!_handler.CanReadToken(token))
        {
            return null;
        }

        await RequireKeysAsync(cancellation);
        if (
            await _handler.ValidateTokenAsync(token, _rules)
            is not { IsValid: true, SecurityToken: JsonWebToken valid }
        )
        {
            return null;
        }

        // The subject outlives the token, so a client keeps its trails and its rate when it renews one.
        var rights = valid
            .Claims.Where(claim => RightsClaims.Contains(claim.Type))
            .SelectMany(claim => claim.Value.Split(' '));
        return new Grant(
            $"token {valid.Issuer} {(valid.Subject is { Length: > 0 } subject ? subject : token)}",
            rights.Contains(_updateScope)
        );
    }

    /// <summary>An issuer that is down is no fault of the client's, who would throw a good token away on a 401.</summary>
    private async Task RequireKeysAsync(CancellationToken cancellation)
    {
        try
        {
            await (
                _rules.ConfigurationManager?.GetBaseConfigurationAsync(cancellation) ?? Task.CompletedTask
            );
        }
        catch (InvalidOperationException failure)
        {
            throw new PortolanException(
                Fault.Unavailable,
                "The keys of the tokens' issuer cannot be fetched.",
                failure
            );
        }
    }
}
