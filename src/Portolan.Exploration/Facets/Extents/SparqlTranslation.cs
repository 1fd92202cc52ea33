using System.Diagnostics;
using Portolan.Graphs;
using Portolan.Sparql;

namespace Portolan.Exploration.Facets.Extents;

/// <summary>Writes branches as standard SPARQL 1.1, for one query.</summary>
internal sealed class SparqlTranslation(FacetScope scope)
{
    private const string Focus = "?" + NormalForm.Focus;
    private const string NewLine = "\n  ";
    private const string NoSolution = $"{Focus} {TripleWriter.Nothing} {TripleWriter.Nothing} .";

    public TripleWriter Triples { get; } = new(scope);

    /// <summary>Virtuoso moves filters into a union wrongly, but never past a limit.</summary>
    private string FilterBarrier => scope.Engine == Engine.Virtuoso ? $" LIMIT {int.MaxValue}" : "";

    /// <summary>The SELECT of the instances.</summary>
    public string Query(NormalForm form)
    {
        var patterns = form
            .Branches.Where(branch => !NamesExcludedInstance(branch))
            .Select(TopPattern)
            .ToList();
        var pattern = patterns switch
        {
            [] => NoSolution,
            [var only] => only,
            _ => string.Join(NewLine + "UNION ", patterns.Select(branch => $"{{ {branch} }}")),
        };
        return $"SELECT DISTINCT {Focus} WHERE {{{NewLine}{pattern}\n}}";
    }

    public string Filter(NoneAtom none) => $"FILTER({Condition(none)})";

    private static string Joined(string separator, List<string> conditions, string ifNone) =>
        conditions.Count == 0 ? ifNone : string.Join(separator, conditions);

    private bool NamesExcludedInstance(Atom[] branch) =>
        branch.OfType<SameAtom>().Any(same => same.Right.IsConstant && scope.Excludes(same.Right.Constant));

    private string TopPattern(Atom[] branch) => string.Join(NewLine, Lines(branch, given: []));

    private IEnumerable<string> Lines(Atom[] branch, IEnumerable<string> given)
    {
        var bound = given.ToHashSet();
        foreach (var atom in JoinOrder.Of(branch, bound))
        {
            var isStart = !atom.Variables.Any(bound.Contains);
            var newVariables = atom.Variables.Where(bound.Add).ToList();
            yield return atom switch
            {
                EdgeAtom edge => Triples.Edge(edge.From, edge.Property, edge.To, isStart)
                    + Triples.NotExcluded(newVariables),
                TypeAtom type => Triples.Type(type.Node, type.Iri, isStart)
                    + Triples.NotExcluded(newVariables),
                NodeAtom node => AllNodes(node.Variable),
                SameAtom same => $"BIND({Expression(same.Right)} AS ?{same.Left.Variable})",
                NoneAtom none => Filter(none),
                _ => throw new UnreachableException(),
            };
        }
    }

    private static string Expression(Slot slot) =>
        slot switch
        {
            { Variable: { } name } => "?" + name,
            _ when SparqlText.IsExpression(slot.Constant) => SparqlText.Expression(slot.Constant),
            _ => slot.Constant.ToString(),
        };

    private string AllNodes(string variable) =>
        $"{{ SELECT DISTINCT ?{variable} WHERE {{ {Triples.AnyNode(variable)} }}{FilterBarrier} }}";

    private string Condition(Atom atom) =>
        atom switch
        {
            NoneAtom none => Joined(
                " && ",
                [.. none.Branches.Select(branch => Negation(branch, none))],
                ifNone: "true"
            ),
            SameAtom { Right.IsConstant: true } same => TermMatch.Condition(
                Expression(same.Left),
                same.Right.Constant,
                scope.Engine
            ),
            SameAtom same => $"sameTerm({Expression(same.Left)}, {Expression(same.Right)})",
            _ => throw new UnreachableException(),
        };

    /// <summary>Comparisons stay outside of EXISTS, where Virtuoso would lose track of their variables.</summary>
    private string Negation(Atom[] branch, NoneAtom owner)
    {
        var hasPattern = branch.Any(atom => atom is not (SameAtom or NoneAtom));
        var inside = hasPattern ? Array.FindAll(branch, atom => atom is not SameAtom) : [];
        var failures = branch.Except(inside).Select(atom => $"!({Condition(atom)})").ToList();
        if (hasPattern)
        {
            failures.Add($"NOT EXISTS {{ {string.Join(' ', Lines(inside, owner.Variables))} }}");
        }

        var anyFailure = Joined(" || ", failures, ifNone: "false");
        return failures.Count > 1 ? $"({anyFailure})" : anyFailure;
    }
}
