using Portolan.Exploration.Labels;
using Portolan.Graphs;
using Portolan.Graphs.Catalog;
using Portolan.Graphs.Federation;
using Portolan.Sparql;

namespace Portolan.Exploration.Names;

/// <summary>The predicates and classes that a store uses.</summary>
internal static class StoreVocabulary
{
    private const int MostListed = 20_000;
    private const int MostChecked = 50;

    /// <returns>Null if the source cannot list them in time, or has too many.</returns>
    public static async Task<IReadOnlyList<Term>?> ListAsync(GraphView graph, TermRole role)
    {
        if (graph.IsComposite())
        {
            var lists = await graph.AskEachSourceAsync(source => ListAsync(source, role));
            return lists.Contains(null) ? null : [.. lists.SelectMany(list => list!).Distinct()];
        }

        if (
            await graph.FindCatalogAsync(CatalogUse.Answering) is
            { Statistics: { ListsEverything: true } known }
        )
        {
            IEnumerable<string> iris = role == TermRole.Class ? known.Classes.Keys : known.Predicates.Keys;
            return [.. iris.Select(Term.Iri)];
        }

        if (ListInMemory(graph, role) is { } all)
        {
            return [.. all.Where(term => term.IsIri).Distinct()];
        }

        if (await graph.IdentifyAsync() == Engine.LinkedData)
        {
            return null;
        }

        var query = $"SELECT DISTINCT ?t WHERE {{ {Use(role, "?t")} }} LIMIT {MostListed}";
        var rows = await graph.TryAsync(share: 0.25, hurried => hurried.SelectInUserDataAsync(["t"], query));
        if (rows is null || rows.Count >= MostListed)
        {
            return null;
        }

        return
        [
            .. rows.Where(row => row[0] >= 0).Select(row => graph.Terms[row[0]]).Where(term => term.IsIri),
        ];
    }

    /// <summary>Those of the first few terms that no triple has in this role. It costs one cheap query.</summary>
    public static async Task<List<Term>> UnusedAsync(GraphView graph, IEnumerable<Term> terms, TermRole role)
    {
        List<Term> asked = [.. terms.Distinct().Where(SparqlText.IsConstant).Take(MostChecked)];
        if (asked.Count == 0 || await graph.IdentifyAsync() == Engine.LinkedData)
        {
            return [];
        }

        if (ListInMemory(graph, role) is { } all)
        {
            return Missing(asked, all);
        }

        var branches = asked.Select(
            (term, number) =>
                $"{{ {{ SELECT ?s WHERE {{ {Use(role, SparqlText.Constant(term))} }} LIMIT 1 }} BIND({number} AS ?n) }}"
        );
        var rows = await graph.SelectAsync(new Selection(["n", "s"], string.Join(" UNION ", branches)));
        return Missing(
            asked,
            rows.Where(row => row[1] >= 0).Select(row => asked[(int)graph.Terms.NumberAt(row[0])])
        );
    }

    private static List<Term> Missing(List<Term> asked, IEnumerable<Term> used)
    {
        var missing = asked.ToHashSet();
        foreach (var term in used.TakeWhile(_ => missing.Count > 0))
        {
            missing.Remove(term);
        }

        return asked.FindAll(missing.Contains);
    }

    private static string Use(TermRole role, string term) =>
        role == TermRole.Class ? $"?s a {term}" : $"?s {term} ?o";

    private static IEnumerable<Term>? ListInMemory(GraphView graph, TermRole role)
    {
        if (role == TermRole.Class)
        {
            var typings = graph.Source.Scan(graph.Visit, Step.Named(Direction.Out, Rdf.Type.Value));
            return typings?.Select(triple => triple.Target);
        }

        return graph
            .Source.Scan(graph.Visit, Step.Any(Direction.Out, Reach.All))
            ?.Select(triple => triple.Predicate);
    }
}
