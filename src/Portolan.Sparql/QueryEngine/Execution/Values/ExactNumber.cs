using System.Globalization;
using System.Numerics;

namespace Portolan.Sparql.QueryEngine.Execution.Values;

/// <summary>A decimal number of any size: its digits, of which the last <paramref name="Scale"/> follow the point.</summary>
internal readonly record struct ExactNumber(BigInteger Digits, int Scale = 0)
{
    /// <summary>The digits after the point in a quotient that does not end.</summary>
    private const int QuotientScale = 24;

    // Squaring a number again and again would otherwise fill all memory.
    private const int MostDigits = 4000;

    public bool IsTooLong => Scale > MostDigits || Digits.GetBitLength() > 4 * MostDigits;

    /// <summary>Reads digits with an optional sign and point.</summary>
    public static ExactNumber? Parse(ReadOnlySpan<char> text)
    {
        var isNegative = text is ['-', ..];
        var unsigned = text is ['-' or '+', ..] ? text[1..] : text;
        var point = unsigned.IndexOf('.');
        var digits = point < 0 ? unsigned : string.Concat(unsigned[..point], unsigned[(point + 1)..]);
        if (digits.IsEmpty || digits.Length > MostDigits || digits.ContainsAnyExceptInRange('0', '9'))
        {
            return null;
        }

        var size =
            digits.Length <= 18
                ? long.Parse(digits, CultureInfo.InvariantCulture)
                : BigInteger.Parse(digits, CultureInfo.InvariantCulture);
        return new ExactNumber(isNegative ? -size : size, point < 0 ? 0 : unsigned.Length - point - 1);
    }

    /// <summary>The shortest decimal that reads back as the number whose round-trip text this is.</summary>
    public static ExactNumber FromScientific(string text)
    {
        var parts = text.Split('E');
        var mantissa = Parse(parts[0])!.Value;
        var scale =
            mantissa.Scale - (parts.Length > 1 ? int.Parse(parts[1], CultureInfo.InvariantCulture) : 0);
        return scale >= 0
            ? mantissa with
            {
                Scale = scale,
            }
            : new ExactNumber(mantissa.Digits * TenTo(-scale));
    }

    public int CompareTo(ExactNumber other) => Subtract(other).Digits.Sign;

    public ExactNumber Negate() => this with { Digits = -Digits };

    public ExactNumber Add(ExactNumber other)
    {
        var scale = Math.Max(Scale, other.Scale);
        return new ExactNumber(DigitsAt(scale) + other.DigitsAt(scale), scale);
    }

    public ExactNumber Subtract(ExactNumber other) => Add(other.Negate());

    public ExactNumber Multiply(ExactNumber other) => new(Digits * other.Digits, Scale + other.Scale);

    public ExactNumber? Divide(ExactNumber divisor)
    {
        if (divisor.Digits.IsZero)
        {
            return null;
        }

        var scale = Math.Max(QuotientScale, Scale);
        var quotient = BigInteger.DivRem(
            Digits * TenTo(scale + divisor.Scale - Scale),
            divisor.Digits,
            out var remainder
        );
        var roundsAway = 2 * BigInteger.Abs(remainder) >= BigInteger.Abs(divisor.Digits);
        return new ExactNumber(roundsAway ? quotient + (Digits.Sign * divisor.Digits.Sign) : quotient, scale);
    }

    public ExactNumber Truncate() => new(Digits / TenTo(Scale));

    public ExactNumber Floor()
    {
        var whole = BigInteger.DivRem(Digits, TenTo(Scale), out var remainder);
        return new ExactNumber(remainder.Sign < 0 ? whole - 1 : whole);
    }

    public double ToDouble() =>
        Scale == 0 && Digits.GetBitLength() < 53
            ? (double)Digits
            : double.Parse(ToString(), CultureInfo.InvariantCulture);

    /// <summary>With no zero at the end of a fraction, and no point in a whole number.</summary>
    public override string ToString()
    {
        var digits = BigInteger.Abs(Digits).ToString(CultureInfo.InvariantCulture).PadLeft(Scale + 1, '0');
        var sign = Digits.Sign < 0 ? "-" : "";
        var fraction = digits[^Scale..].TrimEnd('0');
        return fraction.Length == 0 ? sign + digits[..^Scale] : $"{sign}{digits[..^Scale]}.{fraction}";
    }

    private static BigInteger TenTo(int exponent) => BigInteger.Pow(10, exponent);

    private BigInteger DigitsAt(int scale) => scale == Scale ? Digits : Digits * TenTo(scale - Scale);
}
