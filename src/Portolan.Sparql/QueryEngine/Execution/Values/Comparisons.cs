using Portolan.Graphs;
using Portolan.Sparql.QueryEngine.Syntax;

namespace Portolan.Sparql.QueryEngine.Execution.Values;

/// <summary>The comparison operators (SPARQL 1.1, 17.3). Null is a type error.</summary>
internal static class Comparisons
{
    public static bool? Holds(Relation relation, Term left, Term right)
    {
        if (relation is Relation.Equal or Relation.NotEqual)
        {
            var areEqual = AreEqual(left, right);
            return relation == Relation.Equal ? areEqual : !areEqual;
        }

        if (Number.Of(left) is { } one && Number.Of(right) is { } other)
        {
            return Number.Compare(one, other) is { } numeric && Satisfies(relation, numeric);
        }

        return Order(left, right) is { } order ? Satisfies(relation, order) : null;
    }

    public static bool? AreEqual(Term left, Term right)
    {
        if (left.Parts is { } one && right.Parts is { } other)
        {
            return AreEqual(one.Subject, other.Subject)
                & AreEqual(one.Predicate, other.Predicate)
                & AreEqual(one.Target, other.Target);
        }

        if (!left.IsLiteral || !right.IsLiteral || left.Language is not null || right.Language is not null)
        {
            return AreSameTerm(left, right);
        }

        if (Number.Of(left) is { } leftNumber && Number.Of(right) is { } rightNumber)
        {
            return Number.Compare(leftNumber, rightNumber) == 0;
        }

        if (left == right)
        {
            return true;
        }

        if (
            Moment.Of(left) is { } leftMoment
            && Moment.Of(right) is { } rightMoment
            && leftMoment.Datatype == rightMoment.Datatype
        )
        {
            return Moment.Compare(leftMoment, rightMoment) is { } order ? order == 0 : null;
        }

        // Two literals of a datatype that is not understood may still have one value.
        return HasKnownValue(left) && HasKnownValue(right) ? Order(left, right) == 0 : null;
    }

    /// <summary>A language tag is the same in any case.</summary>
    public static bool AreSameTerm(Term left, Term right) =>
        left == right
        || (
            left.LanguageAndDirection is { } tag
            && left.Value == right.Value
            && tag.Equals(right.LanguageAndDirection, StringComparison.OrdinalIgnoreCase)
        );

    /// <summary>The order of code points, which differs from that of UTF-16 units only for surrogates.</summary>
    public static int CompareText(string left, string right)
    {
        var shared = left.AsSpan().CommonPrefixLength(right);
        if (shared == left.Length || shared == right.Length)
        {
            return left.Length - right.Length;
        }

        return Weight(left[shared]) - Weight(right[shared]);

        static int Weight(char unit) => char.IsSurrogate(unit) ? unit + char.MaxValue : unit;
    }

    private static bool HasKnownValue(Term literal) =>
        literal.IsString()
        || Number.Of(literal) is not null
        || Datatypes.BooleanOf(literal) is not null
        || Moment.Of(literal) is not null
        || Duration.Of(literal) is not null;

    /// <summary>The order of two values that are not numbers, or null if they have none.</summary>
    private static int? Order(Term left, Term right)
    {
        if (left.IsString() && right.IsString())
        {
            var isSameLanguage = string.Equals(
                left.Language,
                right.Language,
                StringComparison.OrdinalIgnoreCase
            );
            return isSameLanguage ? CompareText(left.Value, right.Value) : null;
        }

        if (Datatypes.BooleanOf(left) is { } leftTruth && Datatypes.BooleanOf(right) is { } rightTruth)
        {
            return leftTruth.CompareTo(rightTruth);
        }

        if (Moment.Of(left) is { } leftMoment && Moment.Of(right) is { } rightMoment)
        {
            return leftMoment.Datatype == rightMoment.Datatype
                ? Moment.Compare(leftMoment, rightMoment)
                : null;
        }

        return Duration.Of(left) is { } one && Duration.Of(right) is { } other
            ? Duration.Compare(one, other)
            : null;
    }

    private static bool Satisfies(Relation relation, int order) =>
        relation switch
        {
            Relation.Less => order < 0,
            Relation.LessOrEqual => order <= 0,
            Relation.Greater => order > 0,
            _ => order >= 0,
        };
}
