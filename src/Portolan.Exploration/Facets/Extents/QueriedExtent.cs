using Portolan.Exploration.Operations;
using Portolan.Graphs;
using Portolan.Sparql;

namespace Portolan.Exploration.Facets.Extents;

/// <summary>An extent that stays at the endpoint, which counts it in a few requests however large it is.</summary>
internal sealed class QueriedExtent(FacetScope scope, ComplexClass query) : IExtent
{
    private const string Focus = NormalForm.Focus;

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

        var literalsLast = _form.FocusMayBeLiteral
            ? $"ASC(isLiteral(?{Focus})) {QueryText.ByText(Focus)} "
            : "";
        var sorted =
            $"SELECT ?{Focus} WHERE {{ {{ {InstancesQuery} }} }} ORDER BY {literalsLast}ASC(isBlank(?{Focus})) ?{Focus}";
        var pageQuery = QueryText.Paged(scope, sorted, $"?{Focus}", page);
        return await PageOfAsync(await scope.SelectColumnAsync(Focus, pageQuery), pageQuery);
    }

    /// <summary>A page in the engine's own order, which it can give without reading the whole extent.</summary>
    public async Task<InstancePage> UnsortedPageAsync(Paging page)
    {
        if (page.Limit == 0)
        {
            return InstancePage.Empty;
        }

        var (nodes, pageQuery) = await ReadUnsortedAsync(page);
        return await PageOfAsync(nodes, pageQuery);
    }

    /// <summary>The first instances that the engine finds.</summary>
    public async Task<ListedExtent> ListAsync(int most)
    {
        var (nodes, _) = await ReadUnsortedAsync(new Paging(0, most));
        return new ListedExtent(scope, query, nodes);
    }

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

        return await new ValueQuery(scope, _form, chain).RunAsync(page, text);
    }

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

    private async Task<InstancePage> PageOfAsync(int[] nodes, string pageQuery)
    {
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
            $"{{ {pageQuery} }} {QueryText.OptionalLabel(scope, Focus)}"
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

    /// <returns>The nodes, and the query that gave them.</returns>
    private async Task<(int[] Nodes, string Query)> ReadUnsortedAsync(Paging page)
    {
        var slice = $" LIMIT {page.Limit} OFFSET {page.Offset}";
        if (query is not TopClass)
        {
            return await ReadAsync(InstancesQuery + slice);
        }

        // Virtuoso reads a union to its end whatever the limit, so that is sent only if the subjects do not fill the page.
        var subjects = await ReadAsync(Subjects() + slice);
        return subjects.Nodes.Length == page.Limit
            ? subjects
            : await ReadAsync(ResourcesThenLiterals() + slice);

        async Task<(int[] Nodes, string Query)> ReadAsync(string text) =>
            (await scope.SelectColumnAsync(Focus, text), text);
    }

    private string Subjects()
    {
        var isVisible = new TripleWriter(scope).NotExcluded(Focus, "p", "other");
        return $"SELECT DISTINCT ?{Focus} WHERE {{ ?{Focus} ?p ?other{isVisible} }}";
    }

    /// <summary>Every node. An engine that takes the branches of a union in turn gives the resources first.</summary>
    private string ResourcesThenLiterals()
    {
        var isVisible = new TripleWriter(scope).NotExcluded(Focus, "p", "other");
        return $"SELECT DISTINCT ?{Focus} WHERE {{ {{ ?{Focus} ?p ?other{isVisible} }} "
            + $"UNION {{ ?other ?p ?{Focus} FILTER(!isLiteral(?{Focus})){isVisible} }} "
            + $"UNION {{ ?other ?p ?{Focus} FILTER(isLiteral(?{Focus})){isVisible} }} }}";
    }
}
