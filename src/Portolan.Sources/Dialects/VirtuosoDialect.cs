using Portolan.Graphs;
using Portolan.Sources.Buckets;
using Portolan.Sparql;

namespace Portolan.Sources.Dialects;

/// <summary>
/// Virtuoso writes CSV four times faster than JSON, so rows come as CSV, with a column more to say what each literal is.
/// </summary>
internal sealed class VirtuosoDialect : Dialect
{
    private const string BlankPrefix = "nodeID://";

    public override bool KeepsBlankLabels => true;

    public override ReplyProof Proof => ReplyProof.Marker;

    public override bool LooksAhead => true;

    // Its time to compile VALUES grows with the square of their number.
    public override int BucketNodes => 1000;

    // Left to its estimates, it sometimes scans the graph first, and unpacks the bucket once for each triple.
    public override string InOrder => "DEFINE sql:select-option \"order, loop\" ";

    public override string? SpellBlank(string label) =>
        label.All(char.IsAsciiLetterOrDigit) ? $"<{BlankPrefix}{label}>" : null;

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

    public override string Projection(Question question)
    {
        var descriptors = (question.Literals ?? question.Variables).Select(name =>
            $" ({VirtuosoDescriptor.Of("?" + name)} AS ?{DescriptorOf(name)})"
        );
        return question.VariableList + string.Concat(descriptors);
    }

    public override async Task<List<int[]>> ReadAsync(
        Question question,
        ReplyBuffer reply,
        TermTable terms,
        CancellationToken cancellation
    )
    {
        if (question.Literals is { } literals)
        {
            return await new VirtuosoCsv(question.Variables, literals, terms).ReadAsync(reply, cancellation);
        }

        // The standard formats lose the same digits as CSV.
        var described = question with
        {
            Variables = [.. question.Variables, .. question.Variables.Select(DescriptorOf)],
        };
        var rows = await base.ReadAsync(described, reply, terms, cancellation);
        return rows.ConvertAll(row => Exact(row, question.Variables.Count, terms));
    }

    /// <summary>The blank node that Virtuoso names like an IRI.</summary>
    public static Term BlankOf(string name) =>
        BlankLabels.Encode(name.Replace(BlankPrefix, "", StringComparison.Ordinal));

    protected override Term Translate(Term term, string scope) => term.IsBlank ? BlankOf(term.Value) : term;

    private static string DescriptorOf(string variable) => "pt_is_" + variable;

    /// <summary>A row of values, their descriptors and the end marker, as a row of exact terms and the end marker.</summary>
    private static int[] Exact(int[] described, int width, TermTable terms)
    {
        int[] row = [.. described[..width], described[^1]];
        for (var column = 0; column < width; column++)
        {
            var descriptor = described[width + column];
            if (row[column] >= 0 && descriptor >= 0 && terms[descriptor].Value.Length > 0)
            {
                row[column] = terms.Intern(
                    VirtuosoDescriptor.Read(terms[row[column]].Value, terms[descriptor].Value)
                );
            }
        }

        return row;
    }
}
