using System.Globalization;
using System.Text.RegularExpressions;
using Portolan.Graphs;
using Portolan.Sparql;

namespace Portolan.Sources.Dialects;

/// <summary>The column beside a value in Virtuoso's CSV, which makes the value an exact term.</summary>
/// <remarks>
/// It is empty for a resource, and holds the language or datatype of text. For what Virtuoso holds as a number it has the datatype,
/// sixteen digits and what they miss the number by, since the value's own column has six digits and a double needs seventeen.
/// </remarks>
internal static partial class VirtuosoDescriptor
{
    private const string SingleNumber = Xsd.Namespace + "float";
    private const string DecimalNumber = Xsd.Namespace + "decimal";
    private const char NumberSign = '#';

    // It keeps twenty decimal places and writes fifteen. The rest show once the point has moved this far.
    private const int Shift = 10;

    /// <summary>The expression that describes a variable, which is given with its question mark.</summary>
    public static string Of(string variable)
    {
        var shifted = $"IF(ABS({variable}) < 1e20, {variable} * 1{new string('0', Shift)}, 0)";
        var difference = $"{variable} - <{Xsd.FloatingNumber}>(STR({variable}))";
        var remainder = $"IF(DATATYPE({variable}) = <{DecimalNumber}>, STR({shifted}), STR({difference}))";
        var number =
            $"CONCAT(\"{NumberSign}\", STR({variable}), \" \", {remainder}, \" \", STR(DATATYPE({variable})))";
        var text =
            $"IF(LANG({variable}) = \"\", CONCAT(\"^\", STR(DATATYPE({variable}))), CONCAT(\"@\", LANG({variable})))";
        return $"IF(isLiteral({variable}), IF(isNumeric({variable}), {number}, {text}), \"\")";
    }

    /// <param name="value">The value's own column.</param>
    /// <exception cref="InvalidDataException">The descriptor is none.</exception>
    public static Term Read(string value, string descriptor) =>
        descriptor switch
        {
            ['@', .. var language] => Term.Literal(value, language),
            ['^', .. var datatype] => Term.Literal(WithWholeYear(value, datatype), datatype: datatype),
            [NumberSign, .. var number]
                when number.Split(' ', 3) is [var digits, var remainder, var datatype] => Term.Literal(
                NumberText(value, digits, remainder, datatype),
                datatype: datatype
            ),
            _ => throw new InvalidDataException(
                $"a literal that is described as {TermSyntax.Quote(descriptor)}"
            ),
        };

    private static string NumberText(string value, string digits, string remainder, string datatype) =>
        datatype switch
        {
            Xsd.Boolean => value == "0" ? "false" : "true",
            DecimalNumber => DecimalText(digits, remainder),
            Xsd.FloatingNumber => DoubleText(value, Exact(digits, remainder)),
            SingleNumber => SingleText(value, (float)Exact(digits, remainder)),
            Xsd.Namespace + "duration"
            or Xsd.Namespace + "dayTimeDuration"
            or Xsd.Namespace + "yearMonthDuration" => DurationOf(value, Exact(digits, remainder)),
            _ => digits,
        };

    private static string DecimalText(string digits, string shifted)
    {
        if (shifted.TrimStart('-').Split('.') is not [var whole, var fraction])
        {
            return digits;
        }

        var padded = whole.PadLeft(Shift + 1, '0');
        var sign = shifted[0] == '-' ? "-" : "";
        return $"{sign}{padded[..^Shift]}.{padded[^Shift..]}{fraction}";
    }

    /// <summary>The number that is meant. What is computed, unlike what is stored, can be infinite or no number.</summary>
    private static double Exact(string digits, string remainder)
    {
        if (!double.TryParse(digits, CultureInfo.InvariantCulture, out var rounded))
        {
            return digits switch
            {
                "inf" or "INF" => double.PositiveInfinity,
                "-inf" or "-INF" => double.NegativeInfinity,
                _ => double.NaN,
            };
        }

        // Sixteen digits of the greatest double round past it.
        if (double.IsInfinity(rounded))
        {
            return Math.CopySign(double.MaxValue, rounded);
        }

        var isOff = double.TryParse(remainder, CultureInfo.InvariantCulture, out var rest) && rest != 0;
        return isOff ? rounded + rest : rounded;
    }

    // Where Virtuoso's own spelling is exact it stays, since that is what its other clients see.
    private static string DoubleText(string value, double number) =>
        double.TryParse(value, CultureInfo.InvariantCulture, out var written) && written == number
            ? value
            : System.Xml.XmlConvert.ToString(number);

    private static string SingleText(string value, float number) =>
        float.TryParse(value, CultureInfo.InvariantCulture, out var written) && written == number
            ? value
            : System.Xml.XmlConvert.ToString(number);

    /// <summary>Months are held as an integer, and seconds as a double, which is written with a point or an exponent.</summary>
    private static string DurationOf(string value, double number)
    {
        if (long.TryParse(value, CultureInfo.InvariantCulture, out var months))
        {
            return DurationText.OfMonths(months);
        }

        var shortest = number.ToString("R", CultureInfo.InvariantCulture);
        return decimal.TryParse(shortest, NumberStyles.Float, CultureInfo.InvariantCulture, out var seconds)
            ? DurationText.OfSeconds(seconds)
            : value;
    }

    /// <summary>It counts the minus sign among the four digits of a year, and so writes 44 BC as -044.</summary>
    private static string WithWholeYear(string value, string datatype)
    {
        var hasYear =
            datatype
            is Xsd.Namespace + "date"
                or Xsd.Namespace + "dateTime"
                or Xsd.Namespace + "gYear"
                or Xsd.Namespace + "gYearMonth";
        return hasYear && ShortYear().IsMatch(value) ? "-0" + value[1..] : value;
    }

    [GeneratedRegex("^-[0-9]{3}(?![0-9])")]
    private static partial Regex ShortYear();
}
