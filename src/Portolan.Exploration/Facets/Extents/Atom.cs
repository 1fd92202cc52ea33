namespace Portolan.Exploration.Facets.Extents;

/// <summary>One condition of a branch.</summary>
internal abstract record Atom
{
    public abstract IEnumerable<Slot> Slots { get; }

    public IEnumerable<string> Variables => Slots.Select(slot => slot.Variable).OfType<string>();

    /// <summary>The slot that must be the subject of a triple, and so cannot be a literal.</summary>
    public virtual Slot? Subject => null;

    public abstract Atom Map(Func<Slot, Slot> replace);
}

/// <summary>The property leads from one slot to the other.</summary>
internal sealed record EdgeAtom(Slot From, ComplexProperty Property, Slot To) : Atom
{
    public override IEnumerable<Slot> Slots => [From, To];

    public override Slot? Subject =>
        Property switch
        {
            { Optional: false, Orientation: Orientation.Forward } => From,
            { Optional: false, Orientation: Orientation.Backward } => To,
            _ => null,
        };

    public bool HasConstant => From.IsConstant || To.IsConstant;

    /// <summary>The same condition, read from its other end.</summary>
    public EdgeAtom Reverse() => new(To, Property.Inverse, From);

    public override Atom Map(Func<Slot, Slot> replace) => new EdgeAtom(replace(From), Property, replace(To));
}

/// <summary>The node is an instance of the class, or of a subclass.</summary>
internal sealed record TypeAtom(Slot Node, string Iri) : Atom
{
    public override IEnumerable<Slot> Slots => [Node];

    public override Slot? Subject => Node;

    public override Atom Map(Func<Slot, Slot> replace) => this with { Node = replace(Node) };
}

/// <summary>Both slots hold one term. In a <see cref="NormalForm"/>, the left one is a variable.</summary>
internal sealed record SameAtom(Slot Left, Slot Right) : Atom
{
    public override IEnumerable<Slot> Slots => [Left, Right];

    public override Atom Map(Func<Slot, Slot> replace) => new SameAtom(replace(Left), replace(Right));
}

/// <summary>The variable is some subject or object of the data. It stands where nothing else would bind one.</summary>
internal sealed record NodeAtom(string Variable) : Atom
{
    public override IEnumerable<Slot> Slots => [new Slot(Variable)];

    public override Atom Map(Func<Slot, Slot> replace) => this;
}

/// <summary>None of the branches holds.</summary>
/// <param name="Outer">What the branches share with the atoms around them.</param>
internal sealed record NoneAtom(IReadOnlyList<Atom[]> Branches, IReadOnlyList<Slot> Outer) : Atom
{
    public override IEnumerable<Slot> Slots => Outer;

    public override Atom Map(Func<Slot, Slot> replace)
    {
        var branches = Branches.Select(branch => Array.ConvertAll(branch, atom => atom.Map(replace)));
        return new NoneAtom([.. branches], [.. Outer.Select(replace)]);
    }
}
