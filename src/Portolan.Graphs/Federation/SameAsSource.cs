namespace Portolan.Graphs.Federation;

/// <summary>A source in which the nodes that <c>owl:sameAs</c> joins are one, for one request. Predicates stay as they are.</summary>
internal sealed class SameAsSource(IGraphSource inner, SameAsRules rules)
    : IGraphSource,
        ICompositeSource,
        ISourceTracer
{
    // The stated triples behind each merged triple, where they differ from it.
    private readonly Dictionary<Triple, HashSet<Triple>> _stated = [];

    public IGraphSource Inner => inner;

    public SameAsClusters Clusters { get; } = new(inner, rules);

    public IReadOnlyList<string> SourcesOf(Triple triple)
    {
        if (inner is not ISourceTracer tracer)
        {
            return [];
        }

        lock (_stated)
        {
            var stated = _stated.GetValueOrDefault(triple, []).Append(triple);
            return [.. stated.SelectMany(tracer.SourcesOf).Distinct().Order(StringComparer.Ordinal)];
        }
    }

    public ValueTask<Engine> IdentifyAsync(Visit visit) => inner.IdentifyAsync(visit);

    public Task<IReadOnlyList<T>> AskEachAsync<T>(Visit visit, Func<IGraphSource, Visit, Task<T>> ask) =>
        inner.AskEachAsync(visit, ask);

    public async Task<Link[][]> ExpandAsync(Visit visit, IReadOnlyList<int> frontier, Step step)
    {
        await Clusters.ResolveAsync(visit, frontier);
        var aliases = Clusters.AliasesOf(frontier);
        return await MergeAsync(
            visit,
            frontier,
            new Expansion(step, aliases, await inner.ExpandAsync(visit, aliases, step))
        );
    }

    public async Task<Link[][]> JoinAsync(
        Visit visit,
        IReadOnlyList<int> frontier,
        Step step,
        IReadOnlySet<int> targets
    )
    {
        await Clusters.ResolveAsync(visit, frontier.Concat(targets));
        var aliases = Clusters.AliasesOf(frontier);
        var stated = await inner.JoinAsync(visit, aliases, step, Clusters.AliasesOf(targets).ToHashSet());
        var merged = await MergeAsync(visit, frontier, new Expansion(step, aliases, stated));
        return Array.ConvertAll(merged, links => Array.FindAll(links, link => targets.Contains(link.Node)));
    }

    /// <remarks>What a source finds ahead lacks the links of the aliases that it has not met, so only a whole step is of use.</remarks>
    public async Task<Expansion[]> LookAheadAsync(
        Visit visit,
        IReadOnlyList<int> frontier,
        IEnumerable<IReadOnlyList<Step>> plan
    )
    {
        if (plan is not WholeStepPlan { Step: var step })
        {
            return [];
        }

        var stated = await WholeStep.FetchAsync(new GraphView(inner, visit), step);
        await Clusters.ResolveAsync(visit, stated.Nodes);
        int[] origins = [.. stated.Nodes.Select(Clusters.RepresentativeOf).Distinct()];
        return [new Expansion(step, origins, await MergeAsync(visit, origins, stated))];
    }

    /// <remarks>The pattern is tried for each alias of a bound node. Inside it, nodes are as the source states them.</remarks>
    public async Task<IReadOnlyList<int[]>> SelectAsync(Visit visit, Selection selection)
    {
        if (selection.Values is { } values)
        {
            await Clusters.ResolveAsync(visit, values.Nodes);
            selection = selection.With(values with { Nodes = Clusters.AliasesOf(values.Nodes) }, keys: null);
        }

        var rows = await inner.SelectAsync(visit, selection);
        await Clusters.ResolveAsync(visit, rows.SelectMany(row => row));
        return
        [
            .. rows.Select(row => Array.ConvertAll(row, Clusters.RepresentativeOf))
                .Distinct(RowComparer.Instance),
        ];
    }

    public async Task<List<int[]>> FindEdgesAsync(Visit visit, EdgeQuery query)
    {
        await Clusters.ResolveAsync(visit, query.Frontier.Concat(query.Targets ?? new HashSet<int>()));
        var forAliases = query with
        {
            Frontier = Clusters.AliasesOf(query.Frontier),
            Targets = query.Targets is null ? null : Clusters.AliasesOf(query.Targets).ToHashSet(),
        };
        var rows = await forAliases.RunAsync(new GraphView(inner, visit));
        await Clusters.ResolveAsync(visit, rows.Select(row => row[1]));
        var merged = new HashSet<int[]>(RowComparer.Instance);
        foreach (var row in rows)
        {
            int[] mergedRow =
            [
                Clusters.RepresentativeOf(row[0]),
                Clusters.RepresentativeOf(row[1]),
                .. row.AsSpan(2),
            ];
            if (query.EdgeOf(row) is { } stated && query.EdgeOf(mergedRow) is { } edge)
            {
                merged.Add(mergedRow);
                Remember(edge, stated);
            }
        }

        return [.. merged];
    }

    /// <summary>For each node of the frontier, the links of all its aliases, each arriving at a representative.</summary>
    private async Task<Link[][]> MergeAsync(Visit visit, IReadOnlyList<int> frontier, Expansion stated)
    {
        var step = stated.Step;
        var sameAs = visit.Terms.InternIri(SameAsClusters.Predicate);
        await Clusters.ResolveAsync(visit, stated.Links.SelectMany(links => links, (_, link) => link.Node));
        var linksOf = stated.Nodes.Zip(stated.Links).ToDictionary();
        return
        [
            .. frontier.Select(node =>
                Clusters.AliasesOf([node]).SelectMany(alias => Merge(node, alias)).Distinct().ToArray()
            ),
        ];

        IEnumerable<Link> Merge(int node, int alias)
        {
            foreach (var link in linksOf.GetValueOrDefault(alias, []))
            {
                var merged = link with { Node = Clusters.RepresentativeOf(link.Node) };
                var isWithinCluster =
                    link.Predicate == sameAs && merged.Node == Clusters.RepresentativeOf(node);
                if (isWithinCluster && step.IsWildcard)
                {
                    continue;
                }

                Remember(merged.From(node, step.Direction), link.From(alias, step.Direction));
                yield return merged;
            }
        }
    }

    private void Remember(Triple merged, Triple stated)
    {
        if (merged == stated || inner is not ISourceTracer)
        {
            return;
        }

        lock (_stated)
        {
            _stated.TryAdd(merged, []);
            _stated[merged].Add(stated);
        }
    }
}
