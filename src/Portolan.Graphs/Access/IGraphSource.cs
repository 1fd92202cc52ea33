namespace Portolan.Graphs;

public enum Engine
{
    /// <summary>Any endpoint that speaks standard SPARQL 1.1.</summary>
    Generic,
    Virtuoso,

    /// <summary>Fuseki, or anything else that runs Jena's ARQ.</summary>
    Jena,
    Blazegraph,
    QLever,
    GraphDb,
    Oxigraph,
    Neptune,

    /// <summary>Files in memory, whose SPARQL is slow and whose steps are free.</summary>
    Local,

    /// <summary>Dereferenced documents, which answer steps but no query over the whole graph.</summary>
    LinkedData,

    /// <summary>RDF4J Server, or another store on RDF4J that is not GraphDB.</summary>
    Rdf4j,
}

/// <summary>
/// The one way to the data. Every call takes a whole frontier; buckets, rate limits, retries and caches live behind it.
/// An answer is whole: a source that cannot make it so throws, or calls <see cref="Budget.MarkIncomplete"/>.
/// </summary>
/// <remarks>Ids are those of <see cref="Visit.Terms"/>, and a frontier holds no node twice. Calls may overlap.</remarks>
public interface IGraphSource
{
    /// <summary>The id in a row of <see cref="SelectAsync"/> that stands for an unbound variable.</summary>
    const int Unbound = -1;

    ValueTask<Engine> IdentifyAsync(Visit visit);

    /// <summary>For each node of the frontier, its distinct links along the step, in no order.</summary>
    Task<Link[][]> ExpandAsync(Visit visit, IReadOnlyList<int> frontier, Step step);

    /// <summary>The distinct rows of the selection, however many requests that takes.</summary>
    Task<IReadOnlyList<int[]>> SelectAsync(Visit visit, Selection selection);

    /// <summary>
    /// Those links of <see cref="ExpandAsync"/> that arrive among the targets, without fetching a hub's others.
    /// </summary>
    async Task<Link[][]> JoinAsync(
        Visit visit,
        IReadOnlyList<int> frontier,
        Step step,
        IReadOnlySet<int> targets
    ) =>
        Array.ConvertAll(await ExpandAsync(visit, frontier, step), links =>
            Array.FindAll(links, link => targets.Contains(link.Node))
        );

    /// <summary>
    /// Whatever one round trip can tell of the steps that are going to be taken: the first of the plan from the frontier, the
    /// second from where those arrive, and so on. It may leave out any node, and gives all the links of those that it names.
    /// </summary>
    /// <param name="plan">It may be endless, and may be read more than once.</param>
    Task<Expansion[]> LookAheadAsync(
        Visit visit,
        IReadOnlyList<int> frontier,
        IEnumerable<IReadOnlyList<Step>> plan
    ) => Task.FromResult<Expansion[]>([]);

    /// <summary>Every triple that the step follows from some node, or null if only a query can tell.</summary>
    IEnumerable<Statement>? Scan(Visit visit, Step step) => null;

    /// <summary>How many links <see cref="ExpandAsync"/> would give each node, without fetching them.</summary>
    async Task<int[]> CountAsync(Visit visit, IReadOnlyList<int> frontier, Step step) =>
        Array.ConvertAll(await ExpandAsync(visit, frontier, step), links => links.Length);
}
