using System.Text.RegularExpressions;
using Portolan.Exploration.Regions;
using Portolan.Graphs;

namespace Portolan.Exploration.Facets.Grammar;

/// <summary>Reads the IRIs, literals and triple terms of a complex class. It takes back every term that an answer can hold.</summary>
/// <param name="maxDepth">How deep triple terms may nest.</param>
internal sealed partial class ConstantReader(
    string text,
    ExpressionScanner scanner,
    Prefixes prefixes,
    int maxDepth
)
{
    private const string TripleStart = "<<(";
    private const string TripleEnd = ")>>";

    /// <summary>In <c>name:John</c> the colon is the property's, unless <c>name</c> is a prefix.</summary>
    public bool AtIri => scanner.Peek() == '<' || AtKnownPrefix;

    private bool AtKnownPrefix =>
        PrefixedName().Match(text, scanner.Position) is { Success: true } name
        && prefixes.Namespaces.ContainsKey(name.Groups["prefix"].Value);

    /// <summary>Reads an IRI that a colon may follow at once.</summary>
    public string ReadIri() => TakeBracketedIri() ?? scanner.ReadName(prefixes);

    /// <summary>Takes a quoted literal, a number or a triple term, if one is next.</summary>
    public Term? TakeValue() => TakeValue(depth: 0);

    [GeneratedRegex(@"\G[+-]?[0-9]+(?<fraction>\.[0-9]+)?(?<exponent>[eE][+-]?[0-9]+)?")]
    private static partial Regex Number();

    // It may end in a direction. Stores also hold tags such as en_GB.
    [GeneratedRegex(@"\G@[A-Za-z]+((--?|_)[A-Za-z0-9]+)*")]
    private static partial Regex LanguageTag();

    [GeneratedRegex(@"\G(?<prefix>\p{L}[\w.\-]*)?:\w")]
    private static partial Regex PrefixedName();

    [GeneratedRegex("""\G<(?<iri>(?:[^\x00-\x20<>"{}|^`\\]|\\[uU])*)>""")]
    private static partial Regex BracketedIri();

    private static string DatatypeOf(Match number)
    {
        if (number.Groups["exponent"].Success)
        {
            return Xsd.FloatingNumber;
        }

        return number.Groups["fraction"].Success ? Xsd.Namespace + "decimal" : Xsd.WholeNumber;
    }

    private Term? TakeValue(int depth)
    {
        if (scanner.Peek() is '"' or '\'')
        {
            return ReadQuotedLiteral();
        }

        if (scanner.Take(TripleStart))
        {
            return ReadRestOfTriple(depth + 1);
        }

        return scanner.TakeMatch(Number()) is { } number
            ? Term.Literal(number.Value, datatype: DatatypeOf(number))
            : null;
    }

    private Term ReadQuotedLiteral()
    {
        var value = scanner.ReadString();
        if (scanner.TakeMatch(LanguageTag()) is { } tag)
        {
            return Term.Literal(value, tag.Value[1..]);
        }

        if (!scanner.Take("^^"))
        {
            return Term.Literal(value);
        }

        return Term.Literal(value, datatype: TakeBracketedIri() ?? scanner.ReadIri(prefixes));
    }

    private Term ReadRestOfTriple(int depth)
    {
        ClassParser.RequireAtMost(depth, maxDepth, "max-expression-depth");
        var subject = TakeValue(depth) ?? Term.Iri(ReadIri());
        var predicate = Term.Iri(ReadIri());
        var target = TakeValue(depth) ?? Term.Iri(ReadIri());
        scanner.Expect(TripleEnd);
        return Term.Triple(subject, predicate, target);
    }

    /// <summary>Stores hold relative IRIs too, so what stands between angle brackets is taken as it is.</summary>
    private string? TakeBracketedIri()
    {
        var start = scanner.Position;
        if (scanner.TakeMatch(BracketedIri()) is not { } bracketed)
        {
            return null;
        }

        return TermSyntax.UnescapeIri(bracketed.Groups["iri"].ValueSpan)
            ?? throw PortolanException.Syntax(start, "an IRI");
    }
}
