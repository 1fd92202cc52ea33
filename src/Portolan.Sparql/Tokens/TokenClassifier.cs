using Portolan.Graphs;

namespace Portolan.Sparql;

/// <summary>Classifies one reading of a text, in one pass over its tokens.</summary>
internal sealed class TokenClassifier(
    string text,
    IReadOnlyList<SparqlToken> tokens,
    IReadOnlyCollection<string> readOnlyProcedures
)
{
    // Longer than any name that matters here. It keeps a huge namespace from being copied for each of its uses.
    private const int NamespaceLength = 200;

    // WITH is not among them: an update needs INSERT or DELETE after it, and Blazegraph's queries use it alone.
    private static readonly string[] UpdateKeywords =
    [
        "INSERT",
        "DELETE",
        "LOAD",
        "CLEAR",
        "CREATE",
        "DROP",
        "COPY",
        "MOVE",
        "ADD",
        "MODIFY",
        "ALTER",
    ];

    private static readonly string[] VolatileFunctions =
    [
        "now",
        "rand",
        "uuid",
        "struuid",
        "rnd",
        "random",
        "getdate",
        "curdate",
        "curtime",
        "curdatetime",
        "curutcdatetime",
        "nowtz",
        "current-date",
        "current-time",
        "current-dateTime",
    ];

    private static readonly QueryForm[] Forms =
    [
        QueryForm.Select,
        QueryForm.Ask,
        QueryForm.Construct,
        QueryForm.Describe,
    ];

    private readonly Dictionary<string, string> _namespaces = new(StringComparer.Ordinal)
    {
        ["pt"] = Pt.Namespace,
    };
    private string _base = "";
    private Classification _found;

    public Classification Classify()
    {
        var depth = 0;
        var opensOperation = true;
        for (var i = 0; i < tokens.Count; i++)
        {
            var token = tokens[i];
            if (token.Kind == TokenKind.Symbol)
            {
                depth += text[token.Start] switch
                {
                    '{' or '(' => 1,
                    '}' or ')' => -1,
                    _ => 0,
                };
                opensOperation |= depth <= 0 && text[token.Start] == ';';
            }
            else if (Declare(i) is > 0 and var taken)
            {
                i += taken;
            }
            else if (token.Kind is TokenKind.Word or TokenKind.PrefixedName or TokenKind.Iri)
            {
                opensOperation = opensOperation && !ReadOpening(token.In(text));
                var isCalled = i + 1 < tokens.Count && tokens[i + 1].Is(text, "(");
                ReadName(token, isCalled);
            }
        }

        return _found;
    }

    private static string? Find(string[] names, ReadOnlySpan<char> name, bool atStart = false)
    {
        foreach (var candidate in names)
        {
            var fitsInLength = atStart || name.Length == candidate.Length;
            if (fitsInLength && name.StartsWith(candidate, StringComparison.OrdinalIgnoreCase))
            {
                return candidate;
            }
        }

        return null;
    }

    /// <summary>
    /// Reads the declaration that starts at the token, if one does, and gives the number of further tokens in it.
    /// </summary>
    private int Declare(int index)
    {
        var token = tokens[index];
        var first = tokens.ElementAtOrDefault(index + 1);
        var second = tokens.ElementAtOrDefault(index + 2);
        if (token.Is(text, "PREFIX") && first.Kind == TokenKind.PrefixedName && second.Kind == TokenKind.Iri)
        {
            _namespaces[Decode(first).Split(':')[0]] = Namespace(second);
            return 2;
        }

        if (token.Is(text, "BASE") && first.Kind == TokenKind.Iri)
        {
            _base = Namespace(first);
            return 1;
        }

        if (token.Is(text, "DEFINE") && first.Kind == TokenKind.PrefixedName)
        {
            NoteIfWritingPragma(Decode(first));
            return 1;
        }

        return 0;

        string Namespace(SparqlToken iri)
        {
            var whole = Resolve(iri);
            return whole[..Math.Min(whole.Length, NamespaceLength)];
        }
    }

    /// <summary>
    /// Whether the token opens a query or an update. Some parsers need no space after a keyword: <c>DROPALL</c>.
    /// </summary>
    private bool ReadOpening(ReadOnlySpan<char> spelling)
    {
        foreach (var form in Forms)
        {
            if (spelling.StartsWith(Enum.GetName(form), StringComparison.OrdinalIgnoreCase))
            {
                NoteForm(form);
                return true;
            }
        }

        var keyword = Find(UpdateKeywords, spelling, atStart: true);
        NoteWrite(keyword);
        return keyword is not null;
    }

    private void ReadName(SparqlToken token, bool isCalled)
    {
        if (token.Kind == TokenKind.Word)
        {
            NoteWrite(Find(UpdateKeywords, token.In(text)));
            if (isCalled)
            {
                NoteCall(token.In(text));
            }
            return;
        }

        var written = Decode(token);
        var iri = Resolve(token);
        if (iri.StartsWith(Pt.Namespace, StringComparison.Ordinal))
        {
            _found = _found with { UsesPortolan = true };
        }

        // The options of a FROM clause are pragmas too.
        var hasUndeclaredPrefix = token.Kind == TokenKind.PrefixedName && written == iri;
        if (hasUndeclaredPrefix)
        {
            NoteIfWritingPragma(written);
        }
        if (isCalled)
        {
            // Virtuoso keeps its own meaning of bif: and sql: whatever the query declares. How it would join a relative
            // name to a base is not guessed at.
            var isRelative = token.Kind == TokenKind.Iri && iri != written[1..^1];
            var trusted = isRelative ? null : readOnlyProcedures;
            NoteWrite(
                VirtuosoWrites.FindProcedure(iri, trusted) ?? VirtuosoWrites.FindProcedure(written, trusted)
            );
            NoteCall(iri.AsSpan(iri.AsSpan().LastIndexOfAny(":#/") + 1));
        }
    }

    private void NoteForm(QueryForm form)
    {
        if (_found.Form == QueryForm.Unknown)
        {
            _found = _found with { Form = form };
        }
    }

    private void NoteIfWritingPragma(string name)
    {
        if (VirtuosoWrites.IsPragma(name))
        {
            NoteWrite(name);
        }
    }

    /// <summary>Keeps the first cause. Null is none.</summary>
    private void NoteWrite(string? cause) => _found = _found with { Write = _found.Write ?? cause };

    private void NoteCall(ReadOnlySpan<char> function) =>
        _found = _found with
        {
            IsVolatile = _found.IsVolatile || Find(VolatileFunctions, function) is not null,
        };

    private string Decode(SparqlToken token) => CodepointEscapes.Decode(token.In(text).ToString());

    /// <summary>The IRI, near enough to tell its namespace: a relative one is appended to the base.</summary>
    private string Resolve(SparqlToken token)
    {
        var name = Decode(token);
        if (token.Kind == TokenKind.Iri)
        {
            return TermSyntax.IsAbsoluteIri(name.AsSpan(1)) ? name[1..^1] : _base + name[1..^1];
        }

        var colon = name.IndexOf(':', StringComparison.Ordinal);
        var local = name[(colon + 1)..].Replace("\\", "", StringComparison.Ordinal);
        return _namespaces.TryGetValue(name[..colon], out var start)
            ? start + local
            : name[..(colon + 1)] + local;
    }
}
