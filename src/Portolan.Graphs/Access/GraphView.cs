using System.Collections.Concurrent;

namespace Portolan.Graphs;

/// <summary>
/// The graph as one request sees it: a source less the triples that it excludes. It remembers what it has fetched, so an
/// algorithm may ask for a node again at no cost, and sees the same links when it does. Calls may overlap.
/// </summary>
public sealed class GraphView(IGraphSource source, Visit visit)
{
    // What a remembered node and link cost, with their share of the term table and of the answer built from them.
    private const int BytesPerNode = 200;
    private const int BytesPerLink = 48;

    // The links of more nodes than this are worth a round trip by themselves.
    private const int SmallFrontier = 64;

    private const int MostItineraryStarts = 1000;

    // A round trip takes about as long as reading so many rows.
    private const int RowsPerRoundTrip = 2500;
    private const int RoundTripsBeforeLoading = 16;

    private readonly ConcurrentDictionary<Step, Dictionary<int, Link[]>> _fetched = new();

    // For each step whose links are all known, the nodes that have some.
    private readonly ConcurrentDictionary<Step, IReadOnlyList<int>> _origins = new();
    private int _smallRoundTrips;
    private int _requestsAtLastRing;

    public IGraphSource Source { get; } = source;

    public Visit Visit { get; } = visit;

    public TermTable Terms => Visit.Terms;

    public Budget Budget => Visit.Budget;

    /// <summary>A triple is dropped if its subject, predicate or object is an IRI that starts with one of these.</summary>
    public IReadOnlyList<string> Excluded { get; init; } = [];

    /// <summary>Whether wildcards follow the predicates of rdf:, rdfs: and owl: too.</summary>
    public bool Schema { get; init; }

    /// <summary>Whether wildcards follow the structure of an ontology. <see cref="Schema"/> outranks it.</summary>
    internal bool Ontology { get; init; }

    private IReadOnlyList<string> SkippedByWildcards =>
        (Schema, Ontology) switch
        {
            (true, _) => [],
            (false, true) => OntologyLinks.SkippedPredicates,
            (false, false) => Step.SchemaNamespaces,
        };

    /// <summary>The step that <c>_</c> or <c>^_</c> stands for in this view.</summary>
    public Step Wildcard(Direction direction, Reach reach = Reach.Resources) =>
        Step.Any(direction, reach, [.. Excluded, .. SkippedByWildcards]);

    public bool Excludes(int term) =>
        Excluded.Count > 0 && Terms[term] is { IsIri: true } iri && Step.StartsWithAny(iri.Value, Excluded);

    /// <summary>
    /// For each node of the frontier, its distinct links along the step. The arrays are shared: do not change them.
    /// </summary>
    public async Task<Link[][]> ExpandAsync(IReadOnlyList<int> frontier, Step step)
    {
        Budget.Token.ThrowIfCancellationRequested();
        var known = _fetched.GetOrAdd(step, _ => []);
        var missing = Missing(frontier, step, known);
        if (missing.Length > 0)
        {
            Remember(new Expansion(step, missing, await Source.ExpandAsync(Visit, missing, step)));
        }

        lock (known)
        {
            return [.. frontier.Select(node => known.GetValueOrDefault(node, []))];
        }
    }

    /// <summary>Tells the source which steps will follow, so that it can save their round trips. It changes no answer.</summary>
    /// <param name="plan">As for <see cref="IGraphSource.LookAheadAsync"/>.</param>
    public async Task LookAheadAsync(IEnumerable<int> frontier, IEnumerable<IReadOnlyList<Step>> plan)
    {
        var most = plan is Itinerary ? MostItineraryStarts : SmallFrontier;
        int[] nodes = [.. frontier.Distinct().Take(most + 1)];
        if (nodes.Length > most)
        {
            return;
        }

        var steps = plan.FirstOrDefault([]);
        int[] missing =
        [
            .. steps.SelectMany(step => Missing(nodes, step, _fetched.GetOrAdd(step, _ => []))).Distinct(),
        ];
        if (missing.Length == 0 || await TryLoadInsteadAsync(plan))
        {
            return;
        }

        Array.ForEach(await Source.LookAheadAsync(Visit, missing, plan), Remember);
    }

    /// <summary>Fetches every link along the step, after which no node needs a request for it.</summary>
    /// <returns>The nodes that have a link.</returns>
    internal async Task<IReadOnlyList<int>> LoadAsync(Step step)
    {
        if (!_origins.ContainsKey(step))
        {
            RememberWhole(await WholeStep.FetchAsync(this, step));
        }

        return _origins[step];
    }

    /// <summary>
    /// For each node of the frontier, its links that arrive among the targets. A hub's other links are not fetched.
    /// </summary>
    public Task<Link[][]> JoinAsync(IReadOnlyList<int> frontier, Step step, IReadOnlySet<int> targets) =>
        DeriveAsync(
            frontier,
            step,
            links => Array.FindAll(links, link => targets.Contains(link.Node)),
            async missing =>
                Array.ConvertAll(await Source.JoinAsync(Visit, missing, step, targets), links =>
                    Visible(step, links)
                )
        );

