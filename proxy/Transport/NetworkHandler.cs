using System.Net;

namespace Portolan.Proxy.Transport;

/// <summary>The end of the pipeline: says who is asking, and sends the request over the network.</summary>
internal sealed class NetworkHandler : HttpMessageHandler
{
    // Wikidata turns away clients that do not describe themselves.
    private static readonly string DefaultUserAgent =
        $"Portolan/{typeof(NetworkHandler).Assembly.GetName().Version!.ToString(2)} (SPARQL proxy)";

    private readonly (string Name, string Value)[] _headers;
    private readonly bool _compresses;
    private readonly HttpMessageInvoker _plain;
    private readonly HttpMessageInvoker? _digest;

    public NetworkHandler(UpstreamSettings settings, CredentialSettings credentials, bool compresses)
    {
        // Of two headers with one name, the first is sent.
        _headers = [.. credentials.AsHeaders(), ("User-Agent", settings.UserAgent ?? DefaultUserAgent)];
        _compresses = compresses;
        _plain = Connect(settings, null);
        if (credentials is { User: not null, Scheme: PasswordScheme.Digest })
        {
            _digest = Connect(
                settings,
                new DigestOnly(new NetworkCredential(credentials.User, credentials.Password))
            );
        }
    }

    protected override async Task<HttpResponseMessage> SendAsync(
        HttpRequestMessage request,
        CancellationToken cancellationToken
    )
    {
        var invoker = _digest is not null && request.Authorization() is null ? _digest : _plain;
        foreach (var (name, value) in _headers)
        {
            if (!request.Headers.NonValidated.Contains(name))
            {
                request.Headers.TryAddWithoutValidation(name, value);
            }
        }

        if (invoker == _digest && request.Content is { } content)
        {
            // The body is sent again with the answer to the challenge.
            await content.LoadIntoBufferAsync(cancellationToken);
        }

        var askedForCompression = _compresses && UpstreamCompression.Ask(request);
        try
        {
            var response = await invoker.SendAsync(request, cancellationToken);
            if (askedForCompression)
            {
                await UpstreamCompression.UnpackAsync(response, cancellationToken);
            }

            return response;
        }
        catch (OperationCanceledException late) when (!cancellationToken.IsCancellationRequested)
        {
            throw new HttpRequestException(
                HttpRequestError.ConnectionError,
                "The endpoint accepted no connection in time.",
                late
            );
        }
        finally
        {
            // If the request is sent again, to another replica, this header must not look like the client's own.
            if (askedForCompression)
            {
                request.Headers.Remove("Accept-Encoding");
            }
        }
    }

    protected override void Dispose(bool disposing)
    {
        _plain.Dispose();
        _digest?.Dispose();
        base.Dispose(disposing);
    }

    private static HttpMessageInvoker Connect(UpstreamSettings settings, ICredentials? credentials) =>
        new(
            new SocketsHttpHandler
            {
                AllowAutoRedirect = false,
                UseCookies = false,
                Credentials = credentials,
                ConnectTimeout = TimeSpan.FromSeconds(settings.ConnectTimeout),

                // A service's addresses change, and only a new connection looks them up.
                PooledConnectionLifetime = TimeSpan.FromMinutes(5),

                // Virtuoso closes a connection that has been idle for ten seconds, and an update that met the close could not be sent
                // again.
                PooledConnectionIdleTimeout = TimeSpan.FromSeconds(4),
            }
        );

    /// <summary>Keeps the password from being given up in clear to a Basic challenge.</summary>
    private sealed class DigestOnly(NetworkCredential credential) : ICredentials
    {
        public NetworkCredential? GetCredential(Uri uri, string authType) =>
            authType.Equals("Digest", StringComparison.OrdinalIgnoreCase) ? credential : null;
    }
}
