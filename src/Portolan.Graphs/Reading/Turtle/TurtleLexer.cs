using System.Buffers;

namespace Portolan.Graphs;

/// <summary>The terminals of Turtle and its relatives. Each <c>Read</c> starts where <see cref="Next"/> has stopped.</summary>
internal sealed class TurtleLexer(TextCursor cursor, RdfDocument document)
{
    public static readonly SearchValues<char> LineEnds = SearchValues.Create("\r\n");

    private const string BadName =
        "A name holds a character that it may not have there. It is kept as it is.";

    private readonly QuotedText _quoted = new(cursor, document);

    private enum NameKind
    {
        Word,
        Local,
    }

    public int Line => cursor.Line;

    /// <summary>Whether the next string is in plain double quotes, the only kind that N-Triples has.</summary>
    public bool AtPlainString => Next() == '"' && !AtLongString;

    public bool AtLongString => Next() is '"' or '\'' && _quoted.IsTripled((char)Next());

    /// <summary>Skips white space and comments, and gives the next character without taking it.</summary>
    public int Next()
    {
        while (true)
        {
            var next = cursor.Peek();

            // A byte-order mark in the middle is left by joining files.
            if (next is not (' ' or '\t' or '\r' or '\n' or '#' or '\uFEFF'))
            {
                return next;
            }

            cursor.Take(next == '#' ? cursor.DistanceTo(LineEnds) : 1);
        }
    }

    public bool Sees(string symbol) =>
        Next() == symbol[0] && cursor.Ahead(symbol.Length).SequenceEqual(symbol);

    public bool Accept(string symbol)
    {
        if (!Sees(symbol))
        {
            return false;
        }

        cursor.Take(symbol.Length);
        return true;
    }

    /// <summary>Takes a keyword, unless it only opens a longer name.</summary>
    public bool AcceptWord(string word, StringComparison comparison = StringComparison.Ordinal)
    {
        var startsAlike = char.ToLowerInvariant((char)Next()) == word[0];
        if (!startsAlike || !cursor.Ahead(word.Length).Equals(word, comparison))
        {
            return false;
        }

        var isPrefix = word[0] != '@' && cursor.Peek(word.Length) == ':';
        if (isPrefix || NameLength(word.Length, NameKind.Word) > word.Length)
        {
            return false;
        }

        cursor.Take(word.Length);
        return true;
    }

    public void Expect(string symbol)
    {
        if (!Accept(symbol))
        {
            throw Expected($"'{symbol}'");
        }
    }

    public string ReadIri()
    {
        Expect("<");
        return _quoted.ReadIri();
    }

    public string ReadString() => _quoted.ReadString();

    /// <summary>Reads a language tag with any direction, after its '@'.</summary>
    public string ReadLanguage()
    {
        if (!char.IsAsciiLetter((char)cursor.Peek()))
        {
            throw Expected("a language tag");
        }

        var length = 1;
        while (char.IsAsciiLetterOrDigit((char)cursor.Peek(length)) || cursor.Peek(length) == '-')
        {
            length++;
        }

        var tag = cursor.Take(length).ToString();
        if (!LanguageTags.IsWellFormed(tag))
        {
            Warn($"@{tag} is not a language tag. It is kept as it is.");
        }

        return tag;
    }

    public Term ReadNumber()
    {
        var afterSign = AfterSign(0);
        var afterWhole = AfterDigits(afterSign);
        var afterFraction = cursor.Peek(afterWhole) == '.' ? AfterDigits(afterWhole + 1) : afterWhole;
        var hasFraction = afterFraction > afterWhole + 1;
        if (afterWhole == afterSign && !hasFraction)
        {
            throw Expected("a term");
        }

        if (cursor.Peek(afterFraction) is 'e' or 'E')
        {
            var exponent = AfterSign(afterFraction + 1);
            if (AfterDigits(exponent) > exponent)
            {
                return TakeLiteral(AfterDigits(exponent), Xsd.FloatingNumber);
            }
        }

        return hasFraction
            ? TakeLiteral(afterFraction, Xsd.Namespace + "decimal")
            : TakeLiteral(afterWhole, Xsd.WholeNumber);
    }

    /// <summary>Reads a prefix with its colon, and gives it without.</summary>
    public string ReadPrefix(string expected)
    {
        Next();
        var length = NameLength(0, NameKind.Word);
        if (cursor.Peek(length) != ':')
        {
            throw Expected(expected);
        }

        return cursor.Take(length + 1)[..length].ToString();
    }

    /// <summary>Reads what follows the colon of a prefixed name, and gives it after the namespace, without backslashes.</summary>
    public string ReadLocalName(string start)
    {
        var name = cursor.Take(NameLength(0, NameKind.Local));
        if (!TurtleNames.IsLocalName(name))
        {
            Warn(BadName);
        }

        return name.Contains('\\')
            ? start + name.ToString().Replace("\\", "", StringComparison.Ordinal)
            : string.Concat(start, name);
    }

    /// <summary>Reads the label of a blank node, after its "_:".</summary>
    /// <param name="endsAtColon">Whether a colon can open the next term. If not, it is taken into the label.</param>
    public string ReadLabel(bool endsAtColon)
    {
        var label = cursor.Take(NameLength(0, endsAtColon ? NameKind.Word : NameKind.Local)).ToString();
        if (label.Length == 0)
        {
            throw Expected("a label");
        }

        if (!TurtleNames.IsLabel(label))
        {
            Warn(BadName);
        }

        return label;
    }

    public PortolanException Expected(string expected)
    {
        if (Next() == TextCursor.End)
        {
            return Fault($"Expected {expected}, but the document ends.");
        }

        var found = cursor.Ahead(30);
        if (found.IndexOfAny(LineEnds) is >= 0 and var lineEnd)
        {
            found = found[..lineEnd];
        }

        return Fault($"Expected {expected}, but found {TermSyntax.Quote(found.ToString())}.");
    }

    public PortolanException Fault(string message) => document.Fault(message, Line);

    public void Warn(string message) => document.Warn(message, Line);

    private Term TakeLiteral(int length, string datatype) =>
        Term.Literal(cursor.Take(length).ToString(), datatype: datatype);

    private int AfterSign(int ahead) => cursor.Peek(ahead) is '+' or '-' ? ahead + 1 : ahead;

    private int AfterDigits(int ahead)
    {
        while (cursor.Peek(ahead) is >= '0' and <= '9')
        {
            ahead++;
        }

        return ahead;
    }

    // A name may hold dots, but a dot at its start or end is the end of the statement.
    private int NameLength(int from, NameKind kind)
    {
        var isLocal = kind == NameKind.Local;
        var length = from;
        for (var ahead = from; ; ahead++)
        {
            var next = cursor.Peek(ahead);
            if (TurtleNames.Continues(next) || (isLocal && next is ':' or '%'))
            {
                length = ahead + 1;
            }
            else if (isLocal && next == '\\' && TurtleNames.IsEscapable(cursor.Peek(ahead + 1)))
            {
                ahead++;
                length = ahead + 1;
            }
            else if (next != '.' || ahead == from)
            {
                return length;
            }
        }
    }
}