    /// <summary>For each node of the frontier, the number of its links.</summary>
    /// <remarks>Only an expansion shows which links arrive at an excluded node, so a view with exclusions expands.</remarks>
    public async Task<int[]> CountAsync(IReadOnlyList<int> frontier, Step step) =>
        Excluded.Count > 0
            ? Array.ConvertAll(await ExpandAsync(frontier, step), links => links.Length)
            : await DeriveAsync(
                frontier,
                step,
                links => links.Length,
                missing => Source.CountAsync(Visit, missing, step)
            );

    /// <summary>The rows of a selection. The pattern sees the whole source: <see cref="Excluded"/> does not apply.</summary>
    public Task<IReadOnlyList<int[]>> SelectAsync(Selection selection) =>
        Source.SelectAsync(Visit, selection);

    /// <summary>The outcome of some work, or null if the source cannot give it in a share of the request's time.</summary>
    public async Task<T?> TryAsync<T>(double share, Func<GraphView, Task<T>> work)
        where T : class
    {
        using var part = Budget.Part(
            Budget.Limits with
            {
                Timeout = Budget.Limits.Timeout * share,
                AllowPartial = false,
            }
        );
        try
        {
            return await part.EnforceAsync(() =>
                work(
                    new GraphView(Source, Visit.With(part))
                    {
                        Excluded = Excluded,
                        Schema = Schema,
                        Ontology = Ontology,
                    }
                )
            );
        }
        catch (PortolanException failure)
            when (failure.Fault is Fault.Upstream or Fault.TimedOut or Fault.TooLarge)
        {
            return null;
        }
    }

    public ValueTask<Engine> IdentifyAsync() => Source.IdentifyAsync(Visit);

    /// <summary>Answers from remembered links where there are some, and asks the source about the other nodes.</summary>
    private async Task<T[]> DeriveAsync<T>(
        IReadOnlyList<int> frontier,
        Step step,
        Func<Link[], T> derive,
        Func<int[], Task<T[]>> ask
    )
    {
        Budget.Token.ThrowIfCancellationRequested();
        var known = _fetched.GetOrAdd(step, _ => []);
        var missing = Missing(frontier, step, known);
        var asked = missing.Zip(missing.Length == 0 ? [] : await ask(missing)).ToDictionary();
        lock (known)
        {
            return
            [
                .. frontier.Select(node =>
                    asked.TryGetValue(node, out var answer)
                        ? answer
                        : derive(known.GetValueOrDefault(node, []))
                ),
            ];
        }
    }

    /// <summary>
    /// A chain of thousands of edges would take a round trip for every few. So each time that the round trips have doubled,
    /// the walk's predicates are read whole if that costs no more than those did.
    /// </summary>
    private async Task<bool> TryLoadInsteadAsync(IEnumerable<IReadOnlyList<Step>> plan)
    {
        var requests = Budget.UpstreamRequests;
        var lastRingWasCached = Interlocked.Exchange(ref _requestsAtLastRing, requests) == requests;
        if (lastRingWasCached)
        {
            return false;
        }

        var roundTrips = Interlocked.Increment(ref _smallRoundTrips);
        if (
            roundTrips < RoundTripsBeforeLoading
            || !int.IsPow2(roundTrips)
            || await IdentifyAsync() is Engine.Local or Engine.LinkedData
        )
        {
            return false;
        }

        var most = Math.Min((long)roundTrips * RowsPerRoundTrip, Budget.Limits.MaxNodes);
        var steps = plan.Take(RoundTripsBeforeLoading).SelectMany(ring => ring).Distinct().ToList();
        foreach (
            var step in steps.Where(step =>
                !step.IsWildcard && WholeStep.CanFetch(step) && !_origins.ContainsKey(step)
            )
        )
        {
            var whole = await TryAsync(share: 0.25, async part =>
                await WholeStep.HasAtMostAsync(part, step, most)
                    ? new[] { await WholeStep.FetchAsync(part, step) }
                    : []
            );
            Array.ForEach(whole ?? [], RememberWhole);
        }

        return steps.TrueForAll(_origins.ContainsKey);
    }

    private void RememberWhole(Expansion whole)
    {
        Remember(whole);
        _origins[whole.Step] = whole.Nodes;
    }

    private void Remember(Expansion expansion)
    {
        var (step, nodes, links) = expansion;
        Budget.Hold(links.Sum(own => BytesPerNode + ((long)BytesPerLink * own.Length)));
        var known = _fetched.GetOrAdd(step, _ => []);
        lock (known)
        {
            for (var i = 0; i < nodes.Count; i++)
            {
                known.TryAdd(nodes[i], Excludes(nodes[i]) ? [] : Visible(step, links[i]));
            }
        }
    }

    private int[] Missing(IReadOnlyList<int> frontier, Step step, Dictionary<int, Link[]> known)
    {
        if (_origins.ContainsKey(step))
        {
            return [];
        }

        lock (known)
        {
            return [.. frontier.Where(node => !known.ContainsKey(node) && CanHaveLinks(node)).Distinct()];
        }

        bool CanHaveLinks(int node) =>
            !Excludes(node) && !(step.Direction == Direction.Out && Terms[node].IsLiteral);
    }

    private Link[] Visible(Step step, Link[] links) =>
        WithoutExcluded(Ontology ? OntologyLinks.WithoutHubs(step, links, Terms) : links);

    private Link[] WithoutExcluded(Link[] links) =>
        Excluded.Count == 0
            ? links
            : Array.FindAll(links, link => !Excludes(link.Predicate) && !Excludes(link.Node));
}
