namespace Portolan.Exploration.Facets.Extents;

/// <summary>Simplifies one branch of a <see cref="NormalForm"/>, and sees to it that each of its variables is bound.</summary>
/// <param name="outer">The variables that are used outside the branch, and so must stay.</param>
/// <param name="isNegated">Whether the branch stands under a negation, whose surroundings bind the outer variables.</param>
internal sealed class BranchSimplifier(HashSet<string> outer, bool isNegated)
{
    /// <summary>The top-level branches that can hold, simplified.</summary>
    public static List<Atom[]> Simplify(IEnumerable<Atom[]> branches) =>
        new BranchSimplifier([NormalForm.Focus], isNegated: false).SimplifyAll(branches);

    private static bool HasLiteralSubject(Atom atom) => atom.Subject is { IsLiteral: true };

    private static NoneAtom SimplifyNegation(NoneAtom none)
    {
        var inner = new BranchSimplifier([.. none.Variables], isNegated: true);
        return none with { Branches = inner.SimplifyAll(none.Branches) };
    }

    private List<Atom[]> SimplifyAll(IEnumerable<Atom[]> branches) =>
        [.. branches.Select(SimplifyBranch).OfType<Atom[]>()];

    /// <returns>Null if the branch can never hold.</returns>
    private Atom[]? SimplifyBranch(Atom[] branch)
    {
        if (SubstituteEqualities(branch) is not var (equalities, others) || others.Exists(HasLiteralSubject))
        {
            return null;
        }

        List<Atom> atoms = [.. equalities, .. SimplifyAtoms(others)];
        return [.. UnboundVariables(atoms).Select(name => new NodeAtom(name)), .. atoms];
    }

    /// <returns>The equalities of outer variables, and the other atoms. Null if two constants would have to be equal.</returns>
    private (List<SameAtom> Equalities, List<Atom> Others)? SubstituteEqualities(Atom[] branch)
    {
        var atoms = branch.ToList();
        var equalities = new List<SameAtom>();
        while (atoms.OfType<SameAtom>().FirstOrDefault() is { } same)
        {
            atoms.Remove(same);
            var (replaced, replacement) = WithReplaceableOnLeft(same);
            if (replaced == replacement)
            {
                continue;
            }

            if (replaced.Variable is not { } variable)
            {
                return null;
            }

            if (outer.Contains(variable))
            {
                equalities.Add(new SameAtom(replaced, replacement));
            }

            atoms = atoms.ConvertAll(atom => atom.Map(slot => slot == replaced ? replacement : slot));
        }

        return (equalities, atoms);
    }

    /// <summary>A constant replaces any variable, and an outer variable replaces a local one.</summary>
    private SameAtom WithReplaceableOnLeft(SameAtom same)
    {
        var leftStays =
            !same.Right.IsConstant && (same.Left.IsConstant || (IsOuter(same.Left) && !IsOuter(same.Right)));
        return leftStays ? new SameAtom(same.Right, same.Left) : same;
    }

    private bool IsOuter(Slot slot) => slot.Variable is { } name && outer.Contains(name);

    private IEnumerable<Atom> SimplifyAtoms(List<Atom> atoms)
    {
        var uses = atoms
            .SelectMany(atom => atom.Variables)
            .Concat(outer)
            .CountBy(name => name)
            .ToDictionary();
        foreach (var atom in atoms)
        {
            if (atom is NoneAtom none)
            {
                yield return SimplifyNegation(none);
            }
            else if (atom is not EdgeAtom { To.Variable: { } end } edge || uses[end] > 1)
            {
                yield return atom;
            }
            else if (!edge.Property.Optional)
            {
                // The edge may lead anywhere. Then a closure holds if one step does, and an optional edge always holds.
                yield return edge with
                {
                    Property = edge.Property.OneStep,
                };
            }
        }
    }

    private IEnumerable<string> UnboundVariables(List<Atom> atoms)
    {
        var bound = atoms.Where(atom => atom is not NoneAtom).SelectMany(atom => atom.Variables).ToHashSet();
        if (isNegated)
        {
            bound.UnionWith(outer);
        }

        return atoms.SelectMany(atom => atom.Variables).Union(outer).Except(bound);
    }
}
