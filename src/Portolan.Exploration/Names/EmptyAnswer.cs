using Portolan.Exploration.Labels;
using Portolan.Exploration.Operations;
using Portolan.Exploration.Regions;
using Portolan.Exploration.Search;
using Portolan.Graphs;

namespace Portolan.Exploration.Names;

/// <summary>
/// Says why an answer is empty: a mistyped term, a skipped predicate or an empty graph. Each method gives null where it finds
/// no such cause, or the source cannot tell in time. An explanation never fails an answer.
/// </summary>
internal sealed class EmptyAnswer(GraphView graph, Arguments arguments)
{
    private const int MostNamed = 20;
    private const int MostSuggested = 3;

    private TermTable Terms => graph.Terms;

    /// <summary>A query may run an operation for each of a thousand rows, so there no name is looked for.</summary>
    private bool IsBrief => arguments.Settings.IsWithinQuery;

    /// <summary>Those of the sentences that there are, or null if there is none.</summary>
    public static string? Join(params string?[] sentences) =>
        sentences.Any(sentence => sentence is not null) ? string.Join(' ', sentences.OfType<string>()) : null;

    /// <summary>Names those of the nodes that are in no triple or are excluded, with the nearest that the data has.</summary>
    public async Task<string?> ExplainNodesAsync(IEnumerable<int> nodes)
    {
        int[] all = [.. nodes.Distinct()];
        if (all.Length == 0)
        {
            return null;
        }

        if (await TryAsync(0.25, hurried => Absence.AmongAsync(hurried, all)) is [_, ..] absent)
        {
            List<Term> terms = [.. absent.Select(node => Terms[node])];
            var advice = await ExplainEmptyGraphAsync() ?? await SuggestAsync(terms, TermRole.Node);
            return Join($"Not in the data: {List(terms)}.", advice);
        }

        return ExplainExcluded(all.Select(node => Terms[node]));
    }

    /// <summary>Names the predicates and classes of the expression that the data does not use, or what its wildcards skip.</summary>
    public async Task<string?> ExplainExpressionAsync(PathExpression path, IEnumerable<int> starts)
    {
        var terms = new ExpressionTerms(path);
        var unused = Join(
            await ExplainUnusedAsync(terms.Predicates, TermRole.Predicate),
            await ExplainUnusedAsync(terms.Classes, TermRole.Class)
        );
        if (unused is null && terms.HasWildcard)
        {
            return await ExplainSkippedAsync(starts);
        }

        return unused;
    }

    public async Task<string?> ExplainUnusedAsync(IReadOnlyList<Term> terms, TermRole role)
    {
        if (IsBrief || terms.Count == 0)
        {
            return null;
        }

        if (
            await TryAsync(0.1, hurried => StoreVocabulary.UnusedAsync(hurried, terms, role))
            is [_, ..] unused
        )
        {
            var lack =
                role == TermRole.Class ? "Nothing in the data has the type" : "No triple has the predicate";
            return Join($"{lack} {List(unused)}.", await SuggestAsync(unused, role));
        }

        return ExplainExcluded(terms);
    }

    /// <summary>Names the predicates at these nodes that wildcards do not follow.</summary>
    public async Task<string?> ExplainSkippedAsync(IEnumerable<int> nodes)
    {
        if (
            IsBrief
            || await TryAsync(0.1, hurried => SkippedLinks.AtAsync(hurried, nodes)) is not [_, ..] skipped
        )
        {
            return null;
        }

        var names = string.Join(", ", skipped.Select(Spell));
        if (skipped.TrueForAll(iri => OntologyLinks.SkippedPredicates.Contains(iri.Value)))
        {
            return $"Wildcards skipped {names}, which schema=true follows.";
        }

        return $"Wildcards skipped {names}. ontology=true follows subclasses and restrictions, "
            + "and schema=true every predicate of rdf:, rdfs: and owl:.";
    }

    public async Task<string?> ExplainSearchAsync(string? type) =>
        await ExplainEmptyGraphAsync()
        ?? await ExplainUnusedAsync(type is null ? [] : [Term.Iri(type)], TermRole.Class);

    public async Task<string?> ExplainEmptyGraphAsync() =>
        IsBrief ? null : await TryAsync(0.1, async hurried => (await EmptyGraph.ExplainAsync(hurried))!);

    private static string List(List<Term> terms)
    {
        var named = string.Join(", ", terms.Take(MostNamed));
        return terms.Count > MostNamed ? $"{named} and {terms.Count - MostNamed} more" : named;
    }

    private static string NameOf(Term term) => term.IsIri ? LocalNames.Words(term.Value) : term.Value;

    private static bool IsSearchable(string name) =>
        !string.IsNullOrWhiteSpace(name) && name.Length <= SearchOperation.LongestText;

    private string Spell(Term term) => arguments.Settings.Prefixes.Shorten(term.Value) ?? term.ToString();

    private string? ExplainExcluded(IEnumerable<Term> terms)
    {
        var excluded = terms.Where(term => graph.Excludes(Terms.Intern(term))).Distinct().ToList();
        return excluded.Count > 0 ? $"The parameter exclude drops {List(excluded)}." : null;
    }

    private async Task<string?> SuggestAsync(List<Term> terms, TermRole role)
    {
        if (IsBrief || await graph.IdentifyAsync() == Engine.LinkedData)
        {
            return null;
        }

        var nearest = await TryAsync(0.1, async hurried =>
        {
            var finder = new TermFinder(hurried, arguments);
            var found = new List<Term>();
            foreach (var name in terms.Select(NameOf).Where(IsSearchable).Take(MostSuggested))
            {
                var hits = await finder.RankAsync(await finder.FindAsync(name, role), MostSuggested);
                found.AddRange(hits.Select(hit => Terms[hit.Node]));
            }

            return found;
        });
        return nearest is [_, ..] ? $"Did you mean {string.Join(" or ", nearest.Distinct())}?" : null;
    }

    /// <summary>Gives up before the request's own time runs out, and when the source is busy or cannot answer exactly.</summary>
    private async Task<T?> TryAsync<T>(double share, Func<GraphView, Task<T>> work)
        where T : class
    {
        var shareLeft = 1 - (graph.Budget.Elapsed / graph.Budget.Limits.Timeout);
        if (shareLeft <= 0 || !graph.Budget.Complete || !arguments.Get(CommonParameters.Explain))
        {
            return null;
        }

        try
        {
            return await graph.TryAsync(Math.Min(share, shareLeft / 2), work);
        }
        catch (PortolanException)
        {
            return null;
        }
    }
}
