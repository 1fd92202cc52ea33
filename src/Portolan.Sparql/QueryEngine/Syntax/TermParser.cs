using System.Globalization;
using Portolan.Graphs;

namespace Portolan.Sparql.QueryEngine.Syntax;

/// <summary>Reads single terms.</summary>
internal static class TermParser
{
    /// <summary>The IRI that the next token names, or null if it is no name, or one with an unknown prefix.</summary>
    public static string? PeekIri(this TokenReader reader)
    {
        if (!reader.AtIri)
        {
            return null;
        }

        var name = CodepointEscapes.Decode(reader.PeekText());
        if (reader.Kind == TokenKind.PrefixedName)
        {
            return reader.Prologue.Prefixes.Expand(name.Replace("\\", "", StringComparison.Ordinal));
        }

        var reference = name[1..^1];
        return IriReference.Resolve(reference, reader.Prologue.Base) ?? reference;
    }

    /// <summary>Whether a function or a service of Portolan's is called here. Merely naming its vocabulary is no call.</summary>
    public static bool AtPortolanCall(this TokenReader reader)
    {
        var isCalled = reader.AtIri && (reader.Is("(", 1) || reader.Is("{", 1));
        return isCalled && reader.PeekIri()?.StartsWith(Pt.Namespace, StringComparison.Ordinal) == true;
    }

    public static string ReadIri(this TokenReader reader)
    {
        if (!reader.AtIri)
        {
            throw reader.Expected("an IRI");
        }

        var iri = reader.PeekIri() ?? throw reader.Expected("a prefix that a PREFIX line declares");
        reader.Index++;
        return iri;
    }

    public static VarOrTerm ReadVarOrIri(this TokenReader reader)
    {
        if (reader.AtVariable)
        {
            return reader.ReadVariable();
        }

        return reader.AtIri
            ? new Constant(Term.Iri(reader.ReadIri()))
            : throw reader.Expected("an IRI", "a variable");
    }

    /// <summary>An IRI or a literal. As in Jena, <c>&lt;_:label&gt;</c> names a blank node of the data.</summary>
    public static Term ReadTerm(this TokenReader reader) => ReadTerm(reader, depth: 0);

    public static string ReadString(this TokenReader reader)
    {
        if (reader.Kind != TokenKind.Text)
        {
            throw reader.Expected("a string");
        }

        var written = reader.PeekText();
        var isLong = written.Length >= 6 && written[1] == written[0];
        var inside = isLong ? written[3..^3] : written[1..^1];

        // The inside may hold either kind of quote, but never a lone surrogate, so that serves as the quote.
        var escaped = inside.Replace("\uDFFF", "\\uDFFF", StringComparison.Ordinal);
        var text = TermSyntax.Unquote($"\uDFFF{escaped}\uDFFF", out _)
            ?? throw reader.Expected("a string whose escapes are valid");
        reader.Index++;
        return text;
    }

    /// <summary>The number after LIMIT or OFFSET.</summary>
    public static long ReadCount(this TokenReader reader)
    {
        if (reader.Kind != TokenKind.Number || !reader.PeekText().All(char.IsAsciiDigit))
        {
            throw reader.Expected("a whole number");
        }

        // No table is that long, and the sum of a limit and an offset must not overflow.
        const long Endless = long.MaxValue / 4;
        var fits = long.TryParse(reader.TakeText(), CultureInfo.InvariantCulture, out var count);
        return fits ? Math.Min(count, Endless) : Endless;
    }

    private static Term ReadTerm(TokenReader reader, int depth)
    {
        if (reader.Kind == TokenKind.Iri && reader.PeekText().StartsWith("<_:", StringComparison.Ordinal))
        {
            reader.NoteDeviation("a blank node named as an IRI");
            return Term.Blank(reader.TakeText()[3..^1]);
        }

        if (reader.AtIri)
        {
            return Term.Iri(reader.ReadIri());
        }

        if (reader.Kind == TokenKind.Text)
        {
            return ReadQuotedLiteral(reader);
        }

        if (reader.Kind == TokenKind.Number || reader.IsAny("+", "-"))
        {
            return ReadNumber(reader);
        }

        if (reader.IsAny("true", "false"))
        {
            return Term.Literal(reader.TakeText().ToLowerInvariant(), datatype: Xsd.Boolean);
        }

        if (reader.ReadsTripleTerms && depth < TripleParts.MaxDepth && reader.Take("<", "<", "("))
        {
            return ReadTripleTerm(reader, depth + 1);
        }

        throw reader.Expected("a variable", "an IRI", "a literal");
    }

    private static Term ReadTripleTerm(TokenReader reader, int depth)
    {
        var subject = ReadTerm(reader, depth);
        var predicate = reader.Take("a") ? Rdf.Type : Term.Iri(reader.ReadIri());
        var target = ReadTerm(reader, depth);
        reader.Expect(")", ">", ">");
        return Term.Triple(subject, predicate, target);
    }

    private static Term ReadQuotedLiteral(TokenReader reader)
    {
        var text = reader.ReadString();
        if (reader.Kind == TokenKind.LanguageTag)
        {
            return Term.Literal(text, reader.TakeText()[1..]);
        }

        return Term.Literal(text, datatype: reader.Take("^^") ? reader.ReadIri() : null);
    }

    private static Term ReadNumber(TokenReader reader)
    {
        var sign = reader.IsAny("+", "-") ? reader.TakeText() : "";
        if (reader.Kind != TokenKind.Number)
        {
            throw reader.Expected("a number");
        }

        var digits = reader.TakeText();
        if (digits.AsSpan().ContainsAny('e', 'E'))
        {
            return Term.Literal(sign + digits, datatype: Xsd.FloatingNumber);
        }

        var datatype = digits.Contains('.') ? Xsd.Namespace + "decimal" : Xsd.WholeNumber;
        return Term.Literal(sign + digits, datatype: datatype);
    }
}
