using Portolan.Exploration.Operations;
using Portolan.Graphs;
using Portolan.Sparql;

namespace Portolan.Exploration.Facets.Extents;

/// <summary>An extent that stays at the endpoint, which counts it in a few requests however large it is.</summary>
internal sealed class QueriedExtent(FacetScope scope, ComplexClass query, Engine engine) : IExtent
{
    private const int MostPairs = 1500;

    private readonly NormalForm _form = scope.Normalise(query);

    private GraphView Graph => scope.Graph;

    /// <summary>Whether the engine is known to answer this exactly.</summary>
    public static bool Suits(Engine engine, NormalForm form) =>
        engine switch
        {
            Engine.Local or Engine.LinkedData => false,
            Engine.Jena or Engine.Oxigraph => true,
            _ => !form.AllAtoms.OfType<EdgeAtom>().Any(edge => edge.Property.IsClosure),
        };

    public Task<ListedExtent> ListAsync() => ListAsync("");

    public Task<ListedExtent> SampleAsync() => ListAsync($" LIMIT {scope.Settings.Sample}");

    public async Task<int[]> PageAsync(Paging page) =>
        page.Limit == 0
            ? []
            :
            [
                .. ListedExtent.Ordered(
                    (
                        await SelectAsync(
                            ["x"],
                            Paged($"SELECT ?x WHERE {{ {{ {Sparql(_form)} }} }} ORDER BY ?x", "?x", page)
                        )
                    ).Select(row => row[0]),
                    Graph.Terms
                ),
            ];

    public async Task<Tally> TallyAsync(
        IReadOnlyList<ComplexProperty> chain,
        IReadOnlyList<ComplexClass> probes
    )
    {
        var forms = probes.Select(probe => scope.Normalise(query, probe)).ToList();
        if (chain.Any(property => property.IsClosure) || !forms.TrueForAll(form => Suits(engine, form)))
        {
            return await (await ListAsync()).TallyAsync(chain, probes);
        }

        var (start, end) = Chain(chain);
        (string Key, Func<string, string> Pattern, Taxonomy Taxonomy)[] kinds =
        [
            ("class", key => $"{start} {end} a {key} .", scope.Hierarchy.Classes),
            ("out", key => $"{start} {end} {key} ?value .", scope.Hierarchy.Properties),
            ("in", key => $"{start} ?value {key} {end} .", scope.Hierarchy.Properties),
        ];
        string[] totals =
        [
            start is "" ? $"{{ {Sparql(_form)} }}" : start,
            .. forms.Select(form => $"{{ {Sparql(form)} }}"),
        ];
        var rows = await SelectAsync(
            [.. kinds.Select(kind => kind.Key), "n", .. totals.Select((_, i) => $"n{i}")],
            Union([
                .. kinds.Select(kind => Counting(kind.Key, kind.Pattern("?" + kind.Key))),
                .. totals.Select(
                    (pattern, i) => $"SELECT (COUNT(DISTINCT ?x) AS ?n{i}) WHERE {{ {pattern} }}"
                ),
            ])
        );
        var counts = kinds.Select((_, column) => Counts(rows, column)).ToList();

        // An instance of two subclasses counts once for their superclass, so where there are several the endpoint counts again.
        var pairs = new List<(int Kind, string Narrow, string Broad)[]>();
        foreach (var (kind, direct) in counts.Index())
        {
            var below = direct
                .Keys.Order(StringComparer.Ordinal)
                .SelectMany(kinds[kind].Taxonomy.Above, (narrow, broad) => (kind, narrow, broad))
                .GroupBy(pair => pair.broad)
                .ToList();
            pairs.AddRange(below.Where(group => group.Count() > 1).Select(group => group.ToArray()));
            below
                .FindAll(group => group.Count() == 1)
                .ForEach(group => direct[group.Key] = direct[group.First().narrow]);
        }

        var sent = 0;
        foreach (var lot in pairs.GroupBy(group => (sent += group.Length) / MostPairs).ToList())
        {
            var rolled = await SelectAsync(
                [.. kinds.Select(kind => kind.Key), "n"],
                Union(
                    lot.SelectMany(group => group)
                        .GroupBy(pair => pair.Kind)
                        .Select(own =>
                            Counting(
                                kinds[own.Key].Key,
                                $"{kinds[own.Key].Pattern("?narrow")} VALUES (?narrow ?{kinds[own.Key].Key}) {{ "
                                    + $"{string.Join(' ', own.Select(pair => Row(pair.Narrow, pair.Broad)))} }}"
                            )
                        )
                )
            );
            foreach (
                var (column, (iri, count)) in counts.SelectMany(
                    (_, column) => Counts(rolled, column).Select(count => (column, count))
                )
            )
            {
                counts[column][iri] = count;
            }
        }

        long[] numbers =
        [
            .. totals.Select(
                (_, i) => rows.Select(row => Graph.Terms.NumberAt(row[4 + i])).DefaultIfEmpty().Max()
            ),
        ];
        return new Tally(numbers[0], counts[0], counts[1], counts[2], numbers[1..]);
    }

