using Portolan.Exploration.Operations;
using Portolan.Graphs;
using Portolan.Sparql;

namespace Portolan.Exploration.Facets.Extents;

/// <summary>An extent that stays at the endpoint, which counts it in a few requests however large it is.</summary>
internal sealed class QueriedExtent(FacetScope scope, ComplexClass query) : IExtent
{
    private const string Focus = NormalForm.Focus;

    // Virtuoso refuses to sort more rows than this for an OFFSET, unless the order is a subquery's.
    private const int VirtuosoSortedRows = 10_000;

    private readonly NormalForm _form = scope.Normalise(query);

    private string InstancesQuery => new SparqlTranslation(scope).Query(_form);

    /// <summary>Whether the engine is known to answer this exactly.</summary>
    public static bool Suits(FacetScope scope, NormalForm form) =>
        scope.Engine.CountsItself()
        && form.Branches.SelectMany(branch => branch.OfType<SameAtom>())
            .All(same => CanBind(scope, same.Right))
        && form.AllAtoms.OfType<EdgeAtom>().All(edge => CanFollow(scope, edge));

    public async Task<InstancePage> PageAsync(Paging page)
    {
        if (page.Limit == 0)
        {
            return InstancePage.Empty;
        }

        var literalsLast = _form.FocusMayBeLiteral ? $"ASC(isLiteral(?{Focus})) {ByText(Focus)} " : "";
        var sorted =
            $"SELECT ?{Focus} WHERE {{ {{ {InstancesQuery} }} }} ORDER BY {literalsLast}ASC(isBlank(?{Focus})) ?{Focus}";
        return await ReadPageAsync(Paged(sorted, $"?{Focus}", page));
    }

    /// <summary>A page in the engine's own order, which it can give without reading the whole extent.</summary>
    public async Task<InstancePage> UnsortedPageAsync(Paging page) =>
        page.Limit == 0 ? InstancePage.Empty : await ReadPageAsync(Unsorted(page));

    /// <summary>The first instances that the engine finds.</summary>
    public async Task<ListedExtent> ListAsync(int most) =>
        new(scope, query, await scope.SelectColumnAsync(Focus, Unsorted(new Paging(0, most))));

    public async Task<Tally> TallyAsync(
        IReadOnlyList<ComplexProperty> chain,
        IReadOnlyList<ComplexClass> probes
    )
    {
        var probeForms = probes.Select(probe => scope.Normalise(query, probe)).ToList();
        if (HasClosure(chain) || !probeForms.TrueForAll(form => Suits(scope, form)))
        {
            var listed = await ListAllAsync();
            return await listed.TallyAsync(chain, probes);
        }

        return await new TallyQuery(scope, _form, chain).RunAsync(probeForms);
    }

    public async Task<List<ValueCount>> ValuesAsync(
        IReadOnlyList<ComplexProperty> chain,
        Paging page,
        string? text
    )
    {
        if (HasClosure(chain))
        {
            var listed = await ListAllAsync();
            return await listed.ValuesAsync(chain, page, text);
        }

        var sorted =
            $"SELECT ?value ?n WHERE {{ {CountsByValue(chain, text)} }} ORDER BY DESC(?n) {ByText("value")} ?value";
        var rows = await scope.SelectAsync(["value", "n"], Paged(sorted, "?value ?n", page));
        return
        [
            .. rows.Where(row => row[0] != IGraphSource.Unbound)
                .Select(row => new ValueCount(row[0], scope.Terms.NumberAt(row[1])))
                .OrderByDescending(each => each.Count)
                .ThenBy(each => scope.Terms[each.Value].Id, StringComparer.Ordinal),
        ];
    }

    /// <summary>A sort key for literals. By value they have no total order, and sorting them so can crash Oxigraph.</summary>
    private static string ByText(string variable) =>
        $"ASC(IF(isLiteral(?{variable}), STR(?{variable}), \"\"))";

    private static bool HasClosure(IReadOnlyList<ComplexProperty> chain) =>
        chain.Any(property => property.IsClosure);

    /// <summary>Whether BIND gives a term that the engine then finds in the data.</summary>
    private static bool CanBind(FacetScope scope, Slot slot) =>
        !slot.IsConstant
        || (
            TermMatch.SurvivesParsing(slot.Constant) && !(slot.IsLiteral && scope.Engine.HasInexactLiterals())
        );

    /// <summary>A path cannot be kept off excluded nodes, and takes only constants for its predicates.</summary>
    private static bool CanFollow(FacetScope scope, EdgeAtom edge)
    {
        if (!edge.Property.IsClosure)
        {
            return true;
        }

        var predicates = scope.Hierarchy.Properties.Below(edge.Property.Iri).Select(Term.Iri);
        var ends = edge.Slots.Where(slot => slot.IsConstant).Select(slot => slot.Constant);
        return scope.Engine.HasExactClosures()
            && scope.Graph.Excluded.Count == 0
            && predicates.Concat(ends).All(TermMatch.SurvivesParsing);
    }

