using Portolan.Exploration.Operations;
using Portolan.Graphs;
using Portolan.Sources.Files;

namespace Portolan.Proxy.Data;

/// <summary>The files of <c>--data</c>, or the sample, in memory. A server reads them before it listens.</summary>
internal sealed partial class LocalGraph : IHostedService
{
    private readonly SourceSettings _settings;
    private readonly ExplorationSettings _exploration;
    private readonly ILogger<LocalGraph> _log;
    private readonly TimeProvider _clock;
    private readonly Lazy<MemoryGraph?> _graph;
    private CancellationToken _stopping;

    public LocalGraph(
        SourceSettings settings,
        ExplorationSettings exploration,
        ILogger<LocalGraph> log,
        TimeProvider clock
    )
    {
        _settings = settings;
        _exploration = exploration;
        _log = log;
        _clock = clock;
        _graph = new(Load);
    }

    /// <summary>Null if the data is elsewhere.</summary>
    public MemoryGraph? Graph => _graph.Value;

    public Task StartAsync(CancellationToken cancellationToken)
    {
        _stopping = cancellationToken;
        return Task.FromResult(Graph);
    }

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    private static IEnumerable<IEnumerable<Statement>> Sample()
    {
        var assembly = typeof(LocalGraph).Assembly;
        var names = assembly
            .GetManifestResourceNames()
            .Where(name => name.StartsWith("sample/", StringComparison.Ordinal));
        foreach (var name in names)
        {
            using var content = assembly.GetManifestResourceStream(name)!;
            yield return RdfReader.Read(content, name);
        }
    }

    [LoggerMessage(LogLevel.Warning, "{Remark}")]
    private static partial void LogRemark(ILogger log, string remark);

    private MemoryGraph? Load()
    {
        if (_settings.IsSample)
        {
            return MemoryGraph.Merge(Sample());
        }

        if (_settings.Files.Count == 0)
        {
            return null;
        }

        var report = new LoadReport(_settings.MaxLoadWarnings);
        var graph = LoadFiles(report);
        foreach (var remark in report.Warnings())
        {
            LogRemark(_log, remark);
        }

        // Only the main source's data may change what a built-in prefix means.
        var isMain = _settings.Name == NamedSource.DefaultName;
        FilePrefixes.AddTo(_exploration, report.Prefixes, isMain ? graph.Terms : null);
        return graph;
    }

    private MemoryGraph LoadFiles(LoadReport report)
    {
        using var display = new LoadDisplay(Console.IsErrorRedirected ? null : Console.Error, _log, _clock);
        var loader = new FileLoader(_settings.ReadOptions(report))
        {
            OnProgress = progress =>
            {
                _stopping.ThrowIfCancellationRequested();
                display.Show(progress);
            },
        };
        try
        {
            return loader.Load(_settings.Files);
        }
        catch (DocumentException fault) when (fault.IsSkippable)
        {
            throw PortolanException.BadRequest($"{fault.Message} To load the rest, add --skip-bad-lines.");
        }
        catch (OutOfMemoryException)
        {
            throw new PortolanException(
                Fault.TooLarge,
                "The files of --data do not fit in memory. Allow more, or load them into a store and use --upstream."
            );
        }
    }
}
