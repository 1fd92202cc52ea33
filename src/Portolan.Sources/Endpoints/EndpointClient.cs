using System.Threading.RateLimiting;
using Portolan.Graphs;
using Portolan.Sparql;

namespace Portolan.Sources.Endpoints;

/// <param name="AtCap">Whether the endpoint said that the reply reached its row cap. Some cut a reply and say nothing.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed record EndpointReply(QueryResult Result, bool AtCap);

/// <summary>Reads a reply. It runs again for each try, and throws <see cref="InvalidDataException"/> on a broken one.</summary>
internal delegate Task<T> ReplyReader<T>(
    HttpResponseMessage response,
    ReplyBuffer body,
    CancellationToken cancellation
);

/// <summary>Sends the queries that Portolan generates, within their budget and with retries.</summary>
/// <remarks>What the endpoint does not answer whole is an <see cref="EndpointFailure"/>.</remarks>
public sealed class EndpointClient
{
    private static readonly GeneratedQuery Trivial = new("ASK { }", Persistence.Probe);

    private readonly Upstream _upstream;
    private readonly CrawlSettings _settings;
    private readonly TimeProvider _clock;
    private readonly CrawlPolicy _policy;
    private readonly ProtocolNegotiator _negotiator;
    private readonly EngineDetector _detector;

    public EndpointClient(Upstream upstream, RateLimiter limiter, CrawlSettings settings, TimeProvider clock)
    {
        _upstream = upstream;
        _settings = settings;
        _clock = clock;
        _policy = new CrawlPolicy(limiter, settings, clock);
        _negotiator = new ProtocolNegotiator(upstream.Url);
        _detector = new EngineDetector(this, settings, clock);
    }

    internal Uri Url => _upstream.Url;

    /// <summary>How the endpoint is being asked. It changes if the endpoint refuses the usual way.</summary>
    internal Protocol Protocol => _negotiator.Current;

    /// <summary>The answer to a SELECT or ASK, which is sent as it is written. Blank nodes have the reply's own labels.</summary>
    public Task<EndpointReply> QueryAsync(Visit visit, string query) =>
        QueryAsync(visit, new GeneratedQuery(query));

    /// <summary>The engine, which is detected once.</summary>
    public async ValueTask<Engine> IdentifyAsync(Visit visit) => (await _detector.DetectAsync(visit)).Engine;

    internal ValueTask<DetectedEngine> DetectAsync(Visit visit) => _detector.DetectAsync(visit);

    internal Task<EndpointReply> QueryAsync(Visit visit, GeneratedQuery query) =>
        SendAsync(visit, query, ReadResultAsync, visit.Budget.Token);

    internal async Task<T> SendAsync<T>(
        Visit visit,
        GeneratedQuery query,
        ReplyReader<T> read,
        CancellationToken cancellation
    )
    {
        var protocol = _negotiator.Current;
        try
        {
            var answer = await SendAsync(visit, query, protocol, read, cancellation);
            _negotiator.Confirm();
            return answer;
        }
        catch (EndpointFailure refusal) when (_negotiator.MayMend(refusal))
        {
            var found = await _negotiator.NegotiateAsync(protocol, refusal, candidate =>
                SendAsync(visit, Trivial, candidate, ReadResultAsync, cancellation)
            );
            if (found is null || found == protocol)
            {
                throw;
            }

            return await SendAsync(visit, query, found, read, cancellation);
        }
    }

    /// <summary>Sends the query by this protocol and no other.</summary>
    internal async Task<T> SendAsync<T>(
        Visit visit,
        GeneratedQuery query,
        Protocol protocol,
        ReplyReader<T> read,
        CancellationToken cancellation
    )
    {
        // A query that has no smaller form is tried anyway, since the endpoint's own limit may be higher.
        var mustFitUrl = protocol.Method == QueryMethod.Get && query.Persistence == Persistence.HasFallback;
        if (mustFitUrl && Protocol.UrlLength(Url, visit, query.Text) > _settings.UrlLength)
        {
            throw new EndpointFailure(
                Fault.Upstream,
                Remedy.Split,
                $"The endpoint takes only GET, and a query is past --crawl-url-length {_settings.UrlLength}."
            );
        }

        return await _policy.RunAsync(
            visit.Budget,
            token => TryAsync(visit, query, protocol, read, token),
            cancellation,
            query.Persistence,
            visit.Credentials,
            visit.QueryTimeout
        );
    }

    private static async Task<EndpointReply> ReadResultAsync(
        HttpResponseMessage response,
        ReplyBuffer body,
        CancellationToken cancellation
    ) =>
        new(
            await ResultsReader.ReadAsync(body, cancellation),
            response.Header("X-SPARQL-MaxRows") is not null
        );

    private async ValueTask<T> TryAsync<T>(
        Visit visit,
        GeneratedQuery query,
        Protocol protocol,
        ReplyReader<T> read,
        CancellationToken cancellation
    )
    {
        using var request = protocol.Request(Url, visit, query);
        visit.Budget.CountUpstreamRequest();
        try
        {
            using var response = await _upstream.Invoker.SendAsync(request, cancellation);
            await EndpointFailure.ThrowIfRefusedAsync(response, _clock, cancellation, query.Text);
            return await ReadAsync(response, query, read, cancellation);
        }
        catch (InvalidDataException undecodable)
        {
            throw EndpointFailure.Broken(undecodable.Message, undecodable);
        }
        catch (Exception lost) when (lost is HttpRequestException or IOException)
        {
            cancellation.ThrowIfCancellationRequested();
            throw EndpointFailure.Lost(lost);
        }
    }

    private async Task<T> ReadAsync<T>(
        HttpResponseMessage response,
        GeneratedQuery query,
        ReplyReader<T> read,
        CancellationToken cancellation
    )
    {
        var stream = await response.Content.ReadAsStreamAsync(cancellation);
        var body = new ReplyBuffer(stream, (long)_settings.MaxReplyMegabytes << 20);
        try
        {
            return await read(response, body, cancellation);
        }
        catch (InvalidDataException broken)
        {
            var trailer = await ErrorText.ReadTrailerAsync(body, query.Text, cancellation);
            var detail = trailer is null
                ? broken.Message
                : $"it ends in the error {EndpointFailure.Quote(trailer.Words)}";
            throw EndpointFailure.Broken(detail, broken);
        }
    }
}
