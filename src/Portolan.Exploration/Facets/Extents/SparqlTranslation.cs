using Portolan.Exploration.Words;
using Portolan.Graphs;
using Portolan.Sparql;

namespace Portolan.Exploration.Facets.Extents;

/// <summary>Writes branches as standard SPARQL 1.1, with the hierarchies spelled out.</summary>
internal sealed class SparqlTranslation(Hierarchy hierarchy, Engine engine = Engine.Generic)
{
    private int _fresh;

    /// <summary>Virtuoso moves filters into a union wrongly, but never past a limit.</summary>
    private string Fence => engine == Engine.Virtuoso ? $" LIMIT {int.MaxValue}" : "";

    public string Query(NormalForm form) =>
        $"SELECT DISTINCT ?{NormalForm.Focus} WHERE {{\n  "
        + form.Branches switch
        {
            [] => $"?{NormalForm.Focus} <{Pt.Namespace}nothing> <{Pt.Namespace}nothing> .",
            [var only] => Pattern(only, isTop: true),
            var several => string.Join(
                "\n  UNION ",
                several.Select(branch => $"{{ {Pattern(branch, isTop: true)} }}")
            ),
        }
        + "\n}";

    public string Edge(string from, ComplexProperty property, string to)
    {
        var predicates = Array.ConvertAll(hierarchy.Properties.Below(property.Iri), SparqlText.Iri);
        if (property.IsClosure)
        {
            var steps = property.Directions.SelectMany(
                _ => predicates,
                (direction, predicate) => (direction == Direction.In ? "^" : "") + predicate
            );
            return $"{from} ({string.Join('|', steps)}){(!property.Transitive ? '?' : property.Optional ? '*' : '+')} {to} .";
        }

        var triples = property.Directions.Select(direction =>
            OneOf(predicates, verb =>
                direction == Direction.Out ? $"{from} {verb} {to} ." : $"{to} {verb} {from} ."
            )
        );
        return property.Orientation == Orientation.Both
            ? string.Join(" UNION ", triples.Select(triple => $"{{ {triple} }}"))
            : triples.Single();
    }

    private static string Spell(Slot slot) =>
        slot.Variable is { } name ? "?" + name : SparqlText.Constant(slot.Constant);

    private string OneOf(string[] constants, Func<string, string> triple)
    {
        var choice = constants is [var only] ? only : $"?t{++_fresh}";
        return triple(choice)
            + (constants.Length == 1 ? "" : $" FILTER({choice} IN ({string.Join(", ", constants)}))");
    }

    /// <summary>Engines that match in the order of the text get the constants first, and then what joins on to them.</summary>
    private string Pattern(Atom[] branch, bool isTop)
    {
        var (pending, bound, lines) = (branch.ToList(), new HashSet<string>(), new List<string>());
        while (
            pending.MinBy(atom =>
                atom switch
                {
                    NoneAtom => 5,
                    NodeAtom => 4,
                    SameAtom => 0,
                    _ when atom.Variables.Any(bound.Contains) => 1,
                    _ => !isTop ? 3
                    : atom is TypeAtom || atom.Slots.Any(slot => slot.Variable is null) ? 2
                    : 3,
                }
            )
                is { } next
        )
        {
            pending.Remove(next);
            bound.UnionWith(next.Variables);
            lines.Add(
                next switch
                {
                    EdgeAtom edge => Edge(Spell(edge.From), edge.Property, Spell(edge.To)),
                    TypeAtom type => OneOf(
                        Array.ConvertAll(hierarchy.Classes.Below(type.Iri), SparqlText.Iri),
                        name => $"{Spell(type.Node)} a {name} ."
                    ),
                    NodeAtom node =>
                        $"{{ SELECT DISTINCT {Spell(node.Node)} WHERE {{ {{ {Spell(node.Node)} ?p ?o }} "
                            + $"UNION {{ ?s ?p {Spell(node.Node)} }} }}{Fence} }}",
                    SameAtom same => $"BIND({Spell(same.Right)} AS {Spell(same.Left)})",
                    _ => $"FILTER({Condition(next)})",
                }
            );
        }

        return string.Join(isTop ? "\n  " : " ", lines);
    }

    private string Condition(Atom atom) =>
        atom switch
        {
            NoneAtom none => string.Join(" && ", none.Branches.Select(Negation).DefaultIfEmpty("true")),
            SameAtom { Right: { Variable: null, Constant: var term } } same when engine == Engine.Virtuoso =>
                Resembles(Spell(same.Left), term),
            _ => $"sameTerm({string.Join(", ", atom.Slots.Select(Spell))})",
        };

    /// <summary>Virtuoso's optimiser gets sameTerm with a constant wrong, and leaves this alone.</summary>
    private static string Resembles(string variable, Term term) =>
        $"STR({variable}) = {SparqlText.Quote(term.Value)} && "
        + term switch
        {
            { IsIri: true } => $"!isLiteral({variable})",
            { Datatype: { } datatype } =>
                $"isLiteral({variable}) && STR(DATATYPE({variable})) = {SparqlText.Quote(datatype)}",
            { Language: { } language } => $"LANG({variable}) = {SparqlText.Quote(language)}",
            _ =>
                $"isLiteral({variable}) && LANG({variable}) = \"\" && STR(DATATYPE({variable})) = {SparqlText.Quote(Xsd.Text)}",
        };

    /// <summary>Comparisons stay outside of EXISTS, where Virtuoso would lose track of their variables.</summary>
    private string Negation(Atom[] branch)
    {
        var inside = branch.All(atom => atom is SameAtom or NoneAtom)
            ? []
            : Array.FindAll(branch, atom => atom is not SameAtom);
        var tests = branch
            .Except(inside)
            .Select(atom => $"!({Condition(atom)})")
            .Concat(inside.Length > 0 ? [$"NOT EXISTS {{ {Pattern(inside, isTop: false)} }}"] : []);
        return tests.ToList() switch
        {
            [] => "false",
            [var only] => only,
            var several => $"({string.Join(" || ", several)})",
        };
    }
}
