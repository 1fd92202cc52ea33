using Portolan.Graphs;

namespace Portolan.Sparql.QueryEngine.Syntax;

/// <summary>A place among a query's tokens, and what the parsers learn as they go.</summary>
internal sealed class TokenReader
{
    /// <summary>How deep brackets and operators may nest, which bounds all recursion on a syntax tree.</summary>
    public const int MaxDepth = 128;

    private readonly string _text;
    private readonly IReadOnlyList<SparqlToken> _tokens;
    private readonly HashSet<string> _variables = [];
    private int _anonymousCount;

    /// <param name="prefixes">Those that the query need not declare.</param>
    public TokenReader(string text, Prefixes prefixes)
    {
        _text = text;
        _tokens = SparqlTokenizer.Tokenize(text);
        Prologue = new Prologue(prefixes);
    }

    public Prologue Prologue { get; set; }

    /// <summary>Whether to read SPARQL 1.2's triple terms. Engines differ on them, so an endpoint gets them as written.</summary>
    public bool ReadsTripleTerms { get; init; }

    public int Index { get; set; }

    public bool AtEnd => Index >= _tokens.Count;

    public TokenKind? Kind => KindAt(0);

    public bool AtIri => Kind is TokenKind.Iri or TokenKind.PrefixedName;

    public bool AtVariable => Kind == TokenKind.Variable;

    /// <summary>Whether the next two tokens are a number with its sign, such as <c>+5</c>.</summary>
    public bool AtSignedNumber =>
        IsAny("+", "-") && KindAt(1) == TokenKind.Number && _tokens[Index].End == _tokens[Index + 1].Start;

    /// <summary>The offset in the text, for an error.</summary>
    public int Position => AtEnd ? _text.Length : _tokens[Index].Start;

    public IReadOnlyCollection<string> Variables => _variables;

    /// <summary>The first thing read that is not standard SPARQL 1.1.</summary>
    public string? Deviation { get; private set; }

    public void NoteDeviation(string description) => Deviation ??= description;

    public TokenKind? KindAt(int ahead) => Index + ahead < _tokens.Count ? _tokens[Index + ahead].Kind : null;

    public bool Is(string spelling, int ahead = 0) =>
        Index + ahead < _tokens.Count && _tokens[Index + ahead].Is(_text, spelling);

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

    /// <summary>Passes these tokens if they all come next.</summary>
    public bool Take(params ReadOnlySpan<string> spellings)
    {
        for (var i = 0; i < spellings.Length; i++)
        {
            if (!Is(spellings[i], i))
            {
                return false;
            }
        }

        Index += spellings.Length;
        return true;
    }

    public void Expect(params ReadOnlySpan<string> spellings)
    {
        if (!Take(spellings))
        {
            throw Expected(string.Concat(spellings));
        }
    }

    public string PeekText() => AtEnd ? throw Expected("more") : _tokens[Index].In(_text).ToString();

    public string TakeText()
    {
        var text = PeekText();
        Index++;
        return text;
    }

    public PortolanException Expected(params IReadOnlyList<string> expected) =>
        PortolanException.Syntax(Position, expected);

    public Variable ReadVariable()
    {
        if (!AtVariable)
        {
            throw Expected("a variable");
        }

        return Register(new Variable(TakeText()[1..]));
    }

    public Variable NewAnonymousVariable() => Register(Variable.Anonymous($"{_anonymousCount++}"));

    public Variable Register(Variable variable)
    {
        _variables.Add(variable.Name);
        return variable;
    }

    /// <summary>Passes one token, or an opening bracket with all up to its closing one.</summary>
    public void Skip()
    {
        var depth = 0;
        do
        {
            depth += DepthChange();
            if (AtEnd || depth < 0)
            {
                throw Expected("brackets that match");
            }

            Index++;
        } while (depth > 0);
    }

    public void RequireShallowBrackets()
    {
        var start = Index;
        for (var depth = 0; !AtEnd; Index++)
        {
            depth += DepthChange();
            if (depth > MaxDepth)
            {
                throw Expected($"brackets nested at most {MaxDepth} deep");
            }
        }

        Index = start;
    }

    public string TextSince(int first) =>
        first == Index ? "" : _text[_tokens[first].Start.._tokens[Index - 1].End];

    public List<string> VariablesSince(int first) =>
        [
            .. Enumerable
                .Range(first, Index - first)
                .Where(index => _tokens[index].Kind == TokenKind.Variable)
                .Select(index => Register(new Variable(_tokens[index].In(_text)[1..].ToString())).Name)
                .Distinct(),
        ];

    /// <summary>Keeps what could not be read as text for the endpoint. It cannot hold a call that only Portolan answers.</summary>
    public VendorText VendorTextSince(int first, PortolanException error)
    {
        var end = Index;
        for (Index = first; Index < end; Index++)
        {
            if (this.AtPortolanCall())
            {
                throw error;
            }
        }

        return new VendorText(TextSince(first), VariablesSince(first), error);
    }

    private int DepthChange()
    {
        if (Kind != TokenKind.Symbol)
        {
            return 0;
        }

        return _text[Position] switch
        {
            '(' or '[' or '{' => 1,
            ')' or ']' or '}' => -1,
            _ => 0,
        };
    }
}
