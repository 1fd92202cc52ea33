namespace Portolan.Exploration.Facets.Extents;

/// <summary>One condition of a branch. A <see cref="Slot"/> is a variable or a constant.</summary>
internal abstract record Atom
{
    public abstract IEnumerable<Slot> Slots { get; }

    public IEnumerable<string> Variables => Slots.Select(slot => slot.Variable).OfType<string>();

    public abstract Atom Map(Func<Slot, Slot> replace);
}

internal sealed record EdgeAtom(Slot From, ComplexProperty Property, Slot To) : Atom
{
    public override IEnumerable<Slot> Slots => [From, To];

    public override Atom Map(Func<Slot, Slot> replace) =>
        this with
        {
            From = replace(From),
            To = replace(To),
        };
}

internal sealed record TypeAtom(Slot Node, string Iri) : Atom
{
    public override IEnumerable<Slot> Slots => [Node];

    public override Atom Map(Func<Slot, Slot> replace) => this with { Node = replace(Node) };
}

internal sealed record SameAtom(Slot Left, Slot Right) : Atom
{
    public override IEnumerable<Slot> Slots => [Left, Right];

    public override Atom Map(Func<Slot, Slot> replace) => new SameAtom(replace(Left), replace(Right));
}

/// <summary>The variable is some subject or object of the data. It stands where nothing else would bind one.</summary>
internal sealed record NodeAtom(Slot Node) : Atom
{
    public override IEnumerable<Slot> Slots => [Node];

    public override Atom Map(Func<Slot, Slot> replace) => this;
}

/// <summary>None of the branches holds.</summary>
/// <param name="Outer">What the branches share with the atoms around them.</param>
internal sealed record NoneAtom(IReadOnlyList<Atom[]> Branches, IReadOnlyList<Slot> Outer) : Atom
{
    public override IEnumerable<Slot> Slots => Outer;

    public override Atom Map(Func<Slot, Slot> replace) =>
        new NoneAtom(
            [.. Branches.Select(branch => Array.ConvertAll(branch, atom => atom.Map(replace)))],
            [.. Outer.Select(replace)]
        );
}
