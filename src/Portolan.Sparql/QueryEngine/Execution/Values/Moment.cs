using System.Globalization;
using System.Text.RegularExpressions;
using Portolan.Graphs;

namespace Portolan.Sparql.QueryEngine.Execution.Values;

/// <summary>A date, a time or both, in the proleptic Gregorian calendar. Unlike .NET's, it reaches before the year 1.</summary>
/// <param name="Datatype">Moments of different datatypes have no order.</param>
/// <param name="Zone">The time zone as it was written, or an empty string.</param>
internal readonly partial record struct Moment(
    string Datatype,
    long Year,
    int Month,
    int Day,
    int Hour,
    int Minute,
    decimal Second,
    string Zone
)
{
    public const int SecondsPerDay = 86_400;

    // A moment without a time zone may be in any that lies within fourteen hours of Greenwich.
    private const int WidestOffset = 14 * 3600;
    private const int DaysPer400Years = 146_097;

    // Virtuoso writes 44 BC as -044.
    private const string YearPart = @"(?<year>-?(?:[1-9][0-9]{4,11}|[0-9]{4})|-[0-9]{3})";
    private const string MonthPart = YearPart + "-(?<month>[0-9]{2})";
    private const string DatePart = MonthPart + "-(?<day>[0-9]{2})";
    private const string TimePart =
        @"(?<hour>[0-9]{2}):(?<minute>[0-5][0-9]):(?<second>[0-5][0-9](?:\.[0-9]+)?)";
    private const string ZonePart = @"(?<zone>Z|[+-](?:0[0-9]|1[0-3]):[0-5][0-9]|[+-]14:00)?\z";

    /// <summary>Seconds east of Greenwich, or null if it has no time zone.</summary>
    public int? Offset =>
        Zone switch
        {
            "" => null,
            "Z" => 0,
            _ => (Zone[0] == '-' ? -60 : 60) * ((Digits(Zone[1..3]) * 60) + Digits(Zone[4..])),
        };

    /// <summary>Seconds since the year 0 began in Greenwich, where a moment without a time zone is taken to be.</summary>
    public decimal Instant => LocalSeconds - (Offset ?? 0);

    private decimal LocalSeconds =>
        ((decimal)DayNumber(Year, Month, Day) * SecondsPerDay) + (Hour * 3600) + (Minute * 60) + Second;

    /// <summary>Null if the term is no moment, or an ill-formed one.</summary>
    public static Moment? Of(Term term)
    {
        var datatype = term.Datatype == Datatypes.DateTimeStamp ? Datatypes.DateTime : term.Datatype;
        var syntax = datatype switch
        {
            Datatypes.DateTime => DateTimeSyntax(),
            Datatypes.Date => DateSyntax(),
            Datatypes.Time => TimeSyntax(),
            Datatypes.Year => YearSyntax(),
            Datatypes.YearMonth => YearMonthSyntax(),
            _ => null,
        };
        if (syntax?.Match(term.Value) is not { Success: true, Groups: var parts })
        {
            return null;
        }

        var moment = new Moment(
            datatype!,
            (long)Part("year", 1972),
            (int)Part("month", 1),
            (int)Part("day", 1),
            (int)Part("hour", 0),
            (int)Part("minute", 0),
            Part("second", 0),
            parts["zone"].Value
        );
        var isDay =
            moment.Month is >= 1 and <= 12
            && moment.Day >= 1
            && moment.Day <= DaysIn(moment.Year, moment.Month);
        if (isDay && moment is { Hour: 24, Minute: 0, Second: 0 })
        {
            return datatype == Datatypes.Time ? moment with { Hour = 0 } : moment.At(moment.LocalSeconds);
        }

        return isDay && moment.Hour < 24 ? moment : null;

        decimal Part(string name, decimal absent) =>
            parts[name].Success ? decimal.Parse(parts[name].ValueSpan, CultureInfo.InvariantCulture) : absent;
    }

    /// <summary>Null if only one has a time zone, and their order depends on the other's.</summary>
    public static int? Compare(Moment left, Moment right)
    {
        var difference = left.Instant - right.Instant;
        var isUncertain =
            (left.Offset is null) != (right.Offset is null) && Math.Abs(difference) <= WidestOffset;
        return isUncertain ? null : Math.Sign(difference);
    }

    public Moment Add(Duration duration)
    {
        var months = (Year * 12) + Month - 1 + duration.Months;
        var year = FloorDivide(months, 12);
        var month = (int)(months - (year * 12)) + 1;
        var shifted = this with { Year = year, Month = month, Day = Math.Min(Day, DaysIn(year, month)) };
        return At(shifted.LocalSeconds + duration.Seconds);
    }

    public Term ToTerm()
    {
        var year = Year.ToString("D4", CultureInfo.InvariantCulture);
        var date = $"{year}-{Month:D2}-{Day:D2}";
        var time =
            $"{Hour:D2}:{Minute:D2}:{Second.ToString("00.############", CultureInfo.InvariantCulture)}";
        var text = Datatype switch
        {
            Datatypes.DateTime => $"{date}T{time}",
            Datatypes.Date => date,
            Datatypes.Time => time,
            Datatypes.YearMonth => $"{year}-{Month:D2}",
            _ => year,
        };
        return Term.Literal(text + Zone, datatype: Datatype);
    }

    private static int Digits(string text) => int.Parse(text, CultureInfo.InvariantCulture);

    private static long FloorDivide(long dividend, long divisor) =>
        (long)Math.Floor((decimal)dividend / divisor);

    // The calendar repeats every 400 years, so .NET's years from 2000 on stand in for all others.
    private static int YearInCycle(long year) => 2000 + (int)(year - (FloorDivide(year, 400) * 400));

    private static int DaysIn(long year, int month) => DateTime.DaysInMonth(YearInCycle(year), month);

    private static long DayNumber(long year, int month, int day)
    {
        var withinCycle =
            new DateOnly(YearInCycle(year), month, day).DayNumber - new DateOnly(2000, 1, 1).DayNumber;
        return (FloorDivide(year, 400) * DaysPer400Years) + withinCycle;
    }

    /// <summary>The moment of this datatype and time zone whose clock shows so many seconds since the year 0.</summary>
    private Moment At(decimal localSeconds)
    {
        var days = (long)Math.Floor(localSeconds / SecondsPerDay);
        var seconds = localSeconds - ((decimal)days * SecondsPerDay);
        var cycle = FloorDivide(days, DaysPer400Years);
        var date = new DateOnly(2000, 1, 1).AddDays((int)(days - (cycle * DaysPer400Years)));
        var year = (cycle * 400) + date.Year - 2000;
        return new Moment(
            Datatype,
            year,
            date.Month,
            date.Day,
            (int)seconds / 3600,
            (int)seconds / 60 % 60,
            seconds % 60,
            Zone
        );
    }

    [GeneratedRegex(@"\A" + DatePart + "T" + TimePart + ZonePart)]
    private static partial Regex DateTimeSyntax();

    [GeneratedRegex(@"\A" + DatePart + ZonePart)]
    private static partial Regex DateSyntax();

    [GeneratedRegex(@"\A" + TimePart + ZonePart)]
    private static partial Regex TimeSyntax();

    [GeneratedRegex(@"\A" + YearPart + ZonePart)]
    private static partial Regex YearSyntax();

    [GeneratedRegex(@"\A" + MonthPart + ZonePart)]
    private static partial Regex YearMonthSyntax();
}
