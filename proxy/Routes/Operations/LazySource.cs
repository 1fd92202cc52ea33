using Portolan.Graphs;
using Portolan.Graphs.Catalog;

namespace Portolan.Proxy.Routes.Operations;

/// <summary>A source that is opened when it is first asked, since work on saved documents never asks.</summary>
internal sealed class LazySource(Func<IGraphSource> open) : IGraphSource, ICatalogedSource
{
    private readonly Lazy<IGraphSource> _source = new(open, LazyThreadSafetyMode.PublicationOnly);

    public ISourceCatalog? Catalog { get; init; }

    /// <summary>The source of a container, with its catalogue.</summary>
    public static LazySource Of(IServiceProvider services) =>
        new(services.GetRequiredService<IGraphSource>) { Catalog = services.GetService<ISourceCatalog>() };

    public ValueTask<Engine> IdentifyAsync(Visit visit) => _source.Value.IdentifyAsync(visit);

    public Task<Link[][]> ExpandAsync(Visit visit, IReadOnlyList<int> frontier, Step step) =>
        _source.Value.ExpandAsync(visit, frontier, step);

    public Task<IReadOnlyList<int[]>> SelectAsync(Visit visit, Selection selection) =>
        _source.Value.SelectAsync(visit, selection);

    public Task<Link[][]> JoinAsync(
        Visit visit,
        IReadOnlyList<int> frontier,
        Step step,
        IReadOnlySet<int> targets
    ) => _source.Value.JoinAsync(visit, frontier, step, targets);

    public Task<Expansion[]> LookAheadAsync(
        Visit visit,
        IReadOnlyList<int> frontier,
        IEnumerable<IReadOnlyList<Step>> plan
    ) => _source.Value.LookAheadAsync(visit, frontier, plan);

    public IEnumerable<Statement>? Scan(Visit visit, Step step) => _source.Value.Scan(visit, step);

    public Task<int[]> CountAsync(Visit visit, IReadOnlyList<int> frontier, Step step) =>
        _source.Value.CountAsync(visit, frontier, step);
}