    public async Task<List<(int Value, long Count)>> ValuesAsync(
        IReadOnlyList<ComplexProperty> chain,
        Paging page,
        string? text
    )
    {
        if (chain.Any(property => property.IsClosure))
        {
            return await (await ListAsync()).ValuesAsync(chain, page, text);
        }

        var (start, end) = Chain(chain);
        var filter =
            text is null || SparqlText.Quote(text.ToLowerInvariant()) is not { } wanted
                ? ""
                : $"OPTIONAL {{ {end} ?names ?name FILTER(?names IN ({string.Join(", ", scope.LabelIris.Select(SparqlText.Iri))})) }} "
                    + $"FILTER(CONTAINS(LCASE(STR({end})), {wanted}) || CONTAINS(LCASE(STR(?name)), {wanted}))";
        var pattern = GroupedPattern.Of($"{start} FILTER(!isBlank({end})) {filter}", engine);
        var counted =
            $"SELECT {end} ?n WHERE {{ {{ {Counting(end[1..], pattern)} }} }} ORDER BY DESC(?n) {end}";
        var rows = await SelectAsync([end[1..], "n"], Paged(counted, $"{end} ?n", page));
        return
        [
            .. rows.Where(row => row[0] >= 0)
                .Select(row => (Value: row[0], Count: Graph.Terms.NumberAt(row[1])))
                .OrderByDescending(each => each.Count)
                .ThenBy(each => Graph.Terms[each.Value].Id, StringComparer.Ordinal),
        ];
    }

    private static string Row(string narrow, string broad) =>
        $"({SparqlText.Iri(narrow)} {SparqlText.Iri(broad)})";

    private static string Union(IEnumerable<string> selects) =>
        string.Join("\nUNION ", selects.Select(select => $"{{ {select} }}"));

    private static string Counting(string key, string pattern) =>
        $"SELECT ?{key} (COUNT(DISTINCT ?x) AS ?n) WHERE {{ {pattern} }} GROUP BY ?{key}";

    private Dictionary<string, long> Counts(IReadOnlyList<int[]> rows, int column) =>
        rows.Where(row =>
                row[column] >= 0
                && SparqlText.IsConstant(Graph.Terms[row[column]])
                && Graph.Terms[row[column]].IsIri
            )
            .ToDictionary(row => Graph.Terms[row[column]].Value, row => Graph.Terms.NumberAt(row[3]));

    /// <summary>Virtuoso refuses an OFFSET past 10,000, unless the order is a subquery's.</summary>
    private string Paged(string ordered, string columns, Paging page) =>
        (
            engine == Engine.Virtuoso && (long)page.Offset + page.Limit > 10_000
                ? $"SELECT {columns} WHERE {{ {{ {ordered} }} }}"
                : ordered
        ) + $" LIMIT {page.Limit} OFFSET {page.Offset}";

    private string Sparql(NormalForm form) => new SparqlTranslation(scope.Hierarchy, engine).Query(form);

    /// <summary>
    /// The pattern from an instance to the chain's end. Everything is an instance of <c>?</c>, which needs none.
    /// </summary>
    private (string Pattern, string End) Chain(IReadOnlyList<ComplexProperty> chain)
    {
        var translation = new SparqlTranslation(scope.Hierarchy);
        var steps = chain.Select((property, i) => translation.Edge(Node(i), property, Node(i + 1)));
        return (
            string.Join(' ', query is TopClass ? steps : steps.Prepend($"{{ {Sparql(_form)} }}")),
            Node(chain.Count)
        );

        static string Node(int step) => step == 0 ? "?x" : $"?end{step}";
    }

    private async Task<ListedExtent> ListAsync(string limit) =>
        new(scope, query, [.. (await SelectAsync(["x"], Sparql(_form) + limit)).Select(row => row[0])]);

    private Task<IReadOnlyList<int[]>> SelectAsync(string[] variables, string pattern) =>
        Graph.SelectAsync(new Selection(variables, pattern));
}
