using System.Globalization;
using System.Text.RegularExpressions;
using Portolan.Graphs;

namespace Portolan.Sparql.QueryEngine.Execution.Values;

/// <summary>The value of an <c>xsd:duration</c>. Months differ in length, so they are kept apart from seconds.</summary>
internal readonly partial record struct Duration(long Months, decimal Seconds)
{
    /// <summary>Null if the term is no duration, or an ill-formed one.</summary>
    public static Duration? Of(Term term)
    {
        if (
            term.Datatype
            is not (Datatypes.Duration or Datatypes.DayTimeDuration or Datatypes.YearMonthDuration)
        )
        {
            return null;
        }

        if (
            Syntax().Match(term.Value) is not { Success: true, Groups: var parts }
            || term.Value is [.., 'P' or 'T']
        )
        {
            return null;
        }

        var months = (long)((Part("years") * 12) + Part("months"));
        var seconds =
            (Part("days") * Moment.SecondsPerDay)
            + (Part("hours") * 3600)
            + (Part("minutes") * 60)
            + Part("seconds");
        var duration = new Duration(months, seconds);
        return term.Value.StartsWith('-') ? duration.Negate() : duration;

        decimal Part(string name) =>
            parts[name].Success ? decimal.Parse(parts[name].ValueSpan, CultureInfo.InvariantCulture) : 0;
    }

    /// <summary>Null where the order depends on the lengths of months.</summary>
    public static int? Compare(Duration left, Duration right)
    {
        if (left.Months == right.Months)
        {
            return left.Seconds.CompareTo(right.Seconds);
        }

        return left.Seconds == right.Seconds ? left.Months.CompareTo(right.Months) : null;
    }

    /// <summary>The <c>xsd:dayTimeDuration</c> of so many seconds.</summary>
    public static Term TermOf(decimal seconds)
    {
        var length = Math.Abs(seconds);
        var days = Unit(Math.Floor(length / Moment.SecondsPerDay), "D");
        var time =
            Unit(Math.Floor(length / 3600) % 24, "H")
            + Unit(Math.Floor(length / 60) % 60, "M")
            + Unit(length % 60, "S");
        var sign = seconds < 0 ? "-" : "";
        var text = time.Length > 0 ? $"{sign}P{days}T{time}" : $"{sign}P{days}";
        return Term.Literal(seconds == 0 ? "PT0S" : text, datatype: Datatypes.DayTimeDuration);

        static string Unit(decimal count, string name) =>
            count == 0 ? "" : count.ToString("0.############", CultureInfo.InvariantCulture) + name;
    }

    public Duration Negate() => new(-Months, -Seconds);

    [GeneratedRegex(
        @"\A-?P(?:(?<years>[0-9]{1,12})Y)?(?:(?<months>[0-9]{1,12})M)?(?:(?<days>[0-9]{1,15})D)?"
            + @"(?:T(?:(?<hours>[0-9]{1,15})H)?(?:(?<minutes>[0-9]{1,15})M)?(?:(?<seconds>[0-9]{1,18}(?:\.[0-9]+)?)S)?)?\z"
    )]
    private static partial Regex Syntax();
}
