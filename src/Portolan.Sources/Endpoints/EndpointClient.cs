using System.Net.Http.Headers;
using System.Text;
using System.Threading.RateLimiting;
using Portolan.Graphs;
using Portolan.Sparql;

namespace Portolan.Sources.Endpoints;

/// <param name="AtCap">Whether the endpoint said that the reply reached its row cap. Some cut a reply and say nothing.</param>
public sealed record EndpointReply(QueryResult Result, bool AtCap);

/// <summary>Sends the queries that Portolan generates, within their budget and with retries.</summary>
/// <remarks>What the endpoint does not answer whole is an <see cref="EndpointFailure"/>.</remarks>
public sealed class EndpointClient(
    Upstream upstream,
    RateLimiter limiter,
    CrawlSettings settings,
    TimeProvider clock
)
{
    internal const string JsonResults = "application/sparql-results+json";

    private readonly CrawlPolicy _policy = new(limiter, settings, clock);
    private readonly Lock _gate = new();
    private Task? _detection;
    private volatile object? _engine = settings.Dialect;

    /// <summary>The answer to a SELECT or ASK, which is sent as it is written. Blank nodes have the reply's own labels.</summary>
    public Task<EndpointReply> QueryAsync(Visit visit, string query) =>
        SendAsync(
            visit,
            query,
            JsonResults,
            async (response, token) =>
            {
                var terms = new TermTable();
                var table = await JsonResultsReader.ReadAsync(
                    await BufferAsync(response, token),
                    terms,
                    [],
                    term => term,
                    token
                );

                // Old versions of Virtuoso answer an ASK with a table.
                var result = table.Variables is ["__ASK_RETVAL"]
                    ? new BooleanResult(table.Rows is [[>= 0 and var cell]] && terms[cell].Value != "0")
                    : table.ToResult(terms);
                return new EndpointReply(result, IsAtCap(response));
            },
            visit.Budget.Token
        );

    /// <summary>The engine, which is detected once.</summary>
    public async ValueTask<Engine> IdentifyAsync(Visit visit)
    {
        while (_engine is null)
        {
            Task detection;
            bool mine;
            lock (_gate)
            {
                mine = _detection is null or { IsCompleted: true };
                detection = _detection = mine ? DetectAsync(visit) : _detection!;
            }

            // Another request's failure may be its own: a short time-out, or bad credentials.
            await (mine ? detection : Task.WhenAny(detection).WaitAsync(visit.Budget.Token));
        }

        return (Engine)_engine;
    }

    internal async Task<ReplyBuffer> BufferAsync(
        HttpResponseMessage response,
        CancellationToken cancellation
    ) => new(await response.Content.ReadAsStreamAsync(cancellation), (long)settings.MaxReplyMegabytes << 20);

    /// <param name="read">
    /// Reads the body. It runs again for each try, and throws <see cref="InvalidDataException"/> on a broken one.
    /// </param>
    internal async Task<T> SendAsync<T>(
        Visit visit,
        string query,
        string accept,
        Func<HttpResponseMessage, CancellationToken, Task<T>> read,
        CancellationToken cancellation
    )
    {
        // A form, because Virtuoso hangs on a direct POST and cuts long request lines.
        var form = Encoding.ASCII.GetBytes(
            string.Join(
                '&',
                [
                    Field("query", query),
                    .. visit.Dataset.DefaultGraphs.Select(graph => Field("default-graph-uri", graph)),
                    .. visit.Dataset.NamedGraphs.Select(graph => Field("named-graph-uri", graph)),
                    .. visit.Forwarded.Parameters.Select(parameter => Field(parameter.Key, parameter.Value)),
                ]
            )
        );
        return await _policy.RunAsync(
            visit.Budget,
            async token =>
            {
                using var request = new HttpRequestMessage(HttpMethod.Post, upstream.Url)
                {
                    Content = new ByteArrayContent(form),
                };
                request.Content.Headers.ContentType = new MediaTypeHeaderValue(
                    "application/x-www-form-urlencoded"
                );
                request.Headers.TryAddWithoutValidation("Accept", accept);
                if (visit.Credentials is { } credentials)
                {
                    request.Headers.TryAddWithoutValidation("Authorization", credentials);
                }

                foreach (var (name, value) in visit.Forwarded.Headers)
                {
                    request.Headers.TryAddWithoutValidation(name, value);
                }

                visit.Budget.CountUpstreamRequest();
                try
                {
                    using var response = await upstream.Invoker.SendAsync(request, token);
                    await EndpointFailure.ThrowIfRefusedAsync(response, clock, token);
                    return await read(response, token);
                }
                catch (InvalidDataException broken)
                {
                    throw EndpointFailure.Broken(broken.Message, broken);
                }
                catch (Exception lost) when (lost is HttpRequestException or IOException)
                {
                    token.ThrowIfCancellationRequested();
                    var what = lost is HttpRequestException ? "cannot be reached" : "broke off its reply";
                    throw new EndpointFailure(
                        Fault.Upstream,
                        Remedy.Retry,
                        $"The endpoint {what}: {lost.GetBaseException().Message}",
                        lost
                    );
                }
            },
            cancellation
        );
    }

    private static string Field(string name, string value) =>
        $"{Uri.EscapeDataString(name)}={Uri.EscapeDataString(value)}";

    private static bool IsAtCap(HttpResponseMessage response) =>
        response.Header("X-SPARQL-MaxRows") is not null;

    private async Task DetectAsync(Visit visit)
    {
        var engine = await SendAsync(
            visit,
            "ASK { }",
            JsonResults,
            async (response, token) =>
            {
                await JsonResultsReader.ReadAsync(
                    await BufferAsync(response, token),
                    new TermTable(),
                    [],
                    term => term,
                    token
                );
                return EngineSigns.In(response);
            },
            visit.Budget.Token
        );
        foreach (var probe in EngineSigns.Probes)
        {
            engine ??= await AnswersAsync(visit, probe.Query) ? probe.Engine : null;
        }

        _engine = engine ?? Engine.Generic;
    }

    private async Task<bool> AnswersAsync(Visit visit, string probe)
    {
        try
        {
            return (await QueryAsync(visit, probe)).Result is TableResult { Rows: [[not null]] };
        }
        catch (EndpointFailure refusal) when (refusal.Fault == Fault.Upstream)
        {
            return false;
        }
    }
}
