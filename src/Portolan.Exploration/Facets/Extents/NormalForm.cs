using System.Diagnostics;
using Portolan.Graphs;

namespace Portolan.Exploration.Facets.Extents;

/// <summary>A complex class in disjunctive normal form: a union of branches, each a conjunction of atoms.</summary>
/// <remarks>
/// The paper's translation puts filters under UNION and MINUS, where SPARQL hides outer variables from them. Here each branch
/// stands alone, so a variable means the same throughout. It is quantified at the innermost <c>not</c> that holds all its
/// occurrences.
/// </remarks>
internal sealed class NormalForm
{
    /// <summary>The variable that ranges over the instances.</summary>
    public const string Focus = "x";

    private readonly Dictionary<string, int> _occurrences;
    private readonly int _maxBranches;
    private int _freshVariables;

    /// <exception cref="PortolanException">There are more than <paramref name="maxBranches"/>.</exception>
    public NormalForm(ComplexClass query, int maxBranches)
    {
        _occurrences = query.Variables.CountBy(name => name).ToDictionary();
        _maxBranches = maxBranches;
        Branches = BranchSimplifier.Simplify(Expand(query, new Slot(Focus)));
    }

    public IReadOnlyList<Atom[]> Branches { get; }

    public IEnumerable<Atom> AllAtoms => Branches.SelectMany(AtomsWithin);

    public bool HasClosure => AllAtoms.Any(atom => atom is EdgeAtom { Property.IsClosure: true });

    public bool FocusMayBeLiteral =>
        Branches.Any(branch => !branch.Any(atom => atom.Subject == new Slot(Focus)));

    /// <summary>The atoms of a branch, and those under its negations.</summary>
    public static IEnumerable<Atom> AtomsWithin(Atom[] branch)
    {
        var negated = branch.OfType<NoneAtom>().SelectMany(none => none.Branches);
        return branch.Concat(negated.SelectMany(AtomsWithin));
    }

    private static Slot SlotOf(string variable) => new("v" + variable);

    private static List<Atom[]> OneBranch(params Atom[] atoms) => [atoms];

    /// <summary>The branches under which the node is an instance of the class.</summary>
    private List<Atom[]> Expand(ComplexClass part, Slot node) =>
        part switch
        {
            TopClass => OneBranch(),
            ResourceClass resource => OneBranch(new SameAtom(node, Slot.Of(resource.Term))),
            VariableClass variable => OneBranch(new SameAtom(node, SlotOf(variable.Name))),
            TypeClass type => OneBranch(new TypeAtom(node, type.Iri)),
            Restriction restriction => ExpandRestriction(restriction, node),
            NotClass complement => ExpandComplement(complement, node),
            OrClass union => WithinLimit(union.Choices.SelectMany(choice => Expand(choice, node))),
            AndClass intersection => ExpandIntersection(intersection, node),
            _ => throw new UnreachableException(),
        };

    private List<Atom[]> ExpandRestriction(Restriction restriction, Slot node)
    {
        var value = new Slot($"y{++_freshVariables}");
        var edge = new EdgeAtom(node, restriction.Property, value);
        return Expand(restriction.Inner, value).ConvertAll(Atom[] (branch) => [edge, .. branch]);
    }

    private List<Atom[]> ExpandComplement(NotClass complement, Slot node)
    {
        var usedOutside = complement
            .Variables.CountBy(name => name)
            .Where(inside => inside.Value < _occurrences[inside.Key])
            .Select(inside => SlotOf(inside.Key));
        return OneBranch(new NoneAtom(Expand(complement.Inner, node), [node, .. usedOutside]));
    }

    private List<Atom[]> ExpandIntersection(AndClass intersection, Slot node)
    {
        var branches = OneBranch();
        foreach (var member in intersection.Members)
        {
            var product =
                from right in Expand(member, node)
                from left in branches
                select left.Concat(right).ToArray();
            branches = WithinLimit(product);
        }

        return branches;
    }

    private List<Atom[]> WithinLimit(IEnumerable<Atom[]> branches)
    {
        var taken = branches.Take(_maxBranches + 1).ToList();
        if (taken.Count > _maxBranches)
        {
            throw PortolanException.BadRequest(
                $"The query has more than {_maxBranches} branches once each or is multiplied out (the limit max-facet-branches)."
            );
        }

        return taken;
    }
}
