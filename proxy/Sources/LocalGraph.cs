using Portolan.Graphs;

namespace Portolan.Proxy.Sources;

/// <summary>The files of <c>--data</c>, or the sample, in memory. A server reads them before it listens.</summary>
internal sealed class LocalGraph(SourceSettings settings) : IHostedService
{
    private readonly Lazy<MemoryGraph?> _graph = new(() =>
        settings.IsSample ? MemoryGraph.Merge(Sample())
        : settings.Files.Count > 0 ? MemoryGraph.Merge(settings.Files.Select(RdfReader.ReadFile))
        : null
    );

    /// <summary>Null if the data is elsewhere.</summary>
    public MemoryGraph? Graph => _graph.Value;

    public Task StartAsync(CancellationToken cancellationToken) => Task.FromResult(Graph);

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    private static IEnumerable<IEnumerable<Statement>> Sample()
    {
        var assembly = typeof(LocalGraph).Assembly;
        foreach (
            var name in assembly
                .GetManifestResourceNames()
                .Where(name => name.StartsWith("sample/", StringComparison.Ordinal))
        )
        {
            using var content = assembly.GetManifestResourceStream(name)!;
            yield return RdfReader.Read(content, name);
        }
    }
}
