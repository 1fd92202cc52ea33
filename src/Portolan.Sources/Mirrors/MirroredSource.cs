using Portolan.Graphs;

namespace Portolan.Sources.Mirrors;

/// <summary>A source whose steps along some predicates are answered from memory.</summary>
internal sealed class MirroredSource(IGraphSource source, MirrorSet mirrors) : DelegatingSource(source)
{
    public override async Task<Link[][]> ExpandAsync(Visit visit, IReadOnlyList<int> frontier, Step step)
    {
        var (held, rest) = await SplitAsync(visit, step);
        List<Link[][]> parts = [.. held.Select(triples => Expand(visit, triples, frontier, step))];
        if (rest is not null)
        {
            parts.Add(await base.ExpandAsync(visit, frontier, rest));
        }

        return Unite(parts);
    }

    public override async Task<Link[][]> JoinAsync(
        Visit visit,
        IReadOnlyList<int> frontier,
        Step step,
        IReadOnlySet<int> targets
    )
    {
        var (held, rest) = await SplitAsync(visit, step);
        List<Link[][]> parts =
        [
            .. held.Select(triples => Array.ConvertAll(Expand(visit, triples, frontier, step), AmongTargets)),
        ];
        if (rest is not null)
        {
            parts.Add(await base.JoinAsync(visit, frontier, rest, targets));
        }

        return Unite(parts);

        Link[] AmongTargets(Link[] links) => Array.FindAll(links, link => targets.Contains(link.Node));
    }

    public override async Task<int[]> CountAsync(Visit visit, IReadOnlyList<int> frontier, Step step)
    {
        var (held, rest) = await SplitAsync(visit, step);
        var counts = rest is null ? new int[frontier.Count] : await base.CountAsync(visit, frontier, rest);
        return
        [
            .. frontier.Select(
                (node, i) =>
                    counts[i] + held.Sum(triples => triples.CountLinks(visit.Terms[node], step.Direction))
            ),
        ];
    }

    public override async Task<Expansion[]> LookAheadAsync(
        Visit visit,
        IReadOnlyList<int> frontier,
        IEnumerable<IReadOnlyList<Step>> plan
    )
    {
        if (plan is WholeStepPlan whole)
        {
            var (held, rest) = await SplitAsync(visit, whole.Step);
            var fits = rest is null && held is [var only] && only.Count <= visit.Budget.Limits.MaxNodes;
            return fits ? [held[0].ExpandAll(visit.Terms, whole.Step)] : [];
        }

        // Looking ahead would fetch what is at hand already.
        var steps = plan is Itinerary itinerary
            ? itinerary.Legs.SelectMany(leg => leg.Steps)
            : plan.FirstOrDefault([]);
        foreach (var step in steps)
        {
            if ((await SplitAsync(visit, step)).Remainder is null)
            {
                return [];
            }
        }

        return await base.LookAheadAsync(visit, frontier, plan);
    }

    private static Link[][] Expand(
        Visit visit,
        MirroredTriples triples,
        IReadOnlyList<int> frontier,
        Step step
    )
    {
        visit.Budget.Token.ThrowIfCancellationRequested();
        visit.Budget.CountCacheHits(frontier.Count);
        return triples.Expand(visit.Terms, frontier, step.Direction);
    }

    private static Link[][] Unite(List<Link[][]> parts) =>
        parts is [var only]
            ? only
            : [.. parts[0].Select((_, node) => parts.SelectMany(part => part[node]).ToArray())];

    /// <summary>The mirrors that hold some of the step's predicates, and the step along the others, if there are any.</summary>
    private async ValueTask<(List<MirroredTriples> Held, Step? Remainder)> SplitAsync(Visit visit, Step step)
    {
        List<MirroredTriples> held = [];
        List<string> others = [];
        foreach (var predicate in step.Predicates)
        {
            if (await mirrors.FindAsync(visit, predicate) is { } triples)
            {
                held.Add(triples);
            }
            else
            {
                others.Add(predicate);
            }
        }

        if (held.Count == 0)
        {
            return (held, step);
        }

        return (held, others.Count == 0 ? null : Step.Named(step.Direction, others));
    }
}
