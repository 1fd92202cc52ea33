namespace Portolan.Graphs.Federation;

/// <summary>
/// A source made of others. It has no catalogue, text index or dialect of its own, and an aggregate that is selected from it
/// gives a row for each part, so work that needs one of those asks each part by itself.
/// </summary>
internal interface ICompositeSource
{
    /// <returns>The outcomes, less those of the parts that a partial answer does without.</returns>
    Task<IReadOnlyList<T>> AskEachAsync<T>(Visit visit, Func<IGraphSource, Visit, Task<T>> ask);

    /// <summary>The distinct rows of all the parts. It remembers where each edge came from.</summary>
    Task<List<int[]>> FindEdgesAsync(Visit visit, EdgeQuery query);
}

internal static class CompositeAccess
{
    public static bool IsComposite(this GraphView graph) => graph.Source is ICompositeSource;

    /// <summary>Does the work on each part of the view's source, side by side. A plain source is its own one part.</summary>
    public static Task<IReadOnlyList<T>> AskEachSourceAsync<T>(
        this GraphView graph,
        Func<GraphView, Task<T>> work
    ) => graph.Source.AskEachAsync(graph.Visit, (part, visit) => work(
                new GraphView(part, visit)
                {
                    Excluded = graph.Excluded,
                    Schema = graph.Schema,
                    Ontology = graph.Ontology,
                }
            ));

    /// <inheritdoc cref="ICompositeSource.AskEachAsync"/>
    public static async Task<IReadOnlyList<T>> AskEachAsync<T>(
        this IGraphSource source,
        Visit visit,
        Func<IGraphSource, Visit, Task<T>> ask
    )
    {
        if (source is ICompositeSource composite)
        {
            return await composite.AskEachAsync(visit, ask);
        }

        return [await ask(source, visit)];
    }

    /// <summary>What each term is called in the view. That is the term itself, unless <c>owl:sameAs</c> has merged it.</summary>
    public static async Task<Func<Term, Term>> FindRepresentativesAsync(
        this GraphView graph,
        IEnumerable<Term> terms
    )
    {
        if (graph.Source is not SameAsSource { Clusters: var clusters })
        {
            return term => term;
        }

        await clusters.ResolveAsync(graph.Visit, terms.Select(graph.Terms.Intern));
        return term => graph.Terms[clusters.RepresentativeOf(graph.Terms.Intern(term))];
    }
}
