using Portolan.Graphs;

namespace Portolan.Exploration.Facets.Extents;

/// <summary>
/// An extent on an engine whose joins take 1 for 1.0, or miss a string in its other spelling. Whatever joins literals is
/// counted from the instances' links, which are exact, as long as those are few. The engine counts the rest.
/// </summary>
internal sealed class ExactJoinExtent(FacetScope scope, ComplexClass query) : IExtent
{
    private const double ShareOfTime = 0.4;

    /// <summary>Stands for the join by which a tally finds the incoming properties.</summary>
    private static readonly Restriction AnyIncoming = new(
        new ComplexProperty(Pt.Namespace + "nothing", Orientation.Backward),
        ComplexClass.Top
    );

    private readonly QueriedExtent _queried = new(scope, query);
    private readonly Lazy<Task<bool>> _queryJoinsLiterals = new(() =>
        LiteralJoins.AnyAsync(scope, [scope.Normalise(query)])
    );
    private bool _isKnownToBeLarge;
    private bool _wasJoinedByEngine;

    private int Limit => scope.Settings.ExactJoins;

    public async Task<Tally> TallyAsync(
        IReadOnlyList<ComplexProperty> chain,
        IReadOnlyList<ComplexClass> probes
    )
    {
        var exact = await TryListedAsync([AnyIncoming.Under(chain), .. probes], listed =>
            listed.TallyAsync(chain, probes)
        );
        if (exact is not null)
        {
            return exact;
        }

        var tally = await _queried.TallyAsync(chain, probes);
        if (chain.Count > 0)
        {
            return tally;
        }

        _isKnownToBeLarge = tally.Total > Limit;
        _wasJoinedByEngine = await _queryJoinsLiterals.Value;
        var mayCountStringsTwice =
            !_isKnownToBeLarge && scope.Normalise(query).AllAtoms.Any(atom => atom is NodeAtom);
        if (!mayCountStringsTwice)
        {
            return tally;
        }

        // The list has each string once, so it is shorter than the engine's count if one is stored in both spellings.
        var instances = await _queried.ListAsync(Limit);
        return instances.Instances.Count == tally.Total ? tally : await instances.TallyAsync(chain, probes);
    }

    public async Task<List<ValueCount>> ValuesAsync(
        IReadOnlyList<ComplexProperty> chain,
        Paging page,
        string? text
    ) =>
        await TryListedAsync([AnyIncoming.Under(chain)], listed => listed.ValuesAsync(chain, page, text))
        ?? await _queried.ValuesAsync(chain, page, text);

    public async Task<InstancePage> PageAsync(Paging page) =>
        await TryListedAsync([ComplexClass.Top], listed => listed.PageAsync(page))
        ?? await _queried.PageAsync(page);

    public FacetView Qualify(FacetView view)
    {
        if (!_wasJoinedByEngine)
        {
            return view;
        }

        return view with
        {
            Note =
                $"The query compares more literals than --facet-exact-joins {Limit} allows, so the endpoint compared them. "
                + "It may take 1 for 1.0, and miss a string that is stored both with and without xsd:string.",
        };
    }

    /// <param name="further">The classes that the work intersects the query with.</param>
    /// <returns>Null if no literals are joined, or if there are too many.</returns>
    private async Task<T?> TryListedAsync<T>(ComplexClass[] further, Func<ListedExtent, Task<T>> work)
        where T : class
    {
        if (
            _isKnownToBeLarge
            || !await LiteralJoins.AnyAsync(scope, further.Select(each => scope.Normalise(query, each)))
        )
        {
            return null;
        }

        var budget = scope.Graph.Budget;
        using var part = budget.Part(
            budget.Limits with
            {
                MaxNodes = Math.Min(Limit, budget.Limits.MaxNodes),
                Timeout = budget.Limits.Timeout * ShareOfTime,
                AllowPartial = false,
            }
        );
        var graph = new GraphView(scope.Graph.Source, scope.Graph.Visit.With(part))
        {
            Excluded = scope.Graph.Excluded,
        };
        try
        {
            return await part.EnforceAsync(async () =>
                await ListAsync(scope with { Graph = graph }) is { } listed ? await work(listed) : null
            );
        }
        catch (PortolanException failure)
            when (failure.Fault is Fault.TooLarge or Fault.TimedOut or Fault.Inexact)
        {
            return null;
        }
    }

    private async Task<ListedExtent?> ListAsync(FacetScope bounded)
    {
        if (await _queryJoinsLiterals.Value)
        {
            return await ListedExtent.WalkAsync(bounded, query);
        }

        var listed = await new QueriedExtent(bounded, query).ListAsync(Limit + 1);
        var hasUnreachableBlanks =
            !scope.Engine.FindsBlankNodes() && listed.Instances.Any(node => scope.Terms[node].IsBlank);
        return listed.Instances.Count > Limit || hasUnreachableBlanks ? null : listed;
    }
}
