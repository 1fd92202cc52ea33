using System.Diagnostics;
using Portolan.Graphs;
using Portolan.Sparql;

namespace Portolan.Sources.Catalog.Reading;

/// <summary>One kind of row of a slice.</summary>
/// <param name="Kind">The index of a label's path, or one of the two kinds that follow the paths: a class, and a bare node.</param>
/// <param name="Pattern">It binds <c>?s</c> to a node and, unless the node is bare, <c>?o</c> to its label or class.</param>
internal sealed record LabelBranch(int Kind, string Pattern, bool IsBare = false)
{
    /// <summary>Its rows. The tag of a literal is an at sign and its language, and that of any other term is empty.</summary>
    /// <remarks>Virtuoso cannot compile a union whose branches have a FILTER and a BIND, so each is a subquery.</remarks>
    public string Select()
    {
        var columns = IsBare
            ? $"DISTINCT ?s ({Kind} AS ?k) (\"\" AS ?text) (\"\" AS ?tag)"
            : $"?s ({Kind} AS ?k) (STR(?o) AS ?text) (IF(isLiteral(?o), CONCAT(\"@\", LANG(?o)), \"\") AS ?tag)";
        return $"{{ SELECT {columns} WHERE {{ {Pattern} }} }}";
    }
}

/// <summary>The SPARQL that finds the labels and classes of the nodes of a slice.</summary>
internal sealed class LabelPatterns(LabelPlan plan)
{
    // Small VALUES blocks, multiplied out, give a range of numbers.
    private const int Radix = 64;

    private int ClassKind => plan.Paths.Count;

    /// <summary>A pattern that binds <c>?s</c> to the labelled nodes, and another variable to their labels.</summary>
    public static string Of(LabelPath path, string label = "?o")
    {
        if (path.LiteralForm is { } literalForm)
        {
            return $"?s {SparqlText.Iri(path.Predicate)} ?form . ?form {SparqlText.Iri(literalForm)} {label} .";
        }

        return SparqlText.IsConstant(Term.Iri(path.Predicate))
            ? $"?s {SparqlText.Iri(path.Predicate)} {label} ."
            : $"?s ?verb {label} . FILTER(STR(?verb) = {SparqlText.Quote(path.Predicate)})";
    }

    public IEnumerable<LabelBranch> Branches(NodeSlice slice) =>
        slice is PagedNodes page ? BranchesOfPage(page) : BranchesOfNodes(slice);

    /// <summary>The triples that pages of a kind go through, as <c>?s</c> and another variable.</summary>
    public string Paged(int kind, string value) =>
        kind == ClassKind ? $"?s a {value} ." : Of(plan.Paths[kind], value);

    public string Union(NodeSlice slice) =>
        string.Join(" UNION ", Branches(slice).Select(branch => branch.Select()));

    private static (string Before, string After) Scope(NodeSlice slice) =>
        slice switch
        {
            AllNodes => ("", ""),
            NumberedNodes numbered => (Bind(numbered), ""),
            HashedNodes hashed => ("", $"FILTER(isIRI(?s)) {hashed.Range.Filter("STR(?s)")}"),
            BlankNodes => ("", "FILTER(isBlank(?s))"),
            SampledNodes sampled => (sampled.Pattern, ""),
            _ => throw new UnreachableException(),
        };

    /// <summary>Names each id of the ranges. Virtuoso looks those up in its index, where a filter on the id would scan.</summary>
    private static string Bind(NumberedNodes slice)
    {
        var blocks = new List<IEnumerable<long>> { slice.Starts };
        for (long unit = 1; unit < slice.Length; unit *= Radix)
        {
            var step = unit;
            var digits = (int)Math.Min(Radix, slice.Length / unit);
            blocks.Add(Enumerable.Range(0, digits).Select(digit => digit * step));
        }

        var sum = string.Join(" + ", blocks.Select((_, place) => $"?id{place}"));
        var values = blocks.Select(
            (numbers, place) => $"VALUES ?id{place} {{ {string.Join(' ', numbers)} }}"
        );
        return $"{{ SELECT (bif:iri_id_from_num({sum}) AS ?s) WHERE {{ {string.Join(' ', values)} }} }}";
    }

    private IEnumerable<LabelBranch> BranchesOfPage(PagedNodes page)
    {
        if (page.Kind != ClassKind)
        {
            yield return new LabelBranch(page.Kind, RowsOf("?o"));
            yield return new LabelBranch(
                ClassKind,
                $"{{ SELECT DISTINCT ?s WHERE {{ {RowsOf("?label")} }} }} ?s a ?o ."
            );
            yield break;
        }

        // A node with several classes is in several pages, and is taken from that of its first class.
        const string IsFirstClass = "FILTER NOT EXISTS { ?s a ?other FILTER(STR(?other) < STR(?class)) }";
        var isUnlabelled = string.Concat(
            plan.Paths.Select(path => $"FILTER NOT EXISTS {{ {Of(path, "?label")} }} ")
        );
        yield return new LabelBranch(
            ClassKind,
            $"{{ {RowsOf("?class")} {isUnlabelled}{IsFirstClass} }} ?s a ?o ."
        );

        // Inside the subquery, the filter would make the engine read each term that it skips.
        string RowsOf(string value) =>
            $"{{ SELECT ?s {value} WHERE {{ {Paged(page.Kind, value)} }} {page.Window} }} FILTER(isIRI(?s))";
    }

    private IEnumerable<LabelBranch> BranchesOfNodes(NodeSlice slice)
    {
        var (before, after) = Scope(slice);
        foreach (var (kind, path) in plan.Paths.Index())
        {
            yield return new LabelBranch(kind, $"{before} {Of(path)} {after}");
        }

        // A blank node has no local name, so only one with a label is of use.
        var labelled = string.Join(" UNION ", plan.Paths.Select(path => $"{{ {Of(path, "?label")} }}"));
        yield return new LabelBranch(
            ClassKind,
            $"{(slice is BlankNodes ? labelled : before)} ?s a ?o . {after}"
        );
        if (!plan.HasEveryNode || slice is BlankNodes or SampledNodes)
        {
            yield break;
        }

        var isIri = slice is HashedNodes ? after : "FILTER(isIRI(?s))";
        var untypedSubjects = $"{before} ?s ?p ?x . {isIri} FILTER NOT EXISTS {{ ?s a ?y }}";
        var mereObjects = $"{before} ?x ?p ?s . {isIri} FILTER NOT EXISTS {{ ?s ?q ?y }}";
        yield return new LabelBranch(ClassKind + 1, untypedSubjects, IsBare: true);
        yield return new LabelBranch(ClassKind + 1, mereObjects, IsBare: true);
    }
}
