namespace Portolan.Exploration.Facets.Extents;

/// <summary>The SPARQL that leads from the instances of a query along a chain of properties.</summary>
internal sealed class ChainPattern(FacetScope scope, NormalForm form, IReadOnlyList<ComplexProperty> chain)
{
    public const string CountOfInstances = $"COUNT(DISTINCT ?{NormalForm.Focus})";

    private readonly SparqlTranslation _translation = new(scope);

    /// <summary>The variable at the end of the chain.</summary>
    public string End => NodeAt(chain.Count);

    public TripleWriter Triples => _translation.Triples;

    /// <summary>Binds the instances and the ends that they lead to.</summary>
    /// <param name="further">A pattern about <see cref="End"/>. If the chain is empty, one that binds it, or none.</param>
    public string Where(string further = "")
    {
        var steps = chain.Select(StepAt).Append(further).Where(step => step.Length > 0).ToList();

        // The steps find the nodes of a query that only rules some out, so all the nodes need not be listed first.
        if (steps.Count > 0 && NegationsIfAllElseMatches() is { } negations)
        {
            var filters = negations.Select(_translation.Filter);
            return string.Join(' ', steps.Concat(filters)) + Triples.NotExcluded(NormalForm.Focus);
        }

        return string.Join(' ', steps.Prepend($"{{ {_translation.Query(form)} }}"));
    }

    private static string NodeAt(int position) => position == 0 ? NormalForm.Focus : $"end{position}";

    /// <summary>The negations of a query such as <c>?</c> or <c>not a C</c>, and null for one that asks for anything more.</summary>
    private IEnumerable<NoneAtom>? NegationsIfAllElseMatches()
    {
        if (form.Branches is not [[NodeAtom { Variable: NormalForm.Focus }, .. var others]])
        {
            return null;
        }

        return others.All(atom => atom is NoneAtom) ? others.Cast<NoneAtom>() : null;
    }

    private string StepAt(ComplexProperty property, int position)
    {
        var next = NodeAt(position + 1);
        var isStart = position == 0 && NegationsIfAllElseMatches() is not null;
        var edge = Triples.Edge(new Slot(NodeAt(position)), property, new Slot(next), isStart);
        return edge + Triples.NotExcluded(next);
    }
}
