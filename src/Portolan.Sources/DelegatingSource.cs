using Portolan.Graphs;

namespace Portolan.Sources;

/// <summary>A source that passes every call on to another, but for those that a subclass answers itself.</summary>
internal abstract class DelegatingSource(IGraphSource inner) : IGraphSource
{
    public ValueTask<Engine> IdentifyAsync(Visit visit) => inner.IdentifyAsync(visit);

    public Task<IReadOnlyList<int[]>> SelectAsync(Visit visit, Selection selection) =>
        inner.SelectAsync(visit, selection);

    public IEnumerable<Statement>? Scan(Visit visit, Step step) => inner.Scan(visit, step);

    public virtual Task<Link[][]> ExpandAsync(Visit visit, IReadOnlyList<int> frontier, Step step) =>
        inner.ExpandAsync(visit, frontier, step);

    public virtual Task<Link[][]> JoinAsync(
        Visit visit,
        IReadOnlyList<int> frontier,
        Step step,
        IReadOnlySet<int> targets
    ) => inner.JoinAsync(visit, frontier, step, targets);

    public virtual Task<int[]> CountAsync(Visit visit, IReadOnlyList<int> frontier, Step step) =>
        inner.CountAsync(visit, frontier, step);

    public virtual Task<Expansion[]> LookAheadAsync(
        Visit visit,
        IReadOnlyList<int> frontier,
        IEnumerable<IReadOnlyList<Step>> plan
    ) => inner.LookAheadAsync(visit, frontier, plan);
}
