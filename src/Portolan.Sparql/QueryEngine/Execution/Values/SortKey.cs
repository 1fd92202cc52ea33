using Portolan.Graphs;

namespace Portolan.Sparql.QueryEngine.Execution.Values;

/// <summary>
/// A term's place in ORDER BY (SPARQL 1.1, 15.1), made total: where the standard leaves it open, by datatype and text.
/// Equal values tie, so that a later key can decide.
/// </summary>
internal readonly struct SortKey
{
    private readonly Rank _rank;

    // A double orders all numbers and moments roughly, and the exact value those that differ past its sixteenth digit.
    private readonly double _rough;
    private readonly ExactNumber _exact;
    private readonly string _text;
    private readonly string _detail;

    private SortKey(Rank rank, string text = "", string detail = "")
    {
        _rank = rank;
        _text = text;
        _detail = detail;
    }

    private SortKey(Rank rank, double rough, ExactNumber exact)
        : this(rank)
    {
        _rough = rough;
        _exact = exact;
    }

    private enum Rank
    {
        Unbound,
        Blank,
        Iri,
        String,
        Number,
        Boolean,
        Moment,
        Duration,
        OtherLiteral,
        Triple,
    }

    public static SortKey Of(Term? value) =>
        value switch
        {
            null => new SortKey(Rank.Unbound),
            { IsBlank: true } blank => new SortKey(Rank.Blank, blank.Value),
            { IsIri: true } iri => new SortKey(Rank.Iri, iri.Value),
            { IsTriple: true } triple => new SortKey(Rank.Triple, triple.Value),
            { Datatype: null } text => new SortKey(Rank.String, text.Value, text.LanguageAndDirection ?? ""),
            { } literal => OfTyped(literal),
        };

    public static int Compare(in SortKey left, in SortKey right)
    {
        if (left._rank != right._rank)
        {
            return left._rank - right._rank;
        }

        var order = left._rough.CompareTo(right._rough);
        if (order == 0 && left._exact != right._exact)
        {
            order = left._exact.CompareTo(right._exact);
        }

        if (order == 0)
        {
            order = Comparisons.CompareText(left._text, right._text);
        }

        return order != 0 ? order : Comparisons.CompareText(left._detail, right._detail);
    }

    private static SortKey OfTyped(Term literal)
    {
        const int SecondsPerAverageMonth = 2_629_746;
        if (Number.Of(literal) is { } number)
        {
            return new SortKey(Rank.Number, number.ToDouble(), number.ToExact() ?? default);
        }

        if (Datatypes.BooleanOf(literal) is { } truth)
        {
            return new SortKey(Rank.Boolean, truth ? 1 : 0, default);
        }

        if (Moment.Of(literal) is { } moment)
        {
            return OfSeconds(Rank.Moment, moment.Instant);
        }

        return Duration.Of(literal) is { } duration
            ? OfSeconds(Rank.Duration, ((decimal)duration.Months * SecondsPerAverageMonth) + duration.Seconds)
            : new SortKey(Rank.OtherLiteral, literal.Datatype!, literal.Value);
    }

    private static SortKey OfSeconds(Rank rank, decimal seconds)
    {
        var whole = Math.Floor(seconds);
        var nanoseconds = (long)((seconds - whole) * 1_000_000_000);
        return new SortKey(rank, (double)whole, new ExactNumber(nanoseconds));
    }
}
