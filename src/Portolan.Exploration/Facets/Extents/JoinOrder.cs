namespace Portolan.Exploration.Facets.Extents;

/// <summary>Orders the atoms of a branch from the most selective start outwards, however the query was written.</summary>
internal static class JoinOrder
{
    /// <summary>The kinds of step, in the order in which they are taken.</summary>
    private enum Rank
    {
        Equality,

        /// <summary>One walk from the constant costs less than a walk from each candidate.</summary>
        ClosureFromConstant,
        Check,
        Join,
        ClosureJoin,
        EdgeToConstant,
        TypeAtEndOfClosure,
        Type,
        EdgeScan,
        ClosureScan,
        AllNodes,
        Negation,
    }

    /// <param name="given">The variables that are bound before the branch.</param>
    public static List<Atom> Of(Atom[] branch, IEnumerable<string> given)
    {
        var pending = branch.ToList();
        var bound = given.ToHashSet();
        var ordered = new List<Atom>();
        while (pending.MinBy(atom => RankOf(atom, bound, pending)) is { } next)
        {
            pending.Remove(next);
            bound.UnionWith(next.Variables);
            ordered.Add(next);
        }

        return ordered;
    }

    private static Rank RankOf(Atom atom, HashSet<string> bound, List<Atom> pending)
    {
        var isClosure = atom is EdgeAtom { Property.IsClosure: true };
        return atom switch
        {
            SameAtom => Rank.Equality,
            NodeAtom => Rank.AllNodes,
            NoneAtom => Rank.Negation,
            _ when atom.Variables.All(bound.Contains) => Rank.Check,
            _ when atom.Variables.Any(bound.Contains) => isClosure ? Rank.ClosureJoin : Rank.Join,
            EdgeAtom { HasConstant: true } when isClosure && bound.Count == 0 => Rank.ClosureFromConstant,
            EdgeAtom { HasConstant: true } => Rank.EdgeToConstant,
            TypeAtom type => EndsClosure(type.Node, pending) ? Rank.TypeAtEndOfClosure : Rank.Type,
            _ => isClosure ? Rank.ClosureScan : Rank.EdgeScan,
        };
    }

    private static bool EndsClosure(Slot node, List<Atom> atoms) =>
        atoms.OfType<EdgeAtom>().Any(edge => edge.Property.IsClosure && edge.To == node);
}
