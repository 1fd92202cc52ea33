using Portolan.Graphs;
using Portolan.Sparql;

namespace Portolan.Exploration.Facets.Extents;

/// <summary>
/// Writes the triple patterns of one query, with subclasses and subproperties spelled out, and each constant in such a way
/// that the engine finds exactly that term.
/// </summary>
internal sealed class TripleWriter(FacetScope scope)
{
    /// <summary>An IRI that is in no triple. It stands for whatever the request excludes.</summary>
    public const string Nothing = $"<{Pt.Namespace}nothing>";

    private int _freshVariables;

    /// <param name="isStart">Whether nothing before the pattern binds one of its ends.</param>
    public string Edge(Slot from, ComplexProperty property, Slot to, bool isStart)
    {
        if (property.IsClosure)
        {
            return Triple(Match(from), new TermMatch(ClosurePath(property)), Match(to));
        }

        var predicates = scope.Hierarchy.Properties.Below(property.Iri);

        // Without a constant predicate, Virtuoso takes 1 for true, or fails the query.
        if (scope.Engine == Engine.Virtuoso && predicates.Length > 1 && (from.IsLiteral || to.IsLiteral))
        {
            var steps = predicates.Select(iri => Step(from, MatchAny([iri]), property.Orientation, to));
            return string.Join(" UNION ", steps.Select(step => $"{{ {step} }}"));
        }

        return Step(from, MatchAny(predicates, isStart), property.Orientation, to);
    }

    /// <summary>A triple of any predicate between the two, in either direction.</summary>
    public string AnyEdge(Slot from, Slot to) =>
        Step(from, new TermMatch(FreshVariable()), Orientation.Both, to);

    /// <param name="isStart">Whether nothing before the pattern binds the node.</param>
    public string Type(Slot node, string iri, bool isStart)
    {
        var verb = scope.Excludes(Rdf.Type) ? Nothing : "a";
        return Triple(
            Match(node),
            new TermMatch(verb),
            MatchAny(scope.Hierarchy.Classes.Below(iri), isStart)
        );
    }

    /// <summary>Binds the variable to every subject and object.</summary>
    public string AnyNode(string variable)
    {
        var node = "?" + variable;
        var asSubject = $"{node} ?p ?o{NotExcluded(variable, "p", "o")}";
        var asObject = $"?s ?p {node}{NotExcluded(variable, "p", "s")}";
        return $"{{ {asSubject} }} UNION {{ {asObject} }}";
    }

    /// <summary>The filters, each after a space, that keep the variables off the IRIs that the request excludes.</summary>
    public string NotExcluded(params IEnumerable<string> variables)
    {
        var filters =
            from variable in variables
            from prefix in scope.Graph.Excluded
            select $" FILTER(!isIRI(?{variable}) || !STRSTARTS(STR(?{variable}), {SparqlText.Quote(prefix)}))";
        return string.Concat(filters);
    }

    /// <summary>Matches any one of the IRIs.</summary>
    /// <param name="isStart">Whether the engine should look the IRIs up, and not only check what it has found.</param>
    public TermMatch MatchAny(IReadOnlyList<string> iris, bool isStart = false)
    {
        if (iris is [var only])
        {
            return Match(Slot.Of(Term.Iri(only)));
        }

        var variable = FreshVariable();
        var terms = iris.Select(Term.Iri).ToList();
        if (!terms.TrueForAll(TermMatch.SurvivesParsing))
        {
            var conditions = terms.Select(term => $"({TermMatch.Condition(variable, term, scope.Engine)})");
            return new(variable, $"FILTER({string.Join(" || ", conditions)})");
        }

        // Blazegraph would scan the store for a filter. Other engines turn it into lookups.
        var constants = terms.Select(SparqlText.Constant);
        if (isStart && scope.Engine == Engine.Blazegraph)
        {
            return new(variable, $"VALUES {variable} {{ {string.Join(' ', constants)} }}");
        }

        return new(variable, $"FILTER({variable} IN ({string.Join(", ", constants)}))");
    }

    /// <summary>A clause that binds goes before the triple, and a filter after it.</summary>
    private static string Triple(params TermMatch[] parts)
    {
        var clauses = parts
            .Select(part => part.Clause)
            .Where(clause => clause.Length > 0)
            .ToLookup(clause => clause.StartsWith("FILTER", StringComparison.Ordinal));
        return string.Join(
            ' ',
            [.. clauses[false], .. parts.Select(part => part.Text), ".", .. clauses[true]]
        );
    }

    private string Step(Slot from, TermMatch predicate, Orientation orientation, Slot to)
    {
        var forward = Triple(MatchSubject(from), predicate, Match(to));
        var backward = Triple(MatchSubject(to), predicate, Match(from));
        return orientation switch
        {
            Orientation.Forward => forward,
            Orientation.Backward => backward,
            _ when from.IsLiteral => backward,
            _ when to.IsLiteral => forward,
            _ => $"{{ {forward} }} UNION {{ {backward} }}",
        };
    }

    /// <summary>A literal is the subject of nothing, and some engines refuse one there.</summary>
    private TermMatch MatchSubject(Slot slot) => slot.IsLiteral ? new TermMatch(Nothing) : Match(slot);

    private TermMatch Match(Slot slot)
    {
        if (slot.Variable is { } name)
        {
            return new TermMatch("?" + name);
        }

        if (scope.Excludes(slot.Constant))
        {
            return new TermMatch(Nothing);
        }

        return TermMatch.Of(slot.Constant, scope.Engine, FreshVariable());
    }

    private string ClosurePath(ComplexProperty property)
    {
        var steps =
            from direction in property.Directions
            from iri in scope.Hierarchy.Properties.Below(property.Iri)
            select (direction == Direction.In ? "^" : "") + Term.Iri(iri);
        var modifier = property switch
        {
            { Transitive: false } => '?',
            { Optional: true } => '*',
            _ => '+',
        };
        return $"({string.Join('|', steps)}){modifier}";
    }

    private string FreshVariable() => $"?t{++_freshVariables}";
}
