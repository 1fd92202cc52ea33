namespace Portolan.Graphs;

/// <summary>Reads all the links along a step, for a walk that has no node to start from, or too many rings to ask for one by one.</summary>
/// <remarks>The step is a named one, or a wildcard that skips nothing.</remarks>
internal static class WholeStep
{
    /// <summary>Every triple with a blank node. A source answers this very object from one reply for a whole request.</summary>
    public static Selection BlankTriples { get; } =
        new(["s", "p", "o"], "?s ?p ?o FILTER(isBlank(?s) || isBlank(?o))");

    /// <summary>Whether Portolan can give a blank node of this engine the same label in every reply.</summary>
    public static bool KeepsBlankLabels(this Engine engine) =>
        engine is Engine.Virtuoso or Engine.Jena or Engine.Local;

    public static bool CanFetch(Step step) =>
        step.Reach == Reach.All
        && step.Skipped.Count == 0
        && step.Predicates.All(iri => TermSyntax.IsWritableIri(iri));

    /// <summary>The links of every node that has some.</summary>
    public static async Task<Expansion> FetchAsync(GraphView view, Step step)
    {
        if (await view.Source.LookAheadAsync(view.Visit, [], new WholeStepPlan(step)) is [var held])
        {
            return held;
        }

        var triples = await Task.WhenAll(PredicatesOf(step).Select(predicate => FetchAsync(view, predicate)));
        var isOutward = step.Direction == Direction.Out;
        var links = triples
            .SelectMany(own => own)
            .GroupBy(
                triple => isOutward ? triple.Subject : triple.Target,
                triple => new Link(triple.Predicate, isOutward ? triple.Target : triple.Subject)
            )
            .ToList();
        return new Expansion(
            step,
            links.ConvertAll(node => node.Key),
            links.ConvertAll(node => node.ToArray())
        );
    }

    /// <summary>Whether the step has at most so many links. The endpoint counts no further.</summary>
    public static async Task<bool> HasAtMostAsync(GraphView view, Step step, long most)
    {
        var counts = await Task.WhenAll(
            PredicatesOf(step).Select(predicate => CountAsync(view, Pattern(predicate), most + 1))
        );
        return counts.Sum() <= most;
    }

    /// <summary>Some of the IRIs that have a link along the step.</summary>
    public static async Task<IReadOnlyCollection<int>> SampleOriginsAsync(GraphView view, Step step, int size)
    {
        var origin = step.Direction == Direction.Out ? "s" : "o";
        var samples = await Task.WhenAll(
            PredicatesOf(step)
                .Select(predicate =>
                    view.SelectAsync(
                        new Selection(
                            [origin],
                            $"{{ SELECT ?{origin} WHERE {{ {Pattern(predicate)} }} LIMIT {size} }}"
                        )
                    )
                )
        );
        return
        [
            .. samples
                .SelectMany(rows => rows, (_, row) => row[0])
                .Where(node => view.Terms[node].IsIri)
                .Distinct(),
        ];
    }

    /// <summary>The step's predicates, or null for any.</summary>
    private static IEnumerable<string?> PredicatesOf(Step step) =>
        step.IsWildcard ? [null] : step.Predicates.AsEnumerable<string?>();

    private static string Pattern(string? predicate) =>
        predicate is null ? "?s ?p ?o" : $"?s <{predicate}> ?o";

    private static async Task<long> CountAsync(GraphView view, string pattern, long most)
    {
        var counted =
            $"{{ SELECT (COUNT(*) AS ?n) WHERE {{ {{ SELECT ?s WHERE {{ {pattern} }} LIMIT {most} }} }} }}";

        // Several sources give a row each.
        var rows = await view.SelectAsync(new Selection(["n"], counted));
        return rows.Count == 0 ? most : rows.Sum(row => view.Terms.NumberAt(row[0]));
    }

    private static async Task<IEnumerable<Triple>> FetchAsync(GraphView view, string? predicate)
    {
        var pattern = Pattern(predicate);
        string[] columns = predicate is null ? ["s", "o", "p"] : ["s", "o"];
        int? only = predicate is null ? null : view.Terms.InternIri(predicate);
        var engine = await view.IdentifyAsync();
        if (engine.KeepsBlankLabels())
        {
            return TriplesOf(
                await view.SelectAsync(new Selection(columns, pattern) { RowsDiffer = engine == Engine.Jena })
            );
        }

        var named = TriplesOf(
            await view.SelectAsync(new Selection(columns, $"{pattern} FILTER(!isBlank(?s) && !isBlank(?o))"))
        );
        if (await CountAsync(view, $"{pattern} FILTER(isBlank(?s) || isBlank(?o))", most: 1) == 0)
        {
            return named;
        }

        var withBlanks = (await view.SelectAsync(BlankTriples)).Select(row => new Triple(
            row[0],
            row[1],
            row[2]
        ));
        return named.Concat(withBlanks.Where(triple => only is null || triple.Predicate == only));

        IEnumerable<Triple> TriplesOf(IReadOnlyList<int[]> rows) =>
            rows.Select(row => new Triple(row[0], only ?? row[2], row[1]));
    }
}
