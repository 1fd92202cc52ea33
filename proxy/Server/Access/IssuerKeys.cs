using Microsoft.IdentityModel.Protocols;
using Microsoft.IdentityModel.Protocols.OpenIdConnect;
using Portolan.Graphs;

namespace Portolan.Proxy.Server.Access;

/// <summary>
/// The keys that an OpenID Connect issuer now publishes. The library's own manager goes on accepting a key that has been
/// withdrawn, and refreshes behind the request that needs a new one.
/// </summary>
internal sealed class IssuerKeys(string authority, TimeSpan refresh, TimeProvider clock)
{
    // Anyone can send a token with an unknown key, and that must not make each request a fetch.
    private static readonly TimeSpan RetryInterval = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan FetchTimeout = TimeSpan.FromSeconds(10);

    private readonly string _address = $"{authority.TrimEnd('/')}/.well-known/openid-configuration";
    private readonly HttpDocumentRetriever _documents = new()
    {
        RequireHttps = !new Uri(authority).IsLoopback,
    };
    private readonly Lock _gate = new();
    private OpenIdConnectConfiguration? _current;
    private Task _fetch = Task.CompletedTask;
    private DateTimeOffset _nextRefresh;
    private DateTimeOffset _nextSearch;

    /// <param name="keyId">The key that a token names. If it is not known, the issuer may have published it since.</param>
    /// <exception cref="PortolanException">No keys have ever been fetched.</exception>
    public async Task<OpenIdConnectConfiguration> GetAsync(string keyId, CancellationToken cancellation)
    {
        await FetchIfDue(keyId).WaitAsync(cancellation);

        // An issuer that is down is no fault of the client's, who would throw a good token away on a 401.
        return _current
            ?? throw new PortolanException(
                Fault.Unavailable,
                "The keys of the tokens' issuer cannot be fetched."
            );
    }

    /// <returns>The fetch that this request has to wait for.</returns>
    private Task FetchIfDue(string keyId)
    {
        lock (_gate)
        {
            var isKnown =
                _current is not null
                && (keyId.Length == 0 || _current.SigningKeys.Any(key => key.KeyId == keyId));
            if (!_fetch.IsCompleted)
            {
                return isKnown ? Task.CompletedTask : _fetch;
            }

            var now = clock.GetUtcNow();
            if (_current is null || now >= _nextRefresh)
            {
                _fetch = FetchAsync();
            }
            else if (!isKnown && now >= _nextSearch)
            {
                _nextSearch = now + RetryInterval;
                _fetch = FetchAsync();
            }

            return _fetch;
        }
    }

    private async Task FetchAsync()
    {
        using var timeout = new CancellationTokenSource(FetchTimeout, clock);
        try
        {
            _current = await OpenIdConnectConfigurationRetriever.GetAsync(
                _address,
                _documents,
                timeout.Token
            );
            _nextRefresh = clock.GetUtcNow() + refresh;
        }
        catch (Exception failure) when (failure is not OutOfMemoryException)
        {
            // The keys that it last published stay in use.
            _nextRefresh = clock.GetUtcNow() + RetryInterval;
        }
    }
}
