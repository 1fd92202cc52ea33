using Portolan.Graphs;
using Portolan.Sparql;

namespace Portolan.Sources.Endpoints;

/// <summary>What the verdict on an engine rests on.</summary>
internal enum Evidence
{
    None,
    Setting,
    Headers,
    Probe,
}

internal sealed record DetectedEngine(Engine Engine, Evidence Evidence, string? Version = null);

/// <summary>Finds out once which engine is behind the endpoint. Its answers count for more than its headers.</summary>
internal sealed class EngineDetector(EndpointClient client, CrawlSettings settings, TimeProvider clock)
{
    private readonly Lock _gate = new();
    private Task<DetectedEngine>? _detection;

    // Another engine takes Blazegraph's hints for patterns that match nothing, so that dialect is checked even if it is named.
    private volatile DetectedEngine? _known = settings.Dialect is { } named and not Engine.Blazegraph
        ? new(named, Evidence.Setting)
        : null;

    public async ValueTask<DetectedEngine> DetectAsync(Visit visit)
    {
        while (_known is null)
        {
            var (detection, isOwn) = JoinDetection(visit);
            try
            {
                return await detection.WaitAsync(visit.Budget.Token);
            }
            catch (PortolanException) when (!isOwn)
            {
                // Another request's failure may be its own, such as bad credentials.
            }
        }

        return _known;
    }

    private (Task<DetectedEngine> Detection, bool IsOwn) JoinDetection(Visit visit)
    {
        lock (_gate)
        {
            if (_detection is { IsFaulted: false, IsCanceled: false })
            {
                return (_detection, false);
            }

            _detection = RunAsync(visit);
            return (_detection, true);
        }
    }

    /// <summary>It has a budget of its own, so that a request that ends first leaves the verdict to the next.</summary>
    private async Task<DetectedEngine> RunAsync(Visit visit)
    {
        var queries = 1 + EngineSigns.Probes.Count;
        var limits = new Limits { Timeout = TimeSpan.FromSeconds(Math.Max(60, settings.Timeout * queries)) };
        using var budget = new Budget(limits, clock);
        try
        {
            var detected = await budget.EnforceAsync(() => ExamineAsync(visit.With(budget)));
            _known = detected;
            return detected;
        }
        finally
        {
            for (var request = 0; request < budget.UpstreamRequests; request++)
            {
                visit.Budget.CountUpstreamRequest();
            }
        }
    }

    private async Task<DetectedEngine> ExamineAsync(Visit visit)
    {
        var (signs, named) = await TakeFingerprintAsync(visit);
        if (EngineSigns.ProvedBy(signs, named) is { } proved)
        {
            return new(proved, Evidence.Probe, signs.GetValueOrDefault("jena")?.Value);
        }

        // Oxigraph has nothing of its own to probe, and has just answered unlike the engines that do.
        if (named == Engine.Oxigraph && signs.Count > 0)
        {
            return new(Engine.Oxigraph, Evidence.Headers);
        }

        foreach (var probe in EngineSigns.Probes.OrderByDescending(probe => probe.Engine == named))
        {
            if (await AnswersAsync(visit, probe.Query))
            {
                return new(probe.Engine, Evidence.Probe);
            }
        }

        return named is { } engine && !IsRuledOut(engine)
            ? new(engine, Evidence.Headers)
            : new(Engine.Generic, Evidence.None);
    }

    private static bool IsRuledOut(Engine engine) =>
        engine == Engine.Blazegraph
        || EngineSigns.Probes.Any(probe => probe.Engine == engine && probe.InEveryVersion);

    /// <summary>The first query that the endpoint gets, so its failure is the request's.</summary>
    private async Task<(Dictionary<string, Term?> Signs, Engine? Named)> TakeFingerprintAsync(Visit visit)
    {
        try
        {
            return await AskAsync(EngineSigns.Fingerprint);
        }
        catch (EndpointFailure refusal) when (refusal.UpstreamStatus == 400 || refusal.IsEngineError)
        {
            return await AskAsync("ASK { }");
        }

        Task<(Dictionary<string, Term?>, Engine?)> AskAsync(string query) =>
            client.SendAsync(
                visit,
                new GeneratedQuery(query),
                async (response, body, token) =>
                    (
                        EngineSigns.Read(await ResultsReader.ReadAsync(body, token)),
                        EngineSigns.NamedBy(response)
                    ),
                visit.Budget.Token
            );
    }

    private async Task<bool> AnswersAsync(Visit visit, string probe)
    {
        try
        {
            var reply = await client.QueryAsync(visit, new GeneratedQuery(probe, Persistence.Probe));
            return reply.Result is TableResult { Rows: [[not null]] };
        }
        catch (EndpointFailure refusal) when (refusal.Remedy != Remedy.Wait)
        {
            return false;
        }
    }
}
