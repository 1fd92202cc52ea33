using Portolan.Graphs;

namespace Portolan.Sparql.Syntax;

/// <summary>An element of a group graph pattern.</summary>
internal abstract record Pattern(Excerpt Source)
{
    /// <summary>The variables that it can bind (SPARQL 1.1, 18.2.1), in the order of the text.</summary>
    public virtual IEnumerable<string> InScope => [];

    /// <summary>The variables that each of its solutions binds. It may bind others too.</summary>
    public virtual IEnumerable<string> Certain => [];

    /// <summary>Whether it is simply joined with what comes before it, so that it can change places with its like.</summary>
    public bool IsJoined => this is not (OptionalPattern or MinusPattern or BindPattern);
}

internal sealed record GroupGraph(
    Excerpt Source,
    IReadOnlyList<Pattern> Elements,
    IReadOnlyList<Constraint> Filters
) : Pattern(Source)
{
    public override IEnumerable<string> InScope => Elements.SelectMany(element => element.InScope).Distinct();

    public override IEnumerable<string> Certain => Elements.SelectMany(element => element.Certain).Distinct();

    /// <summary>Whether binding the variable before the group gives the solutions that joining afterwards would.</summary>
    public bool Admits(string variable)
    {
        foreach (var element in Elements.Where(element => element.Source.Variables.Contains(variable)))
        {
            if (!element.IsJoined || element.Certain.Contains(variable))
            {
                return element.IsJoined;
            }
        }

        return !Filters.Any(filter => filter.Source.Variables.Contains(variable));
    }
}

/// <summary>
/// Triple patterns. They are read only if Portolan itself matches them, so an endpoint's may hold vendor syntax.
/// </summary>
internal sealed record TriplesBlock(Excerpt Source) : Pattern(Source)
{
    public IReadOnlyList<TriplePattern> Triples
    {
        get => field ??= TriplesParser.Read(Source);
        init;
    }

    public override IEnumerable<string> InScope => Source.Variables.Distinct();

    public override IEnumerable<string> Certain => InScope;

    /// <summary>Whether two of its solutions can be equal, as through a blank node or a path with several ways.</summary>
    public bool MayRepeat =>
        Source.Tokens.Any(token =>
            token.Kind == TokenKind.BlankNode
            || (
                token.Kind == TokenKind.Symbol
                && Source.Query.Text[token.Start] is '[' or '(' or '/' or '|' or '!'
            )
        );
}

internal sealed record UnionPattern(Excerpt Source, IReadOnlyList<GroupGraph> Branches) : Pattern(Source)
{
    public override IEnumerable<string> InScope => Branches.SelectMany(branch => branch.InScope).Distinct();

    public override IEnumerable<string> Certain =>
        Branches
            .SelectMany(branch => branch.Certain)
            .CountBy(name => name)
            .Where(count => count.Value == Branches.Count)
            .Select(count => count.Key);
}

internal sealed record OptionalPattern(Excerpt Source, GroupGraph Inner) : Pattern(Source)
{
    public override IEnumerable<string> InScope => Inner.InScope;
}

internal sealed record MinusPattern(Excerpt Source, GroupGraph Inner) : Pattern(Source);

internal sealed record BindPattern(Excerpt Source, Constraint Value, string Variable) : Pattern(Source)
{
    public override IEnumerable<string> InScope => [Variable];
}

/// <param name="Data">The rows, with their braces.</param>
internal sealed record ValuesPattern(Excerpt Source, IReadOnlyList<string> Variables, Excerpt Data)
    : Pattern(Source)
{
    public override IEnumerable<string> InScope => Variables;

    public override IEnumerable<string> Certain =>
        Data.Tokens.Any(token => token.Is(Data.Query.Text, "UNDEF")) ? [] : Variables;
}

/// <param name="Name">The one token that names the graph.</param>
internal sealed record GraphPattern(Excerpt Source, Excerpt Name, GroupGraph Inner) : Pattern(Source)
{
    public override IEnumerable<string> InScope => Name.Variables.Union(Inner.InScope);

    public override IEnumerable<string> Certain => Name.Variables.Union(Inner.Certain);
}

/// <param name="Name">The service's IRI, or null for a variable.</param>
internal sealed record ServicePattern(Excerpt Source, string? Name, bool Silent, GroupGraph Inner)
    : Pattern(Source)
{
    public bool IsPortolans => Name?.StartsWith(Pt.Namespace, StringComparison.Ordinal) == true;

    public override IEnumerable<string> InScope => Inner.InScope;

    public override IEnumerable<string> Certain => Silent ? [] : Inner.Certain;
}

internal sealed record SubSelect(Excerpt Source, SelectBody Body) : Pattern(Source)
{
    public override IEnumerable<string> InScope => Body.Columns;
}

/// <summary>An expression, which is read only if Portolan itself evaluates it.</summary>
internal sealed record Constraint(Excerpt Source)
{
    public Expression Expression => field ??= SparqlExpressionParser.Read(Source);
}
