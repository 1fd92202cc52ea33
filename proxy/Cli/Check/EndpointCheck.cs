using System.Threading.RateLimiting;
using Portolan.Exploration.Operations;
using Portolan.Graphs;
using Portolan.Proxy.Routes.Gateway;
using Portolan.Proxy.Settings;
using Portolan.Proxy.Transport;
using Portolan.Sources.Endpoints;

namespace Portolan.Proxy.Cli.Check;

/// <summary>Runs the probes. None is retried or cached, and one that fails leaves only its own topic unknown.</summary>
internal sealed class EndpointCheck : IDisposable
{
    // Public endpoints allow a client few queries at a time.
    private const int Connections = 3;

    private const double ShareOfOneQuery = 0.25;

    private readonly ProxySettings _settings;
    private readonly Visit _visit;
    private readonly RateLimiter _limiter;
    private readonly EndpointClient _client;
    private readonly EndpointSource _source;

    public EndpointCheck(Upstream upstream, ProxySettings settings, Budget budget)
    {
        var crawl = new CrawlSettings
        {
            Retries = 0,
            Timeout = budget.Limits.Timeout.TotalSeconds * ShareOfOneQuery,
        };
        _settings = settings;
        _visit = new Visit(budget);
        _limiter = UpstreamLimiter.Create(rate: 0, Connections, queue: int.MaxValue);
        _client = new EndpointClient(upstream, _limiter, crawl, TimeProvider.System);
        _source = new EndpointSource(_client, crawl, TimeProvider.System);
    }

    public async Task<IReadOnlyList<Finding>> RunAsync()
    {
        DetectedEngine detected;
        try
        {
            detected = await _visit.Budget.EnforceAsync(() => _client.DetectAsync(_visit).AsTask());
        }
        catch (PortolanException failure)
        {
            return [ConnectionAdvice.After(failure, _settings.Get<CredentialSettings>())];
        }

        var engine = detected.Engine;
        var protocol = new ProtocolProbes(_client, _visit, engine);
        var data = new DataProbes(new GraphView(_source, _visit), engine, _client.Url);
        var probed = await Task.WhenAll(
            InTurnAsync(
                (Topic.Methods, protocol.FindMethodsAsync),
                (Topic.Formats, protocol.FindFormatsAsync)
            ),
            InTurnAsync((Topic.RowCap, () => RowCapProbe.RunAsync(_client, _visit))),
            InTurnAsync(
                (Topic.DefaultGraph, data.ExamineDefaultGraphAsync),
                (Topic.TextIndex, () => data.FindTextIndexAsync(_settings.Get<ExplorationSettings>())),
                (Topic.BlankNodes, data.FindBlankNodesAsync)
            )
        );

        List<Finding> findings =
        [
            new(Topic.Connection, Verdict.Ok, "The endpoint answers queries.") { Value = true },
            EngineAdvice.Identity(detected, _settings.Get<CrawlSettings>().Dialect),
            EngineAdvice.UpdateUrl(_client.Url, engine, _settings.Get<GatewaySettings>().UpdateUrl),
            EngineAdvice.TakenOver(engine),
            .. probed.SelectMany(strand => strand),
        ];
        if (PublicEndpoints.LimitsOf(_client.Url, _settings.Get<UpstreamSettings>()) is { } limits)
        {
            findings.Add(limits);
        }

        return [.. findings.OrderBy(finding => finding.Topic)];
    }

    public void Dispose() => _limiter.Dispose();

    private async Task<List<Finding>> InTurnAsync(params (Topic Topic, Func<Task<Finding>> Run)[] probes)
    {
        List<Finding> findings = [];
        foreach (var (topic, run) in probes)
        {
            try
            {
                findings.Add(await _visit.Budget.EnforceAsync(run));
            }
            catch (PortolanException failure)
            {
                findings.Add(new Finding(topic, Verdict.Unknown, ConnectionAdvice.CauseOf(failure)));
            }
        }

        return findings;
    }
}
