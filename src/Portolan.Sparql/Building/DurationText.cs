using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace Portolan.Sparql;

/// <summary>An <c>xsd:duration</c> as its two amounts, each null if the text has no part of that kind.</summary>
internal sealed partial record DurationText(long? Months, double? Seconds)
{
    private const int SecondsPerDay = 86_400;

    /// <returns>Null if the text is no duration.</returns>
    public static DurationText? Read(string text)
    {
        var match = Form().Match(text);
        if (!match.Success)
        {
            return null;
        }

        var sign = text[0] == '-' ? -1 : 1;
        var months = Sum(match, ("years", 12), ("months", 1));
        var seconds = Sum(match, ("days", SecondsPerDay), ("hours", 3600), ("minutes", 60), ("seconds", 1));
        return new DurationText((long?)(sign * months), (double?)(sign * seconds));
    }

    /// <summary>The canonical text of so many months.</summary>
    public static string OfMonths(long months)
    {
        var text = new StringBuilder(months < 0 ? "-P" : "P");
        Append(text, Math.Abs(months) / 12, 'Y');
        Append(text, Math.Abs(months) % 12, 'M');
        return months == 0 ? "P0M" : text.ToString();
    }

    /// <summary>The canonical text of so many seconds.</summary>
    public static string OfSeconds(decimal seconds)
    {
        var text = new StringBuilder(seconds < 0 ? "-P" : "P");
        var withinDay = Math.Abs(seconds) % SecondsPerDay;
        Append(text, decimal.Floor(Math.Abs(seconds) / SecondsPerDay), 'D');
        if (withinDay > 0)
        {
            text.Append('T');
            Append(text, decimal.Floor(withinDay / 3600), 'H');
            Append(text, decimal.Floor(withinDay % 3600 / 60), 'M');
            Append(text, withinDay % 60, 'S');
        }

        return seconds == 0 ? "PT0S" : text.ToString();
    }

    private static void Append(StringBuilder text, decimal amount, char unit)
    {
        if (amount > 0)
        {
            text.Append(amount.ToString("0.####################", CultureInfo.InvariantCulture)).Append(unit);
        }
    }

    private static decimal? Sum(Match match, params (string Group, int Factor)[] parts)
    {
        var present = Array.FindAll(parts, part => match.Groups[part.Group].Success);
        if (present.Length == 0)
        {
            return null;
        }

        return present.Sum(part =>
            part.Factor * decimal.Parse(match.Groups[part.Group].ValueSpan, CultureInfo.InvariantCulture)
        );
    }

    [GeneratedRegex(
        @"^-?P(?=.)((?<years>[0-9]{1,15})Y)?((?<months>[0-9]{1,15})M)?((?<days>[0-9]{1,15})D)?"
            + @"(T(?=.)((?<hours>[0-9]{1,15})H)?((?<minutes>[0-9]{1,15})M)?((?<seconds>[0-9]{1,15}(\.[0-9]+)?)S)?)?\z"
    )]
    private static partial Regex Form();
}
