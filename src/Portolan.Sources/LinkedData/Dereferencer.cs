using System.Collections.Concurrent;
using System.Net;
using System.Threading.RateLimiting;
using Portolan.Graphs;
using Portolan.Sources.Endpoints;

namespace Portolan.Sources.LinkedData;

/// <summary>Fetches documents from under the listed prefixes, and from nowhere else.</summary>
/// <param name="limiterFor">Makes the budget of one host.</param>
public sealed class Dereferencer(
    IEnumerable<string> prefixes,
    Func<string, RateLimiter> limiterFor,
    LinkedDataSettings settings,
    CrawlSettings crawl,
    TimeProvider clock
) : IDisposable
{
    private const string Accept =
        "text/turtle, application/n-triples, application/rdf+xml;q=0.9, application/ld+json;q=0.8, */*;q=0.1";

    // As URLs, a prefix ends its host with a slash, so that another host's name cannot extend it.
    private readonly string[] _prefixes =
    [
        .. prefixes.Select(prefix => new Uri(prefix).GetLeftPart(UriPartial.Query)),
    ];
    private readonly CrawlSettings _perDocument = new()
    {
        Retries = Math.Min(crawl.Retries, 2),
        Timeout = settings.Timeout,
        TimeoutFlag = "--document-timeout",
    };
    private readonly ConcurrentDictionary<string, Lazy<CrawlPolicy>> _hosts = new();

    private readonly HttpMessageInvoker _client = new(
        new SocketsHttpHandler
        {
            AllowAutoRedirect = false,
            UseCookies = false,
            AutomaticDecompression = DecompressionMethods.All,
            PooledConnectionLifetime = TimeSpan.FromMinutes(5),
        }
    );

    /// <summary>What requests call this client, in place of its own name.</summary>
    internal string? UserAgent { get; init; }

    public void Dispose() => _client.Dispose();

    /// <summary>The URL of the document that describes the IRI, or null if it is not to be fetched.</summary>
    internal Uri? Locate(string iri)
    {
        if (!Uri.TryCreate(iri.Split('#')[0], UriKind.Absolute, out var url))
        {
            return null;
        }

        var isListed = Array.Exists(_prefixes, prefix =>
            url.AbsoluteUri.StartsWith(prefix, StringComparison.Ordinal)
        );
        var mayLeaveFolder = Uri.UnescapeDataString(url.AbsolutePath).Split('/', '\\').Contains("..");
        return isListed && !mayLeaveFolder ? url : null;
    }

    /// <returns>Where the redirects ended, and the content there. A document that is known not to exist is empty.</returns>
    internal async Task<(string Url, byte[] Content)> FetchAsync(Uri url, Budget budget)
    {
        for (var redirects = 0; redirects <= settings.Redirects; redirects++)
        {
            var (location, content) = await PolicyOf(url.Authority)
                .RunAsync(budget, token => SendAsync(url, budget, token), budget.Token);
            if (location is null)
            {
                return (url.AbsoluteUri, content);
            }

            url = Locate(new Uri(url, location).AbsoluteUri)
                ?? throw new PortolanException(
                    Fault.Upstream,
                    "It redirects to an address outside --linked-data."
                );
        }

        throw new PortolanException(
            Fault.Upstream,
            $"It redirects more than {settings.Redirects} times (--document-redirects)."
        );
    }

    private CrawlPolicy PolicyOf(string host) =>
        _hosts.GetOrAdd(host, _ => new(() => new CrawlPolicy(limiterFor(host), _perDocument, clock))).Value;

    private async ValueTask<(Uri? Location, byte[] Content)> SendAsync(
        Uri url,
        Budget budget,
        CancellationToken cancellation
    )
    {
        using var request = new HttpRequestMessage(HttpMethod.Get, url);
        request.Headers.TryAddWithoutValidation("Accept", Accept);
        request.Headers.TryAddWithoutValidation("User-Agent", UserAgent ?? "Portolan (Linked Data client)");
        budget.CountUpstreamRequest();
        try
        {
            using var response = await _client.SendAsync(request, cancellation);
            if (response.StatusCode is HttpStatusCode.NotFound or HttpStatusCode.Gone)
            {
                return (null, []);
            }

            if ((int)response.StatusCode is >= 300 and < 400 && response.Headers.Location is { } location)
            {
                return (location, []);
            }

            await EndpointFailure.ThrowIfRefusedAsync(response, clock, cancellation);
            await response.Content.LoadIntoBufferAsync(settings.Bytes, cancellation);
            return (null, await response.Content.ReadAsByteArrayAsync(cancellation));
        }
        catch (HttpRequestException large)
            when (large.HttpRequestError == HttpRequestError.ConfigurationLimitExceeded)
        {
            throw new PortolanException(
                Fault.TooLarge,
                $"It is larger than {settings.Megabytes} MB (--document-size)."
            );
        }
        catch (Exception lost) when (lost is HttpRequestException or IOException or InvalidDataException)
        {
            cancellation.ThrowIfCancellationRequested();
            throw new EndpointFailure(
                Fault.Upstream,
                Remedy.Retry,
                $"It did not arrive: {lost.GetBaseException().Message}",
                lost
            );
        }
    }
}
