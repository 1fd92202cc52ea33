using System.Text;
using Portolan.Graphs;

namespace Portolan.Sparql;

/// <summary>Writes terms and text into generated queries, so that whatever they hold stays data.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class SparqlText
{
    /// <summary>
    /// Whether <see cref="Constant"/> can write the term. Blank nodes and some real IRIs have no spelling in a query, and
    /// a triple term has none that all engines read.
    /// </summary>
    public static bool IsConstant(Term term) =>
        term switch
        {
            { IsIri: true } => IsIriConstant(term.Value),
            { Datatype: { } datatype } => IsIriConstant(datatype),
            { LanguageAndDirection: { } tag } => tag.All(next =>
                char.IsAsciiLetterOrDigit(next) || next == '-'
            ),
            _ => term.IsLiteral,
        };

    /// <summary>The term as it stands in a triple pattern or a VALUES block.</summary>
    /// <exception cref="PortolanException">It has no such spelling.</exception>
    public static string Constant(Term term)
    {
        if (!IsConstant(term))
        {
            throw PortolanException.BadRequest($"{term} cannot be written in a SPARQL query.");
        }

        return term switch
        {
            { IsIri: true } => $"<{term.Value}>",
            { LanguageAndDirection: { } language } => $"{Quote(term.Value)}@{language}",
            { Datatype: { } datatype } => $"{Quote(term.Value)}^^<{datatype}>",
            _ => Quote(term.Value),
        };
    }

    public static string Iri(string iri) => Constant(Term.Iri(iri));

    /// <summary>An expression whose value is the term. Unlike a constant, it can spell any IRI, and triple terms.</summary>
    /// <remarks>SPARQL 1.2 and SPARQL-star bracket a triple term differently, but both have the function TRIPLE.</remarks>
    public static string Expression(Term term)
    {
        if (term.Parts is var (subject, predicate, target))
        {
            return $"TRIPLE({Expression(subject)}, {Expression(predicate)}, {Expression(target)})";
        }

        return term.IsIri && !IsConstant(term) ? $"IRI({Quote(term.Value)})" : Constant(term);
    }

    /// <summary>Whether <see cref="Expression"/> can write the term.</summary>
    internal static bool IsExpression(Term term) => term.Leaves().All(leaf => leaf.IsIri || IsConstant(leaf));

    /// <summary>The text as a string literal.</summary>
    public static string Quote(string text)
    {
        var result = new StringBuilder(text.Length + 2).Append('"');
        for (var i = 0; i < text.Length; i++)
        {
            result.Append(
                text[i] switch
                {
                    '"' => "\\\"",
                    '\\' => @"\\",
                    '\n' => @"\n",
                    '\r' => @"\r",
                    '\t' => @"\t",
                    '\0' => @"\u0000",

                    // Some engines replace \uXXXX before they read strings (SPARQL 1.1, 19.2), even after an escaped
                    // backslash. Spelling the letter itself that way reads the same on both kinds.
                    'u' when i > 0 && text[i - 1] == '\\' => @"\u0075",
                    'U' when i > 0 && text[i - 1] == '\\' => @"\u0055",
                    var other => other.ToString(),
                }
            );
        }

        return result.Append('"').ToString();
    }

    /// <summary>A <c>PREFIX</c> line for each of the prefixes.</summary>
    public static string Prologue(Prefixes prefixes) =>
        string.Concat(prefixes.Namespaces.Select(pair => $"PREFIX {pair.Key}: {Iri(pair.Value)}\n"));

    private static bool IsIriConstant(string iri) =>
        TermSyntax.IsWritableIri(iri) && TermSyntax.IsAbsoluteIri(iri);
}
