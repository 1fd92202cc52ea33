using Portolan.Exploration.Paths;
using Portolan.Graphs;

namespace Portolan.Exploration.Facets.Extents;

/// <summary>
/// A complex class as a union of conjunctions. The paper's translation puts filters under UNION and MINUS, where SPARQL hides
/// outer variables from them. Here each branch stands alone, so a variable means the same throughout. It is quantified at
/// the innermost <c>not</c> that holds all its occurrences.
/// </summary>
internal sealed class NormalForm
{
    public const string Focus = "x";

    private readonly Dictionary<string, int> _occurrences;
    private readonly int _mostBranches;
    private int _fresh;

    public NormalForm(ComplexClass query, int mostBranches)
    {
        (_occurrences, _mostBranches) = (query.Variables.CountBy(name => name).ToDictionary(), mostBranches);
        Branches =
        [
            .. Expand(query, new Slot(Focus))
                .Select(branch => Settle(branch, [Focus], isTop: true))
                .OfType<Atom[]>(),
        ];
    }

    public IReadOnlyList<Atom[]> Branches { get; }

    public IEnumerable<Atom> AllAtoms => Branches.SelectMany(Within);

    private static IEnumerable<Atom> Within(Atom[] branch) =>
        branch.Concat(branch.OfType<NoneAtom>().SelectMany(none => none.Branches).SelectMany(Within));

    private static Slot Named(string variable) => new("v" + variable);

    /// <summary>Replaces equalities by substitution, and binds what is left loose.</summary>
    /// <returns>Null if the branch can never hold.</returns>
    private static Atom[]? Settle(Atom[] branch, HashSet<string> outer, bool isTop)
    {
        var (atoms, kept) = (branch.ToList(), new List<Atom>());
        while (atoms.OfType<SameAtom>().FirstOrDefault() is { } same)
        {
            atoms.Remove(same);
            var (gone, stays) =
                Rank(same.Left) <= Rank(same.Right) ? (same.Left, same.Right) : (same.Right, same.Left);
            if (gone.Variable is null && gone != stays)
            {
                return null;
            }

            kept.AddRange(gone != stays && outer.Contains(gone.Variable!) ? [new SameAtom(gone, stays)] : []);
            atoms = atoms.ConvertAll(atom => atom.Map(slot => slot == gone ? stays : slot));
        }

        // A literal is the subject of nothing.
        if (
            atoms.Exists(atom =>
                atom switch
                {
                    EdgeAtom
                    {
                        Property: { Optional: false, Orientation: not Orientation.Both and var way }
                    } edge => IsLiteral(way == Orientation.Forward ? edge.From : edge.To),
                    _ => atom is TypeAtom type && IsLiteral(type.Node),
                }
            )
        )
        {
            return null;
        }

        // A closure to just anything holds always if it is optional, and else if one step does.
        var uses = atoms
            .SelectMany(atom => atom.Variables)
            .Concat(outer)
            .CountBy(name => name)
            .ToDictionary();
        kept.AddRange(
            atoms
                .Select(atom =>
                    atom switch
                    {
                        EdgeAtom { To.Variable: { } end } edge when uses[end] == 1 => edge.Property.Optional
                            ? null
                            : edge with
                            {
                                Property = edge.Property.OneStep,
                            },
                        NoneAtom none => none with
                        {
                            Branches =
                            [
                                .. none
                                    .Branches.Select(inner =>
                                        Settle(inner, [.. none.Variables], isTop: false)
                                    )
                                    .OfType<Atom[]>(),
                            ],
                        },
                        _ => atom,
                    }
                )
                .OfType<Atom>()
        );

        var bound = kept.Where(atom => atom is not NoneAtom)
            .SelectMany(atom => atom.Variables)
            .Concat(isTop ? [] : outer);
        return
        [
            .. kept.SelectMany(atom => atom.Variables)
                .Union(outer)
                .Except(bound)
                .Select(name => new NodeAtom(new Slot(name))),
            .. kept,
        ];

        static bool IsLiteral(Slot slot) => slot is { Variable: null, Constant.IsLiteral: true };

        int Rank(Slot slot) =>
            slot.Variable is null ? 2
            : outer.Contains(slot.Variable) ? 1
            : 0;
    }

    private List<Atom[]> Expand(ComplexClass part, Slot node) =>
        Bounded(
            part switch
            {
                TopClass =>
                [
                    [],
                ],
                ResourceClass resource =>
                [
                    [new SameAtom(node, new Slot(null, resource.Term))],
                ],
                VariableClass variable =>
                [
                    [new SameAtom(node, Named(variable.Name))],
                ],
                TypeClass type =>
                [
                    [new TypeAtom(node, type.Iri)],
                ],
                Restriction(var property, var inner) when new Slot($"y{++_fresh}") is var next => Expand(
                        inner,
                        next
                    )
                    .Select(Atom[] (rest) => [new EdgeAtom(node, property, next), .. rest]),
                NotClass not =>
                [
                    [
                        new NoneAtom(
                            Expand(not.Inner, node),
                            [
                                node,
                                .. not
                                    .Variables.CountBy(name => name)
                                    .Where(own => own.Value < _occurrences[own.Key])
                                    .Select(own => Named(own.Key)),
                            ]
                        ),
                    ],
                ],
                OrClass or => or.Choices.SelectMany(choice => Expand(choice, node)),
                _ => part.Parts.Aggregate<ComplexClass, List<Atom[]>>(
                    [
                        [],
                    ],
                    (starts, member) =>
                        Bounded(
                            Expand(member, node)
                                .SelectMany(_ => starts, Atom[] (rest, start) => [.. start, .. rest])
                        )
                ),
            }
        );

    private List<Atom[]> Bounded(IEnumerable<Atom[]> branches) =>
        branches.Take(_mostBranches + 1).ToList() is var all && all.Count <= _mostBranches
            ? all
            : throw PortolanException.BadRequest(
                $"The query has more than {_mostBranches} branches once each or is multiplied "
                    + "out (the limit max-facet-branches)."
            );
}
