using Portolan.Graphs.Catalog;

namespace Portolan.Graphs.Federation;

/// <summary>
/// A source made fit to stand beside others. It sees no credentials that were meant for another, its blank nodes meet no
/// other's, and its failures name it. It holds nothing of any request.
/// </summary>
internal sealed class IsolatedSource(string name, IGraphSource inner)
    : IGraphSource,
        ICatalogedSource,
        ISourceTracer
{
    private readonly string[] _names = [name];

    public string Name => name;

    public BlankScope Blanks { get; } = new(name);

    public ISourceCatalog? Catalog =>
        inner is ICatalogedSource { Catalog: { } catalog } ? new IsolatedCatalog(this, catalog) : null;

    private bool IsDefault => name == NamedSource.DefaultName;

    public IReadOnlyList<string> SourcesOf(Triple triple) => _names;

    public async ValueTask<Engine> IdentifyAsync(Visit visit) =>
        await CallAsync(visit, own => inner.IdentifyAsync(own).AsTask());

    public async Task<Link[][]> ExpandAsync(Visit visit, IReadOnlyList<int> frontier, Step step)
    {
        var links = await AskAboutOwnAsync(visit, frontier, [], (own, nodes) =>
            inner.ExpandAsync(own, nodes, step)
        );
        return ToOutside(links, visit.Terms);
    }

    public async Task<Link[][]> JoinAsync(
        Visit visit,
        IReadOnlyList<int> frontier,
        Step step,
        IReadOnlySet<int> targets
    )
    {
        HashSet<int> ownTargets = [.. ToInside(targets, visit.Terms)];
        var links = await AskAboutOwnAsync(visit, frontier, [], (own, nodes) =>
            inner.JoinAsync(own, nodes, step, ownTargets)
        );
        return ToOutside(links, visit.Terms);
    }

    public Task<int[]> CountAsync(Visit visit, IReadOnlyList<int> frontier, Step step) =>
        AskAboutOwnAsync(visit, frontier, 0, (own, nodes) => inner.CountAsync(own, nodes, step));

    public async Task<Expansion[]> LookAheadAsync(
        Visit visit,
        IReadOnlyList<int> frontier,
        IEnumerable<IReadOnlyList<Step>> plan
    )
    {
        var terms = visit.Terms;
        var nodes = ToInside(frontier, terms);
        if (nodes.Length == 0 && frontier.Count > 0)
        {
            return [];
        }

        var expansions = await CallAsync(visit, own => inner.LookAheadAsync(own, nodes, plan));
        return Array.ConvertAll(expansions, expansion => new Expansion(
            expansion.Step,
            ToOutside(expansion.Nodes, terms),
            ToOutside([.. expansion.Links], terms)
        ));
    }

    public async Task<IReadOnlyList<int[]>> SelectAsync(Visit visit, Selection selection)
    {
        var terms = visit.Terms;
        selection = ToInside(selection, terms);
        if (selection.Values is { Nodes.Count: 0 })
        {
            return [];
        }

        var rows = await CallAsync(visit, own => inner.SelectAsync(own, selection));
        return terms.HasBlanks ? [.. rows.Select(row => ToOutside(row, terms))] : rows;
    }

    public IEnumerable<Statement>? Scan(Visit visit, Step step) =>
        inner
            .Scan(VisitOf(visit), step)
            ?.Select(triple =>
                triple with
                {
                    Subject = Blanks.ToOutside(triple.Subject),
                    Target = Blanks.ToOutside(triple.Target),
                }
            );

    /// <summary>Makes a call with the visit that this source may see, and puts the source's name in a failure.</summary>
    public async Task<T> CallAsync<T>(Visit visit, Func<Visit, Task<T>> call)
    {
        try
        {
            return await visit.Budget.EnforceAsync(() => call(VisitOf(visit)));
        }
        catch (PortolanException failure)
        {
            throw Blame(failure);
        }
    }

    /// <summary>The failure under this source's name.</summary>
    public PortolanException Blame(PortolanException failure)
    {
        const int Unauthorized = 401;
        var message = $"Source \"{name}\": {failure.Message}";

        // A client's credentials go to the main source alone, so only its challenge may reach the client.
        return new PortolanException(failure.Fault, message, IsDefault ? failure : null)
        {
            RetryAfter = failure.RetryAfter,
            UpstreamStatus =
                IsDefault || failure.UpstreamStatus != Unauthorized ? failure.UpstreamStatus : null,
            Challenges = IsDefault ? failure.Challenges : [],
        };
    }

    private Visit VisitOf(Visit visit)
    {
        if (IsDefault)
        {
            return visit;
        }

        return new Visit(visit.Budget)
        {
            Terms = visit.Terms,
            Dataset = visit.Dataset,
            Refresh = visit.Refresh,
            QueryTimeout = visit.QueryTimeout,
        };
    }

    /// <param name="nothing">The answer for a blank node of another source.</param>
    private async Task<T[]> AskAboutOwnAsync<T>(
        Visit visit,
        IReadOnlyList<int> frontier,
        T nothing,
        Func<Visit, int[], Task<T[]>> ask
    )
    {
        int?[] inside = [.. frontier.Select(node => Blanks.ToInside(node, visit.Terms))];
        int[] asked = [.. inside.OfType<int>()];
        var answers = asked.Length == 0 ? [] : await CallAsync(visit, own => ask(own, asked));
        if (asked.Length == frontier.Count)
        {
            return answers;
        }

        var answerOf = asked.Zip(answers).ToDictionary();
        return Array.ConvertAll(inside, node => node is { } own ? answerOf[own] : nothing);
    }

    private int[] ToInside(IEnumerable<int> ids, TermTable terms) =>
        [.. ids.Select(id => Blanks.ToInside(id, terms)).OfType<int>()];

    private Selection ToInside(Selection selection, TermTable terms)
    {
        if (selection.Values is { } values)
        {
            return selection.With(values with { Nodes = ToInside(values.Nodes, terms) }, keys: null);
        }

        if (selection.Keys is { } keys)
        {
            // A key keeps its position, so another source's blank node becomes a term that matches nothing.
            var nothing = terms.Intern(Pt.Named("nothing"));
            var rows = keys.Rows.Select(row =>
                Array.ConvertAll(row, id => Blanks.ToInside(id, terms) ?? nothing)
            );
            return selection.With(values: null, keys with { Rows = [.. rows] });
        }

        return selection;
    }

    private int[] ToOutside(IEnumerable<int> ids, TermTable terms) =>
        [.. ids.Select(id => Blanks.ToOutside(id, terms))];

    private Link[][] ToOutside(Link[][] links, TermTable terms)
    {
        if (!terms.HasBlanks)
        {
            return links;
        }

        return Array.ConvertAll(links, own =>
            Array.ConvertAll(own, link => link with { Node = Blanks.ToOutside(link.Node, terms) })
        );
    }
}
