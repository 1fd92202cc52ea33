using Portolan.Graphs;
using Portolan.Sources.Buckets;
using Portolan.Sparql;

namespace Portolan.Sources.Dialects;

/// <summary>
/// Virtuoso writes CSV four times faster than JSON, so steps come as CSV, with a column more to say what each literal is.
/// </summary>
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

    public override string? SpellBlank(string label) =>
        label.All(char.IsAsciiLetterOrDigit) ? $"<{BlankPrefix}{label}>" : null;

    // It keeps "a" and "a"^^xsd:string apart, which RDF 1.1 does not.
    public override IEnumerable<string> SpellLiteral(Term literal) =>
        literal is { Language: null, Datatype: null }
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
    public override string Ordered(string select, string variables) =>
        $"SELECT {variables} WHERE {{ {{ {base.Ordered(select, variables)} }} }}";

    public override string Accept(Question question) =>
        question.Literals is null ? base.Accept(question) : "text/csv";

    public override string Projection(Question question) =>
        question.VariableList
        + string.Concat(
            (question.Literals ?? []).Select(name =>
                $" (isLiteral(?{name}) AS ?pt_is_{name}) (LANG(?{name}) AS ?pt_lang_{name}) (DATATYPE(?{name}) AS ?pt_type_{name})"
            )
        );

    public override async Task<List<int[]>> ReadAsync(
        Question question,
        ReplyBuffer reply,
        TermTable terms,
        CancellationToken cancellation
    )
    {
        if (question.Literals is not { } literals)
        {
            return await base.ReadAsync(question, reply, terms, cancellation);
        }

        return await new VirtuosoCsv(question.Variables, literals, terms).ReadAsync(reply, cancellation);
    }

    /// <summary>The blank node that Virtuoso names like an IRI.</summary>
    public static Term BlankOf(string name) =>
        BlankLabels.Encode(name.Replace(BlankPrefix, "", StringComparison.Ordinal));

    protected override Term Translate(Term term, string scope) => term.IsBlank ? BlankOf(term.Value) : term;
}
