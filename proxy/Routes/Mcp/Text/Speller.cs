using System.Globalization;
using System.Text.RegularExpressions;
using Portolan.Exploration.Labels;
using Portolan.Graphs;

namespace Portolan.Proxy.Routes.Mcp.Text;

/// <summary>Writes terms in few characters, as tools accept them back, with their labels beside them.</summary>
internal sealed partial class Speller(Prefixes prefixes)
{
    private const int LongestLabel = 120;
    private const int LongestText = 400;
    private const int ItemsPerLine = 25;

    private readonly HashSet<Term> _introduced = [];
    private int _listLength = int.MaxValue;

    public Dictionary<Term, string> Labels { get; } = [];

    /// <summary>The nodes and predicates that it was asked to write and had no label for.</summary>
    public HashSet<Term> Unlabelled { get; } = [];

    public bool ShortensLists => _listLength < int.MaxValue;

    public static string Number(long number) => number.ToString("N0", CultureInfo.InvariantCulture);

    public static string Counted(long count, string noun) =>
        $"{Number(count)} {noun}{(count == 1 ? "" : "s")}";

    /// <summary>At most so many characters of a text, without splitting a surrogate pair.</summary>
    public static string Start(string text, int length)
    {
        if (text.Length <= length)
        {
            return text;
        }

        return char.IsHighSurrogate(text[length - 1]) ? text[..(length - 1)] : text[..length];
    }

    /// <summary>Text from the data, on one line, so that it cannot pass for a line of the answer.</summary>
    public static string OneLine(string text, int longest = LongestText)
    {
        var start = Breaks().Replace(Start(text, longest), " ");
        return text.Length > longest ? $"{start}…" : start;
    }

    /// <summary>Begins a new text, whose lists hold at most so many items.</summary>
    public Speller Restarted(int listLength)
    {
        _introduced.Clear();
        _listLength = listLength;
        return this;
    }

    /// <summary>A term with its label. A label that only repeats the id is given once.</summary>
    public string Node(Term term)
    {
        if (term is { IsLiteral: true, Value.Length: > LongestText })
        {
            var start = TermSyntax.Quote(Start(term.Value, LongestText));
            return $"{start}… (of {Number(term.Value.Length)} characters; sparql gives all)";
        }

        if (LabelOf(term) is not { } label)
        {
            return Id(term);
        }

        var isNeeded =
            !IsEvident(label, term) || (label != LocalNames.Of(term.Value) && _introduced.Add(term));
        return isNeeded ? Id(term) + InParentheses(label) : Id(term);
    }

    /// <summary>A predicate or class, with its label where the id does not say as much.</summary>
    public string Predicate(Term term) => Id(term) + Gloss(term);

    /// <summary>What follows an id that does not say as much as its label. Empty for any other.</summary>
    public string Gloss(Term term) =>
        !LocalNames.IsBuiltIn(term) && LabelOf(term) is { } label && !IsEvident(label, term)
            ? InParentheses(label)
            : "";

    /// <summary>The term as in Turtle.</summary>
    public string Id(Term term) =>
        term switch
        {
            { IsIri: true } => prefixes.Shorten(term.Value) ?? term.ToString(),
            { Parts: { } parts } => $"<<( {Id(parts.Subject)} {Id(parts.Predicate)} {Id(parts.Target)} )>>",
            { Datatype: Xsd.WholeNumber } when WholeNumber().IsMatch(term.Value) => term.Value,
            { Datatype: { } datatype } => $"{TermSyntax.Quote(term.Value)}^^{Id(Term.Iri(datatype))}",
            _ => term.ToString(),
        };

    /// <summary>One of Portolan's sentences, with prefixed names for the IRIs in it.</summary>
    public string Sentence(string text) =>
        BracketedIri()
            .Replace(Breaks().Replace(text, " "), match =>
                prefixes.Shorten(match.Value[1..^1]) ?? match.Value
            );

    /// <summary>A heading and its items, which go on in indented lines. What is left out is counted.</summary>
    /// <param name="total">How many there are, if the items are only some of them.</param>
    /// <param name="keep">How many to list even where lists are shortened.</param>
    public IEnumerable<string> List<T>(
        string heading,
        IReadOnlyCollection<T> items,
        Func<T, string> spell,
        long? total = null,
        int keep = 0
    )
    {
        var shown = Math.Min(items.Count, Math.Max(_listLength, keep));
        var more = (total ?? items.Count) - shown;
        var words = items.Take(shown).Select(spell);
        if (more > 0)
        {
            words = words.Append($"… {Number(more)} more");
        }

        return words
            .Chunk(ItemsPerLine)
            .Select((line, index) => $"{(index == 0 ? heading : " ")} {string.Join(", ", line)}");
    }

    private static bool IsEvident(string label, Term term) =>
        term.IsIri
        && LettersOf(label)
            .Equals(LettersOf(LocalNames.Words(term.Value)), StringComparison.OrdinalIgnoreCase);

    private static string LettersOf(string text) =>
        string.Concat(text.Where(next => next is not (' ' or '_' or '-')));

    [GeneratedRegex(@"[\p{Cc}\u2028\u2029]+")]
    private static partial Regex Breaks();

    [GeneratedRegex(@"\A-?[0-9]+\z")]
    private static partial Regex WholeNumber();

    [GeneratedRegex(@"<[^<>\s]+>")]
    private static partial Regex BracketedIri();

    private static string InParentheses(string label) => $" ({OneLine(label, LongestLabel)})";

    private string? LabelOf(Term term)
    {
        if (Labels.TryGetValue(term, out var label))
        {
            return label;
        }

        if (term.IsIri || term.IsBlank)
        {
            Unlabelled.Add(term);
        }

        return null;
    }
}
