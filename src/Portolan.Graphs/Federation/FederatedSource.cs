namespace Portolan.Graphs.Federation;

/// <summary>The union of several sources, for one request. Each call asks them side by side.</summary>
/// <remarks>A selection runs in each source by itself, so a pattern holds where it holds in any one of them.</remarks>
internal sealed class FederatedSource(IEnumerable<NamedSource> sources, Budget request)
    : IGraphSource,
        ICompositeSource,
        ISourceTracer
{
    private readonly FederationMember[] _members =
    [
        .. sources
            .OrderBy(source => source.Name, StringComparer.Ordinal)
            .Select(source => new FederationMember(source.Isolated)),
    ];

    private readonly MemberCaller _caller = new(request);

    /// <summary>When the oldest catalogue that spared a source a request was built.</summary>
    public DateTimeOffset? AsOf => _members.Min(member => member.AsOf);

    public IReadOnlyList<string> SourcesOf(Triple triple) =>
        [.. _members.Where(member => member.Gave(triple)).Select(member => member.Source.Name)];

    /// <summary>The engine whose abilities all the sources have.</summary>
    public async ValueTask<Engine> IdentifyAsync(Visit visit)
    {
        var engines = await AskEachAsync(visit, (source, own) => source.IdentifyAsync(own).AsTask());
        if (engines.Contains(Engine.LinkedData))
        {
            return Engine.LinkedData;
        }

        return engines.All(engine => engine == Engine.Local) ? Engine.Local : Engine.Generic;
    }

    public async Task<Link[][]> ExpandAsync(Visit visit, IReadOnlyList<int> frontier, Step step)
    {
        var shares = await AskAlongAsync(visit, _members, step, (member, own) =>
            member.ExpandAsync(own, frontier, step)
        );
        return shares.Unite(frontier);
    }

    public async Task<Link[][]> JoinAsync(
        Visit visit,
        IReadOnlyList<int> frontier,
        Step step,
        IReadOnlySet<int> targets
    )
    {
        var shares = await AskAlongAsync(visit, _members, step, (member, own) =>
            member.JoinAsync(own, frontier, step, targets)
        );
        return shares.Unite(frontier);
    }

    public async Task<IReadOnlyList<int[]>> SelectAsync(Visit visit, Selection selection)
    {
        var shares = await AskEachAsync(visit, (source, own) => source.SelectAsync(own, selection));
        return [.. shares.SelectMany(rows => rows).Distinct(RowComparer.Instance)];
    }

    public async Task<List<int[]>> FindEdgesAsync(Visit visit, EdgeQuery query)
    {
        var shares = await _caller.CallAsync(visit, _members, (member, own) =>
            member.FindEdgesAsync(own, query)
        );
        return [.. shares.SelectMany(rows => rows).Distinct(RowComparer.Instance)];
    }

    public async Task<Expansion[]> LookAheadAsync(
        Visit visit,
        IReadOnlyList<int> frontier,
        IEnumerable<IReadOnlyList<Step>> plan
    )
    {
        if (plan is WholeStepPlan { Step: var step })
        {
            var shares = await AskAlongAsync(visit, _members, step, (member, own) =>
                member.FetchWholeAsync(own, step)
            );
            return [shares.Unite(step)];
        }

        foreach (var member in _members)
        {
            member.Announce(frontier, plan);
        }

        return [];
    }

    public IEnumerable<Statement>? Scan(Visit visit, Step step)
    {
        var scans = _members
            .Select(member => member.Source.Scan(visit, step))
            .OfType<IEnumerable<Statement>>()
            .ToList();
        return scans.Count == _members.Length ? scans.SelectMany(triples => triples).Distinct() : null;
    }

    /// <remarks>A link that several sources have counts once. A node's links are never fetched from the source that has most.</remarks>
    public async Task<int[]> CountAsync(Visit visit, IReadOnlyList<int> frontier, Step step)
    {
        var shares = await AskAlongAsync(visit, _members, step, async (member, own) =>
            (Member: member, Counts: await member.Source.CountAsync(own, frontier, step))
        );
        var counts = new int[frontier.Count];
        List<(int Position, FederationMember Largest)> shared = [];
        for (var position = 0; position < counts.Length; position++)
        {
            var holders = shares.Where(share => share.Counts[position] > 0).ToList();
            if (holders.Count == 0)
            {
                continue;
            }

            var largest = holders.MaxBy(share => share.Counts[position]);
            counts[position] = largest.Counts[position];
            if (holders.Count > 1)
            {
                shared.Add((position, largest.Member));
            }
        }

        await Task.WhenAll(
            shared.GroupBy(node => node.Largest, node => node.Position).Select(AddFurtherAsync)
        );
        return counts;

        async Task AddFurtherAsync(IGrouping<FederationMember, int> positions)
        {
            int[] nodes = [.. positions.Select(position => frontier[position])];
            foreach (
                var (position, further) in positions.Zip(
                    await CountBeyondAsync(visit, positions.Key, nodes, step)
                )
            )
            {
                counts[position] += further;
            }
        }
    }

    public Task<IReadOnlyList<T>> AskEachAsync<T>(Visit visit, Func<IGraphSource, Visit, Task<T>> ask) =>
        _caller.CallAsync(visit, _members, (member, own) => ask(member.Source, own));

    /// <summary>For each node, how many links the other sources have and this one lacks.</summary>
    private async Task<int[]> CountBeyondAsync(Visit visit, FederationMember largest, int[] nodes, Step step)
    {
        var others = _members.Where(member => member != largest);
        var theirs = (
            await AskAlongAsync(visit, others, step, (member, own) => member.ExpandAsync(own, nodes, step))
        ).Unite(nodes);
        var targets = theirs.SelectMany(links => links, (_, link) => link.Node).ToHashSet();
        var repeated = (
            await AskAlongAsync(visit, [largest], step, (member, own) =>
                member.JoinAsync(own, nodes, step, targets)
            )
        ).Unite(nodes);
        return [.. theirs.Zip(repeated, (links, known) => links.Except(known).Count())];
    }

    /// <summary>Asks those of the members that may have a triple along the step.</summary>
    private async Task<IReadOnlyList<T>> AskAlongAsync<T>(
        Visit visit,
        IEnumerable<FederationMember> members,
        Step step,
        Func<FederationMember, Visit, Task<T>> ask
    )
    {
        var outcomes = await _caller.CallAsync<T[]>(visit, members, async (member, own) =>
            await member.LacksAsync(own, step) ? [] : [await ask(member, own)]
        );
        return [.. outcomes.SelectMany(outcome => outcome)];
    }
}
