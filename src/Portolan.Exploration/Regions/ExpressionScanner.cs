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
            SkipSpaceAndComments();
            return _position;
        }
    }

    public bool AtEnd => Position == Text.Length;

    public bool AtIri => Peek() == '<' || PrefixedName().IsMatch(Text, Position);

    public char Peek() => AtEnd ? '\0' : Text[Position];

    public bool Take(string symbol)
    {
        if (!Text.AsSpan(Position).StartsWith(symbol))
        {
            return false;
        }

        _position += symbol.Length;
        return true;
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
        var isWord = Word().Match(Text, Position).ValueSpan.Equals(word, StringComparison.OrdinalIgnoreCase);
        if (!isWord || AtIri)
        {
            return false;
        }

        _position += word.Length;
        return true;
    }

    public int? TakeNumber()
    {
        var start = Position;
        if (TakeMatch(Digits()) is not { } digits)
        {
            return null;
        }

        if (!int.TryParse(digits.ValueSpan, CultureInfo.InvariantCulture, out var number))
        {
            throw PortolanException.Syntax(start, "a smaller number");
        }

        return number;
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

    /// <summary>Reads a SPARQL group pattern that leads from <c>?from</c> to <c>?to</c>.</summary>
    public EdgePattern ReadEdgePattern(Prefixes prefixes, int number)
    {
        var start = Position;
        ReadGroup(prefixes);
        return EdgePattern.Parse(Text, start.._position, prefixes, number);
    }

    /// <summary>Reads the <c>name:</c> of a PREFIX line.</summary>
    public string ReadPrefix() => (TakeMatch(Prefix()) ?? throw Expected("a prefix and a colon")).Value[..^1];

    public string ReadIri(Prefixes prefixes, params string[] expected)
    {
        var start = Position;
        if (TakeMatch(BracketedIri()) is { } bracketed)
        {
            var iri = TermSyntax.Unquote($"\"{bracketed.Groups["iri"].Value}\"", out _);
            if (iri is null || !TermSyntax.IsAbsoluteIri(iri) || iri.Any(char.IsControl))
            {
                throw PortolanException.Syntax(start, "an absolute IRI");
            }

            return iri;
        }

        if (TakeMatch(PrefixedName()) is not { Value: var name })
        {
            throw Expected(expected.Length > 0 ? expected : ["an IRI"]);
        }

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
        if (!endsInColon)
        {
            return iri;
        }

        _position--;
        return iri[..^1];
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

    private void SkipSpaceAndComments()
    {
        while (_position < Text.Length)
        {
            if (Text[_position] == '#')
            {
                var endOfLine = Text.IndexOf('\n', _position);
                _position = endOfLine >= 0 ? endOfLine : Text.Length;
            }
            else if (char.IsWhiteSpace(Text[_position]))
            {
                _position++;
            }
            else
            {
                return;
            }
        }
    }
}
