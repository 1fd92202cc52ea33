using System.Globalization;
using Portolan.Graphs;

namespace Portolan.Sparql.Syntax;

/// <summary>A place among a query's tokens, and the reading of single terms.</summary>
internal sealed class TokenReader(QueryText query, int start, int end)
{
    public QueryText Query => query;

    public int Index { get; private set; } = start;

    public bool AtEnd => Index >= end;

    public TokenKind? Kind => AtEnd ? null : query.Tokens[Index].Kind;

    public bool AtIri => Kind is TokenKind.Iri or TokenKind.PrefixedName;

    /// <summary>The offset in the text, for an error.</summary>
    public int Position => Index < query.Tokens.Count ? query.Tokens[Index].Start : query.Text.Length;

    public bool Is(string spelling, int ahead = 0) =>
        Index + ahead < end && query.Is(Index + ahead, spelling);

    public bool IsAny(params ReadOnlySpan<string> spellings)
    {
        foreach (var spelling in spellings)
        {
            if (Is(spelling))
            {
                return true;
            }
        }

        return false;
    }

    public bool Take(string spelling) => Is(spelling) && ++Index > 0;

    public void Expect(string spelling)
    {
        if (!Take(spelling))
        {
            throw Expected(spelling);
        }
    }

    public string TakeText() =>
        AtEnd ? throw Expected("more") : query.Tokens[Index++].In(query.Text).ToString();

    public Excerpt Since(int first) => new(query, first, Index);

    public PortolanException Expected(params IReadOnlyList<string> expected) =>
        PortolanException.Syntax(Position, expected);

    /// <summary>Passes one token, or an opening bracket with all up to its closing one.</summary>
    public void Skip()
    {
        var depth = 0;
        do
        {
            depth +=
                IsAny("(", "[", "{") ? 1
                : IsAny(")", "]", "}") ? -1
                : 0;
            Index = AtEnd || depth < 0 ? throw Expected("brackets that match") : Index + 1;
        } while (depth > 0);
    }

    public string? TakeVariable() => Kind == TokenKind.Variable ? TakeText()[1..] : null;

    public string ReadVariable() => TakeVariable() ?? throw Expected("a variable");

    public long ReadCount() =>
        Kind == TokenKind.Number
        && long.TryParse(query.Tokens[Index].In(query.Text), CultureInfo.InvariantCulture, out var count)
        && ++Index > 0
            ? count
            : throw Expected("a whole number");

    public string ReadIri()
    {
        var iri = !AtIri
            ? throw Expected("an IRI")
            : query.IriAt(Index) ?? throw Expected("a prefix that a PREFIX line declares");
        Index++;
        return iri;
    }

    /// <summary>An IRI or a literal. As in Jena, <c>&lt;_:label&gt;</c> names a blank node of the data.</summary>
    public Term ReadTerm() =>
        Kind switch
        {
            TokenKind.Iri when query.Tokens[Index].In(query.Text) is ['<', '_', ':', ..] => Term.Blank(
                TakeText()[3..^1]
            ),
            TokenKind.Iri or TokenKind.PrefixedName => Term.Iri(ReadIri()),
            TokenKind.Text when ReadString() is var text => Kind == TokenKind.LanguageTag
                ? Term.Literal(text, TakeText()[1..])
                : Term.Literal(text, datatype: Take("^^") ? ReadIri() : null),
            TokenKind.Number => ReadNumber(""),
            _ when IsAny("+", "-") => ReadNumber(TakeText()),
            _ when IsAny("true", "false") => Term.Literal(
                TakeText().ToLowerInvariant(),
                datatype: Xsd.Boolean
            ),
            _ => throw Expected("a variable", "an IRI", "a literal"),
        };

    public string ReadString()
    {
        var position = Position;
        var written = Kind == TokenKind.Text ? TakeText() : throw Expected("a string");
        var quotes = written.Length >= 6 && written[1] == written[0] ? 3 : 1;

        // The inside may hold either kind of quote, but never a lone surrogate.
        return TermSyntax.Unquote(
            $"\uDFFF{written[quotes..^quotes].Replace("\uDFFF", "\\uDFFF", StringComparison.Ordinal)}\uDFFF",
            out _
        ) ?? throw PortolanException.Syntax(position, "a string whose escapes are valid");
    }

    private Term ReadNumber(string sign)
    {
        var digits = Kind == TokenKind.Number ? TakeText() : throw Expected("a number");
        return Term.Literal(
            sign + digits,
            datatype: digits.AsSpan().ContainsAny('e', 'E') ? Xsd.FloatingNumber
                : digits.Contains('.') ? Xsd.Namespace + "decimal"
                : Xsd.WholeNumber
        );
    }
}
