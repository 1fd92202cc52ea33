using Portolan.Graphs.Catalog;

namespace Portolan.Graphs.Federation;

/// <summary>One source in one request's federation. It remembers which triples it gave, and whether it has failed.</summary>
internal sealed class FederationMember(IsolatedSource source)
{
    private const int BytesPerTriple = 40;

    private readonly HashSet<Triple> _given = [];
    private readonly MemberLookAhead _lookAhead = new(source);

    public IsolatedSource Source => source;

    /// <summary>Whether a partial answer goes on without it.</summary>
    public bool IsLeftOut { get; set; }

    /// <summary>When its catalogue was built, if that spared it a request.</summary>
    public DateTimeOffset? AsOf { get; private set; }

    public bool Gave(Triple triple)
    {
        lock (_given)
        {
            return _given.Contains(triple);
        }
    }

    public void Announce(IReadOnlyList<int> frontier, IEnumerable<IReadOnlyList<Step>> plan) =>
        _lookAhead.Announce(frontier, plan);

    /// <summary>Whether the catalogue proves that the source has no triple along the step.</summary>
    public async Task<bool> LacksAsync(Visit visit, Step step)
    {
        if (step.IsWildcard || await source.FindCatalogAsync(visit, CatalogUse.Planning) is not { } catalog)
        {
            return false;
        }

        if (!step.Predicates.All(catalog.LacksPredicate))
        {
            return false;
        }

        // A file costs nothing to ask, and an answer that asks it need not say how old it is.
        if (await source.IdentifyAsync(visit) == Engine.Local)
        {
            return false;
        }

        AsOf ??= catalog.AsOf;
        return true;
    }

    public async Task<Expansion> ExpandAsync(Visit visit, IReadOnlyList<int> frontier, Step step) =>
        Record(visit, new Expansion(step, frontier, await _lookAhead.ExpandAsync(visit, frontier, step)));

    public async Task<Expansion> JoinAsync(
        Visit visit,
        IReadOnlyList<int> frontier,
        Step step,
        IReadOnlySet<int> targets
    ) => Record(visit, new Expansion(step, frontier, await source.JoinAsync(visit, frontier, step, targets)));

    public async Task<Expansion> FetchWholeAsync(Visit visit, Step step) =>
        Record(visit, await WholeStep.FetchAsync(new GraphView(source, visit), step));

    public async Task<List<int[]>> FindEdgesAsync(Visit visit, EdgeQuery query)
    {
        var own = Array.FindAll(query.Frontier, node =>
            source.Blanks.ToInside(node, visit.Terms) is not null
        );
        var rows =
            own.Length == 0
                ? []
                : await (query with { Frontier = own }).RunAsync(new GraphView(source, visit));
        Record(visit, [.. rows.Select(query.EdgeOf).OfType<Triple>()]);
        return rows;
    }

    private Expansion Record(Visit visit, Expansion expansion)
    {
        Record(visit, [.. expansion.Triples()]);
        return expansion;
    }

    private void Record(Visit visit, List<Triple> triples)
    {
        visit.Budget.Hold((long)BytesPerTriple * triples.Count);
        lock (_given)
        {
            _given.UnionWith(triples);
        }
    }
}
