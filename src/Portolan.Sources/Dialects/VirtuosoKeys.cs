using System.Globalization;
using Portolan.Graphs;
using Portolan.Sparql;

namespace Portolan.Sources.Dialects;

/// <summary>Binds variables to literals on Virtuoso.</summary>
/// <remarks>
/// It joins a VALUES block of literals by scanning the graph, and then misses those with a language. So the index finds them
/// through <c>IN</c>, and the block only says which of the rows that were asked for each of them is.
/// </remarks>
internal static class VirtuosoKeys
{
    /// <summary>Each row that is found is compared with each row of the block, so a bucket of them is small.</summary>
    public const int MostRows = 100;

    private const string Stored = "?pt_stored";

    /// <summary>The text for variables that a triple pattern of the same group binds.</summary>
    /// <param name="number">The variable for each row's number.</param>
    /// <param name="resource">The constant of an IRI or blank node, or null if it has none.</param>
    public static string Bind(
        string number,
        IReadOnlyList<string> variables,
        IReadOnlyList<(int Number, Term[] Terms)> rows,
        Func<Term, string?> resource
    ) => Bind(number, variables, rows, resource, stored: null);

    /// <summary>The text for the object of a triple pattern whose predicate may be a variable.</summary>
    /// <remarks>
    /// Without a predicate it reads the object from an index that has one entry for all equal values, such as 1 and true. So
    /// the term that is stored is read by a second pattern.
    /// </remarks>
    /// <param name="subjectAndPredicate">The two variables of that pattern, with their question marks.</param>
    public static string BindObjects(
        string number,
        string variable,
        IReadOnlyList<(int Number, Term[] Terms)> rows,
        string subjectAndPredicate
    )
    {
        if (rows.All(row => row.Terms[0].Datatype is null))
        {
            return Bind(number, [variable], rows, _ => null);
        }

        return $"{Bind(number, [variable], rows, _ => null, Stored)} {subjectAndPredicate} {Stored} .";
    }

    /// <summary>The text for a variable that the rest of the group may match or only compute with.</summary>
    /// <remarks>It takes the literals from the data, so it gives no row for one that is in no triple.</remarks>
    public static string BindStored(string variable, IReadOnlyList<Term> literals)
    {
        const string Holder = "?pt_holder ?pt_holds";
        List<(int, Term[])> rows = [.. literals.Select(Term[] (literal) => [literal]).Index()];
        var found = Bind("pt_literal", ["pt_near"], rows, _ => null, stored: "?" + variable);
        return $"{{ SELECT DISTINCT ?{variable} WHERE {{ {found} {Holder} ?pt_near, ?{variable} }} }} "
            + Bind("pt_literal", [variable], rows, _ => null);
    }

    /// <param name="stored">The variable that holds the stored term, if the one that is looked up may not.</param>
    private static string Bind(
        string number,
        IReadOnlyList<string> variables,
        IReadOnlyList<(int Number, Term[] Terms)> rows,
        Func<Term, string?> resource,
        string? stored
    )
    {
        Column[] columns =
        [
            .. variables.Select(
                (name, i) => Column.Of(name, [.. rows.Select(row => row.Terms[i])], resource, stored)
            ),
        ];
        var lines = new List<string>();
        for (var row = 0; row < rows.Count; row++)
        {
            IEnumerable<string> starts = [rows[row].Number.ToString(CultureInfo.InvariantCulture)];
            foreach (var cells in columns.Select(column => column.Cells[row]))
            {
                starts = [.. starts.SelectMany(_ => cells, (start, cell) => $"{start} {cell}")];
            }

            lines.AddRange(starts);
        }

        // It would take a single row's values for constants. No term has the tag of the row that prevents that.
        if (lines.Count == 1)
        {
            lines.Add($"-1 {string.Join(' ', columns.Select(column => column.Filler))}");
        }

        var header = string.Join(' ', columns.Select(column => column.Header));
        var block =
            $"VALUES (?{number} {header}) {{ {string.Join(' ', lines.Select(line => $"({line})"))} }}";
        return $"{block} {string.Join(' ', columns.Select(column => column.Filters))}";
    }

    /// <param name="Cells">For each row, the ways to fill the column.</param>
    /// <param name="Filler">A way to fill it that matches nothing.</param>
    private sealed record Column(string Header, string[][] Cells, string Filler, string Filters)
    {
        private const string Nothing = $"<{Pt.Namespace}nothing>";

        public static Column Of(string name, Term[] terms, Func<Term, string?> resource, string? stored)
        {
            var variable = "?" + name;
            if (Array.TrueForAll(terms, term => !term.IsLiteral && resource(term) is not null))
            {
                return new(variable, [.. terms.Select(string[] (term) => [resource(term)!])], Nothing, "");
            }

            var value = $"?pt_value_{name}";
            var tag = $"?pt_tag_{name}";
            var keys = Array.ConvertAll(terms, term =>
                term.IsLiteral ? VirtuosoLiteral.Of(term) : KeyOf(term, resource(term))
            );
            var matches = VirtuosoLiteral.Matches(
                stored ?? variable,
                tag,
                value,
                keys.Any(key => key.IsDuration)
            );
            return new(
                $"{value} {tag}",
                Array.ConvertAll(keys, CellsOf),
                "\"\" \" \"",
                $"FILTER({VirtuosoLiteral.Lookup(variable, [.. keys.DistinctBy(key => key.Term)])}) "
                    + $"FILTER({matches})"
            );
        }

        private static string[] CellsOf(VirtuosoLiteral key)
        {
            var tag = SparqlText.Quote(key.Tag);
            return Array.ConvertAll(key.Values, value => $"{value} {tag}");
        }

        /// <summary>A resource among literals is found as they are, by its text.</summary>
        private static VirtuosoLiteral KeyOf(Term resource, string? constant) =>
            constant is null
                ? new(resource, [], [SparqlText.Quote(resource.Value)])
                : new(resource, [constant], [SparqlText.Quote(constant[1..^1])]);
    }
}
