using System.Globalization;
using System.Text.RegularExpressions;
using Portolan.Graphs;
using Portolan.Sparql;

namespace Portolan.Exploration.Regions;

/// <summary>The characters of a path expression: white space, keywords, numbers, strings and names.</summary>
internal sealed partial class ExpressionScanner(string text)
{
    private int _position;

    public string Text { get; } = text;

    /// <summary>Where the next token starts.</summary>
    public int Position
    {
        get
        {
            while (_position < Text.Length && (char.IsWhiteSpace(Text[_position]) || Text[_position] == '#'))
            {
                _position =
                    Text[_position] != '#' ? _position + 1
                    : Text.IndexOf('\n', _position) is >= 0 and var end ? end
                    : Text.Length;
            }

            return _position;
        }
    }

    public bool AtEnd => Position == Text.Length;

    public bool AtIri => Peek() == '<' || PrefixedName().IsMatch(Text, Position);

    public char Peek() => AtEnd ? '\0' : Text[Position];

    public bool Take(string symbol)
    {
        var found = Text.AsSpan(Position).StartsWith(symbol);
        _position += found ? symbol.Length : 0;
        return found;
    }

    public void Expect(string symbol, params string[] alternatives)
    {
        if (!Take(symbol))
        {
            throw Expected([.. alternatives, symbol]);
        }
    }

    /// <summary>Takes a keyword in any case, unless it only opens a longer name.</summary>
    public bool TakeWord(string word)
    {
        var found =
            Word().Match(Text, Position).ValueSpan.Equals(word, StringComparison.OrdinalIgnoreCase) && !AtIri;
        _position += found ? word.Length : 0;
        return found;
    }

    public int? TakeNumber()
    {
        var start = Position;
        return TakeMatch(Digits()) is not { } digits ? null
            : int.TryParse(digits.ValueSpan, CultureInfo.InvariantCulture, out var number) ? number
            : throw PortolanException.Syntax(start, "a smaller number");
    }

    public int ReadNumber() => TakeNumber() ?? throw Expected("a number");

    public string ReadString()
    {
        if (
            Peek() is not ('"' or '\'')
            || TermSyntax.Unquote(Text.AsSpan(Position), out var length) is not { } value
        )
        {
            throw Expected("a quoted string");
        }

        _position += length;
        return value;
    }

    /// <summary>Reads a SPARQL group pattern, and gives what is between its braces.</summary>
    public string ReadGroup(Prefixes prefixes) =>
        Peek() == '{' ? GroupPattern.Read(Text, Position, prefixes, out _position) : throw Expected("{");

    /// <summary>Reads the <c>name:</c> of a PREFIX line.</summary>
    public string ReadPrefix() => (TakeMatch(Prefix()) ?? throw Expected("a prefix and a colon")).Value[..^1];

    public string ReadIri(Prefixes prefixes, params string[] expected)
    {
        var start = Position;
        if (TakeMatch(BracketedIri()) is { } bracketed)
        {
            var iri = TermSyntax.Unquote($"\"{bracketed.Groups["iri"].Value}\"", out _);
            return iri is not null && TermSyntax.IsAbsoluteIri(iri) && !iri.Any(char.IsControl)
                ? iri
                : throw PortolanException.Syntax(start, "an absolute IRI");
        }

        var name = (
            TakeMatch(PrefixedName()) ?? throw Expected(expected.Length > 0 ? expected : ["an IRI"])
        ).Value;
        if (Text.AsSpan(_position).StartsWith("//"))
        {
            throw PortolanException.Syntax(start, "the IRI between < and >");
        }

        return prefixes.Expand(name.Replace("\\", "", StringComparison.Ordinal))
            ?? throw PortolanException.Syntax(
                start,
                $"a PREFIX line for {name.Split(':')[0]}:, or one of the prefixes {string.Join(", ", prefixes.Namespaces.Keys)}"
            );
    }

    /// <summary>Reads an IRI that a colon may follow at once, as in <c>dbo:birthPlace: ?</c>.</summary>
    public string ReadName(Prefixes prefixes)
    {
        var iri = ReadIri(prefixes);
        var endsInColon = Text[_position - 1] == ':' && iri.EndsWith(':');
        _position -= endsInColon ? 1 : 0;
        return endsInColon ? iri[..^1] : iri;
    }

    public PortolanException Expected(params IReadOnlyList<string> expected) =>
        PortolanException.Syntax(Position, expected);

    [GeneratedRegex(@"\G\w+")]
    private static partial Regex Word();

    [GeneratedRegex(@"\G[0-9]+")]
    private static partial Regex Digits();

    [GeneratedRegex(@"\G(?:\p{L}[\w.\-]*)?:")]
    private static partial Regex Prefix();

    [GeneratedRegex(
        @"\G(?:\p{L}[\w.\-]*)?:(?:[\w\-.:\u00B7\u0100-\u1FFF\u3001-\uFFFD]|%[0-9A-Fa-f]{2}|\\[_~.\-!$&'()*+,;=/?#@%])*"
    )]
    private static partial Regex PrefixedName();

    [GeneratedRegex("""\G<(?<iri>(?:[^\x00-\x20<>"{}|^`\\]|\\[uU])*)>""")]
    private static partial Regex BracketedIri();

    public Match? TakeMatch(Regex pattern)
    {
        var match = pattern.Match(Text, Position);
        _position += match.Length;
        return match.Success ? match : null;
    }
}
