using System.Text;
using Portolan.Graphs;
using Portolan.Sources.Buckets;
using Portolan.Sparql;

namespace Portolan.Sources.Dialects;

/// <summary>Virtuoso writes CSV four times faster than JSON, so steps come as CSV, with a column more to say what each literal is.</summary>
internal sealed class VirtuosoDialect : Dialect
{
    private const string BlankPrefix = "nodeID://";

    public override bool KeepsBlankLabels => true;

    public override bool UnitesInOrder => true;

    public override bool LooksAhead => true;

    // Its time to compile VALUES grows with the square of their number.
    public override int BucketNodes => 1000;

    // Left to its estimates, it sometimes scans the graph first, and unpacks the bucket once for each triple.
    public override string InOrder => "DEFINE sql:select-option \"order, loop\" ";

    public override string? SpellBlank(string label) => label.All(char.IsAsciiLetterOrDigit) ? $"<{BlankPrefix}{label}>" : null;

    // It keeps "a" and "a"^^xsd:string apart, which RDF 1.1 does not.
    public override IEnumerable<string> SpellLiteral(Term literal) => literal is { Language: null, Datatype: null }
        ? [SparqlText.Constant(literal), $"{SparqlText.Constant(literal)}^^<{Xsd.Text}>"]
        : base.SpellLiteral(literal);

    // It turns a lone value into a constant, and then finds nothing for a blank node.
    public override string Values(string variable, IReadOnlyList<string> constants) =>
        constants is [var only] && only.StartsWith('<' + BlankPrefix, StringComparison.Ordinal)
            ? base.Values(variable, [only, only])
            : base.Values(variable, constants);

    public override string? Packed(string variable, IReadOnlyList<string> iris) =>
        CanPack(iris) ? VirtuosoPacking.Bind(variable, iris) : null;

    public override bool CanPack(IReadOnlyList<string> iris) => VirtuosoPacking.Suits(iris);

    public override string OddIris(string variable, IReadOnlyList<string> quoted) =>
            $"{{ SELECT (bif:iri_to_id(?pt_text, 0) AS ?{variable}) WHERE {{ {base.Values("pt_text", quoted)} }} }}";

    // It refuses ORDER BY with an OFFSET past 10,000, unless the order is a subquery's.
    public override string Ordered(string select, string variables) => $"SELECT {variables} WHERE {{ {{ {base.Ordered(select, variables)} }} }}";

    public override string Accept(Question question) => question.Literals is null ? base.Accept(question) : "text/csv";

    public override string Projection(Question question) => question.VariableList + string.Concat((question.Literals ?? []).Select(name =>
        $" (isLiteral(?{name}) AS ?pt_is_{name}) (LANG(?{name}) AS ?pt_lang_{name}) (DATATYPE(?{name}) AS ?pt_type_{name})"));

    public override async Task<List<int[]>> ReadAsync(Question question, ReplyBuffer reply, TermTable terms, CancellationToken cancellation)
    {
        if (question.Literals is not { } literals)
        {
            return await base.ReadAsync(question, reply, terms, cancellation);
        }

        var width = question.Variables.Count;
        int[] tags = [.. question.Variables.Select(name => literals.ToList().IndexOf(name) is >= 0 and var index ? width + (3 * index) : -1)];
        var (record, end) = (new CsvRecord(), width + (3 * literals.Count));
        List<int[]>? rows = null;
        do
        {
            await reply.FillAsync(cancellation);
            while (record.TryRead(reply))
            {
                if (record.Count != end + 1 || (rows is null && record.Text(end) != Question.EndVariable))
                {
                    throw new InvalidDataException($"a line that is no row, {TermSyntax.Quote(record.Text(0)[..Math.Min(200, record.Text(0).Length)])}");
                }

                rows?.Add(ReadRow(record, tags, terms));
                rows ??= [];
            }
        }
        while (!reply.Ended);
        return rows ?? throw reply.Broken("an empty body");
    }

    protected override Term Translate(Term term, string scope) =>
        term.IsBlank ? BlankLabels.Encode(term.Value.Replace(BlankPrefix, "", StringComparison.Ordinal)) : term;

    private static string? TextOrNull(CsvRecord record, int cell) => record.Raw(cell).IsEmpty ? null : record.Text(cell);

    private int[] ReadRow(CsvRecord record, int[] tags, TermTable terms)
    {
        var row = new int[tags.Length + 1];
        for (var cell = 0; cell < tags.Length; cell++)
        {
            var isBound = record.IsQuoted(cell) || !record.Raw(cell).IsEmpty;
            row[cell] = tags[cell] is >= 0 and var tag && isBound && record.Raw(tag).SequenceEqual("1"u8)
                ? terms.Intern(Term.Literal(record.Text(cell), TextOrNull(record, tag + 1), TextOrNull(record, tag + 2)))
                : ReadCell(record, cell, terms);
        }

        row[^1] = ReadCell(record, record.Count - 1, terms);
        return row;
    }

    /// <summary>A cell that holds a resource in quotes, one of Portolan's own numbers, or nothing.</summary>
    private int ReadCell(CsvRecord record, int cell, TermTable terms) => record.Raw(cell) switch
    {
        [] when !record.IsQuoted(cell) => IGraphSource.Unbound,
        var digits when !record.IsQuoted(cell) => terms.Intern(Term.Literal(Encoding.UTF8.GetString(digits), datatype: Xsd.WholeNumber)),
        var label when label.StartsWith("nodeID://"u8) => terms.Intern(Translate(Term.Blank(record.Text(cell)), "")),
        var iri => iri.Contains((byte)'"') ? terms.InternIri(record.Text(cell)) : terms.InternIri(iri),
    };
}
