using Portolan.Graphs;

namespace Portolan.Exploration.Facets;

/// <summary><c>p :</c>, <c>p of</c> and <c>p with</c>.</summary>
internal enum Orientation
{
    Forward,
    Backward,
    Both,
}

/// <summary>A complex property (Ferré, Definition 2).</summary>
internal sealed record ComplexProperty(
    string Iri,
    Orientation Orientation,
    bool Optional = false,
    bool Transitive = false
)
{
    public bool IsClosure => Optional || Transitive;

    public ComplexProperty Inverse =>
        this with
        {
            Orientation = Orientation switch
            {
                Orientation.Forward => Orientation.Backward,
                Orientation.Backward => Orientation.Forward,
                _ => Orientation.Both,
            },
        };

    public ComplexProperty OneStep => this with { Optional = false, Transitive = false };

    public IEnumerable<Direction> Directions =>
        Orientation switch
        {
            Orientation.Forward => [Direction.Out],
            Orientation.Backward => [Direction.In],
            _ => [Direction.Out, Direction.In],
        };
}

/// <summary>A complex class (Definition 3).</summary>
internal abstract record ComplexClass
{
    public static ComplexClass Top { get; } = new TopClass();

    public virtual IReadOnlyList<ComplexClass> Parts => [];

    /// <summary>The class, property or resource that this part names, if any.</summary>
    public virtual Term? Named => null;

    /// <summary>The name of each occurrence of a variable.</summary>
    public IEnumerable<string> Variables =>
        Descendants.OfType<VariableClass>().Select(variable => variable.Name);

    /// <summary>Itself and all that it holds, in the order of the text.</summary>
    public IEnumerable<ComplexClass> Descendants => Parts.SelectMany(part => part.Descendants).Prepend(this);

    /// <summary>The intersection, flat, and without <c>?</c>.</summary>
    public static ComplexClass And(params IEnumerable<ComplexClass> classes)
    {
        var members = classes
            .SelectMany(each => each is AndClass ? each.Parts : [each])
            .Where(each => each is not TopClass)
            .ToArray();
        return members switch
        {
            [] => Top,
            [var only] => only,
            _ => new AndClass(members),
        };
    }

    /// <summary>The union, flat.</summary>
    public static ComplexClass Or(IReadOnlyList<ComplexClass> choices) =>
        choices is [var only]
            ? only
            : new OrClass([.. choices.SelectMany(each => each is OrClass ? each.Parts : [each])]);

    /// <summary>The classes, properties and resources that it names.</summary>
    public IEnumerable<Term> NamedTerms() => Descendants.Select(part => part.Named).OfType<Term>();

    /// <summary>The class at the end of a chain of properties.</summary>
    public ComplexClass Under(IEnumerable<ComplexProperty> chain) =>
        chain.Reverse().Aggregate(this, (inner, property) => new Restriction(property, inner));
}

/// <summary><c>?</c></summary>
internal sealed record TopClass : ComplexClass;

/// <summary>One resource or literal.</summary>
internal sealed record ResourceClass(Term Term) : ComplexClass
{
    public override Term? Named => Term;
}

/// <summary><c>?X</c></summary>
internal sealed record VariableClass(string Name) : ComplexClass;

/// <summary><c>a C</c></summary>
internal sealed record TypeClass(string Iri) : ComplexClass
{
    public override Term? Named => Term.Iri(Iri);
}

/// <summary><c>p : Q</c>, and its like for the other complex properties.</summary>
internal sealed record Restriction(ComplexProperty Property, ComplexClass Inner) : ComplexClass
{
    public override Term? Named => Term.Iri(Property.Iri);

    public override IReadOnlyList<ComplexClass> Parts => [Inner];
}

internal sealed record NotClass(ComplexClass Inner) : ComplexClass
{
    public override IReadOnlyList<ComplexClass> Parts => [Inner];
}

internal sealed record AndClass(IReadOnlyList<ComplexClass> Members) : ComplexClass
{
    public override IReadOnlyList<ComplexClass> Parts => Members;
}

internal sealed record OrClass(IReadOnlyList<ComplexClass> Choices) : ComplexClass
{
    public override IReadOnlyList<ComplexClass> Parts => Choices;
}
