namespace Portolan.Sparql.QueryEngine.Syntax;

/// <summary>A property path (SPARQL 1.1, section 9).</summary>
internal abstract record PropertyPath
{
    public virtual IReadOnlyList<PropertyPath> Parts => [];

    /// <summary>Itself, its parts, and theirs.</summary>
    public IEnumerable<PropertyPath> Descendants() =>
        Parts.SelectMany(part => part.Descendants()).Prepend(this);
}

internal sealed record LinkPath(string Iri) : PropertyPath;

internal sealed record InversePath(PropertyPath Inner) : PropertyPath
{
    public override IReadOnlyList<PropertyPath> Parts => [Inner];
}

internal sealed record SequencePath(IReadOnlyList<PropertyPath> Steps) : PropertyPath
{
    public override IReadOnlyList<PropertyPath> Parts => Steps;
}

internal sealed record AlternativePath(IReadOnlyList<PropertyPath> Choices) : PropertyPath
{
    public override IReadOnlyList<PropertyPath> Parts => Choices;
}

internal enum Repetition
{
    ZeroOrOne,
    ZeroOrMore,
    OneOrMore,
}

internal sealed record RepeatedPath(PropertyPath Inner, Repetition Repetition) : PropertyPath
{
    public override IReadOnlyList<PropertyPath> Parts => [Inner];
}

/// <summary><c>!(p|^q)</c>, with the predicates that it rules out in each direction.</summary>
internal sealed record NegatedSet(IReadOnlyList<string> Forward, IReadOnlyList<string> Backward)
    : PropertyPath;