    private async Task<ListedExtent> ListAllAsync()
    {
        var instances = await scope.SelectColumnAsync(Focus, InstancesQuery);
        if (HasUnreachableBlanks(instances))
        {
            return await ListedExtent.WalkAsync(scope, query);
        }

        return new ListedExtent(scope, query, instances);
    }

    private bool HasUnreachableBlanks(int[] nodes) =>
        !scope.Engine.FindsBlankNodes() && nodes.Any(node => scope.Terms[node].IsBlank);

    private async Task<InstancePage> ReadPageAsync(string pageQuery)
    {
        var nodes = await scope.SelectColumnAsync(Focus, pageQuery);
        if (HasUnreachableBlanks(nodes))
        {
            return await ReadWithBlankLabelsAsync(pageQuery);
        }

        return new InstancePage([.. InstancePage.Sort(nodes, scope.Terms)]);
    }

    /// <summary>Reads the page again, with the labels of its blank nodes in the same reply.</summary>
    private async Task<InstancePage> ReadWithBlankLabelsAsync(string pageQuery)
    {
        var rows = await scope.SelectAsync(
            [Focus, "names", "name"],
            $"{{ {pageQuery} }} {OptionalLabel(Focus)}"
        );
        int[] predicates = [.. scope.LabelIris.Select(iri => scope.Terms.InternIri(iri))];
        var links = rows.Where(row => row[2] != IGraphSource.Unbound && scope.Terms[row[0]].IsBlank)
            .GroupBy(row => row[0], row => new Link(row[1], row[2]));
        var labels = new Dictionary<int, Term>();
        foreach (var ofNode in links)
        {
            if (LabelLookup.Best(ofNode, predicates, scope.Terms, scope.Languages) is { } label)
            {
                labels[ofNode.Key] = label;
            }
        }

        var nodes = InstancePage.Sort(rows.Select(row => row[0]), scope.Terms);
        return new InstancePage([.. nodes]) { BlankLabels = labels };
    }

    private string OptionalLabel(string variable) =>
        $"OPTIONAL {{ ?{variable} ?names ?name FILTER(?names IN ({string.Join(", ", scope.LabelIris.Select(SparqlText.Iri))})) }}";

    /// <summary>Binds <c>?value</c> to each end of the chain, and <c>?n</c> to the number of its instances.</summary>
    private string CountsByValue(IReadOnlyList<ComplexProperty> chain, string? text)
    {
        var path = new ChainPattern(scope, _form, chain);
        var end = path.End;
        var pattern = $"{path.Where()} FILTER(!isBlank(?{end}))";
        if (text is not null)
        {
            var wanted = SparqlText.Quote(text.ToLowerInvariant());
            pattern +=
                $" {OptionalLabel(end)} FILTER(CONTAINS(LCASE(STR(?{end})), {wanted}) || CONTAINS(LCASE(STR(?name)), {wanted}))";
        }

        var mayHaveTwoSpellings =
            scope.Engine.HasInexactLiterals() && chain[^1].Orientation != Orientation.Backward;
        if (!mayHaveTwoSpellings)
        {
            return Grouped($"?{end}", pattern);
        }

        // Virtuoso drops the datatypes and languages of what passes through IF, so strings are counted apart.
        var isString = $"IF({ChainPattern.IsString(end)}, 1, 0)";
        var strings = Grouped($"STR(?{end})", $"{pattern} FILTER({isString} = 1)");
        var others = Grouped($"?{end}", $"{pattern} FILTER({isString} = 0)");
        return $"{strings} UNION {others}";

        string Grouped(string value, string where)
        {
            var bound = GroupedPattern.Of($"{where} BIND({value} AS ?value)", scope.Engine);
            return $"{{ SELECT ?value ({path.Count()} AS ?n) WHERE {{ {bound} }} GROUP BY ?value }}";
        }
    }

    private string Unsorted(Paging page)
    {
        var instances = query is TopClass ? ResourcesThenLiterals() : InstancesQuery;
        return $"{instances} LIMIT {page.Limit} OFFSET {page.Offset}";
    }

    /// <summary>Every node. An engine that takes the branches of a union in turn gives the resources first.</summary>
    private string ResourcesThenLiterals()
    {
        var isVisible = new TripleWriter(scope).NotExcluded(Focus, "p", "other");
        return $"SELECT DISTINCT ?{Focus} WHERE {{ {{ ?{Focus} ?p ?other{isVisible} }} "
            + $"UNION {{ ?other ?p ?{Focus} FILTER(!isLiteral(?{Focus})){isVisible} }} "
            + $"UNION {{ ?other ?p ?{Focus} FILTER(isLiteral(?{Focus})){isVisible} }} }}";
    }

    private string Paged(string sorted, string columns, Paging page)
    {
        var needsSubquery =
            scope.Engine == Engine.Virtuoso && (long)page.Offset + page.Limit > VirtuosoSortedRows;
        var rows = needsSubquery ? $"SELECT {columns} WHERE {{ {{ {sorted} }} }}" : sorted;
        return $"{rows} LIMIT {page.Limit} OFFSET {page.Offset}";
    }
}
