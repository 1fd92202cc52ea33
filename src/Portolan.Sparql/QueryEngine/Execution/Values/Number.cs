using System.Collections.Frozen;
using System.Globalization;
using System.Numerics;
using Portolan.Graphs;
using Portolan.Sparql.QueryEngine.Syntax;

namespace Portolan.Sparql.QueryEngine.Execution.Values;

/// <summary>In the order of type promotion.</summary>
internal enum NumberType
{
    Integer,
    Decimal,
    Float,
    Double,
}

/// <summary>The value of a numeric literal, with XPath's arithmetic.</summary>
internal readonly struct Number
{
    private static readonly FrozenDictionary<string, (BigInteger? Least, BigInteger? Most)> IntegerTypes =
        new Dictionary<string, (BigInteger?, BigInteger?)>
        {
            ["integer"] = (null, null),
            ["long"] = (long.MinValue, long.MaxValue),
            ["int"] = (int.MinValue, int.MaxValue),
            ["short"] = (short.MinValue, short.MaxValue),
            ["byte"] = (sbyte.MinValue, sbyte.MaxValue),
            ["nonNegativeInteger"] = (0, null),
            ["positiveInteger"] = (1, null),
            ["nonPositiveInteger"] = (null, 0),
            ["negativeInteger"] = (null, -1),
            ["unsignedLong"] = (0, ulong.MaxValue),
            ["unsignedInt"] = (0, uint.MaxValue),
            ["unsignedShort"] = (0, ushort.MaxValue),
            ["unsignedByte"] = (0, byte.MaxValue),
        }.ToFrozenDictionary(type => Xsd.Namespace + type.Key, type => type.Value);

    private static readonly ExactNumber Half = new(5, Scale: 1);

    private readonly ExactNumber _exact;
    private readonly double _floating;

    public Number(NumberType type, ExactNumber value)
    {
        Type = type;
        _exact = value;
    }

    public Number(NumberType type, double value)
    {
        Type = type;
        _floating = type == NumberType.Float ? (float)value : value;
    }

    public NumberType Type { get; }

    public bool IsExact => Type <= NumberType.Decimal;

    public bool IsNaN => double.IsNaN(_floating);

    public bool IsZeroOrNaN => IsExact ? _exact.Digits.IsZero : _floating == 0 || IsNaN;

    public static bool IsNumericType(string datatype) =>
        datatype is Datatypes.Decimal or Datatypes.Float or Xsd.FloatingNumber || IsIntegerType(datatype);

    public static bool IsIntegerType(string datatype) => IntegerTypes.ContainsKey(datatype);

    public static Number Of(long value) => new(NumberType.Integer, new ExactNumber(value));

    /// <summary>Null if the term is no number, or an ill-formed one.</summary>
    public static Number? Of(Term term) =>
        term.Datatype switch
        {
            null => null,
            Xsd.FloatingNumber => ParseFloating(NumberType.Double, term.Value),
            Datatypes.Float => ParseFloating(NumberType.Float, term.Value),
            Datatypes.Decimal => ExactNumber.Parse(term.Value) is { } value
                ? new Number(NumberType.Decimal, value)
                : null,
            var datatype => ParseInteger(datatype, term.Value),
        };

    /// <summary>Null if either is NaN.</summary>
    public static int? Compare(Number left, Number right)
    {
        if (left.IsExact && right.IsExact)
        {
            return left._exact.CompareTo(right._exact);
        }

        var type = Promote(left, right);
        return left.IsNaN || right.IsNaN ? null : left.ToFloating(type).CompareTo(right.ToFloating(type));
    }

    /// <summary>Null for an exact division by zero.</summary>
    public static Number? Apply(ArithmeticOperator operation, Number left, Number right)
    {
        var type = Promote(left, right);
        if (type >= NumberType.Float)
        {
            return new Number(type, Apply(operation, left.ToFloating(type), right.ToFloating(type)));
        }

        var result = operation switch
        {
            ArithmeticOperator.Add => left._exact.Add(right._exact),
            ArithmeticOperator.Subtract => left._exact.Subtract(right._exact),
            ArithmeticOperator.Multiply => left._exact.Multiply(right._exact),
            _ => left._exact.Divide(right._exact),
        };
        if (result is not { IsTooLong: false } value)
        {
            return null;
        }

        return new Number(operation == ArithmeticOperator.Divide ? NumberType.Decimal : type, value);
    }

    public Number Negate() => IsExact ? new Number(Type, _exact.Negate()) : new Number(Type, -_floating);

    public Number Abs() => _exact.Digits.Sign < 0 || double.IsNegative(_floating) ? Negate() : this;

    public Number Floor() =>
        IsExact ? new Number(Type, _exact.Floor()) : new Number(Type, Math.Floor(_floating));

    public Number Ceiling() => Negate().Floor().Negate();

    /// <summary>A half goes up, also below zero.</summary>
    public Number Round()
    {
        if (IsExact)
        {
            return new Number(Type, _exact.Add(Half).Floor());
        }

        var floor = Math.Floor(_floating);
        return new Number(Type, _floating - floor >= 0.5 ? floor + 1 : floor);
    }

    public double ToDouble() => IsExact ? _exact.ToDouble() : _floating;

    /// <summary>Null for NaN and the infinities.</summary>
    public ExactNumber? ToExact()
    {
        if (IsExact)
        {
            return _exact;
        }

        return double.IsFinite(_floating) ? ExactNumber.FromScientific(ShortestText()) : null;
    }

    public Term ToTerm() =>
        Type switch
        {
            NumberType.Integer => Term.Literal(_exact.ToString(), datatype: Xsd.WholeNumber),
            NumberType.Decimal => Term.Literal(WithPoint(_exact.ToString()), datatype: Datatypes.Decimal),
            NumberType.Float => Term.Literal(ScientificText(), datatype: Datatypes.Float),
            _ => Term.Literal(ScientificText(), datatype: Xsd.FloatingNumber),
        };

    /// <summary>As XPath casts it to a string.</summary>
    public override string ToString()
    {
        var isOrdinary = IsExact || _floating == 0 || Math.Abs(_floating) is >= 1e-6 and < 1e6;
        return isOrdinary ? ToExact()!.Value.ToString() : ScientificText();
    }

    private static NumberType Promote(Number left, Number right) =>
        left.Type > right.Type ? left.Type : right.Type;

    private static string WithPoint(string digits) => digits.Contains('.') ? digits : digits + ".0";

    private static double Apply(ArithmeticOperator operation, double left, double right) =>
        operation switch
        {
            ArithmeticOperator.Add => left + right,
            ArithmeticOperator.Subtract => left - right,
            ArithmeticOperator.Multiply => left * right,
            _ => left / right,
        };

    private static Number? ParseInteger(string datatype, string text)
    {
        if (
            !IntegerTypes.TryGetValue(datatype, out var range)
            || text.Contains('.')
            || ExactNumber.Parse(text) is not { } value
        )
        {
            return null;
        }

        var isOutOfRange = value.Digits < range.Least || value.Digits > range.Most;
        return isOutOfRange ? null : new Number(NumberType.Integer, value);
    }

    private static Number? ParseFloating(NumberType type, string text)
    {
        switch (text)
        {
            case "INF" or "+INF":
                return new Number(type, double.PositiveInfinity);
            case "-INF":
                return new Number(type, double.NegativeInfinity);
            case "NaN":
                return new Number(type, double.NaN);
        }

        // .NET would also take words, such as Infinity.
        const NumberStyles Styles =
            NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent;
        var isNumeral = text is [.., '.' or (>= '0' and <= '9')];
        return isNumeral && double.TryParse(text, Styles, CultureInfo.InvariantCulture, out var value)
            ? new Number(type, value)
            : null;
    }

    private double ToFloating(NumberType type) => type == NumberType.Float ? (float)ToDouble() : ToDouble();

    private string ShortestText() =>
        Type == NumberType.Float
            ? ((float)_floating).ToString("R", CultureInfo.InvariantCulture)
            : _floating.ToString("R", CultureInfo.InvariantCulture);

    /// <summary>The canonical form of XML Schema, such as <c>1.25E2</c>.</summary>
    private string ScientificText()
    {
        if (!double.IsFinite(_floating))
        {
            return System.Xml.XmlConvert.ToString(_floating);
        }

        var sign = double.IsNegative(_floating) ? "-" : "";
        if (_floating == 0)
        {
            return sign + "0.0E0";
        }

        var exact = ExactNumber.FromScientific(ShortestText());
        var digits = BigInteger.Abs(exact.Digits).ToString(CultureInfo.InvariantCulture);
        var fraction = digits[1..].TrimEnd('0').PadRight(1, '0');
        return $"{sign}{digits[0]}.{fraction}E{digits.Length - 1 - exact.Scale}";
    }
}
