using System.Globalization;
using Portolan.EngineTests.Harness;
using Portolan.Graphs;

namespace Portolan.EngineTests.Values;

/// <summary>Literals of the common datatypes, in spellings that engines change, confuse or refuse.</summary>
internal static class AwkwardValues
{
    public const string Ns = RandomGraph.Ns;
    public const string Predicate = Ns + "value";

    private static readonly Dictionary<string, string> Spellings = new()
    {
        ["double"] =
            "52.5200066 52.5200067 0.1 0.3 0.30000000000000004 1.0E0 1e300 4.9e-324 1.7976931348623157E308 -0.0 NaN INF -INF "
            + "123456789012345678 -2.5e-7 abc",
        ["float"] = "0.1 52.520008 1.5 16777216 3.4028235E38 1e-10 NaN 1",
        ["decimal"] =
            "1.50 1.0 0.1 123456789012345678901234567890.123456789 0.12345678901234567890123 +3 .5 -7.25",
        ["integer"] = "1 0 007 +5 -12 60 9223372036854775807 -9223372036854775808 9223372036854775808",
        ["int"] = "1 42",
        ["long"] = "42",
        ["byte"] = "-5",
        ["nonNegativeInteger"] = "42",
        ["boolean"] = "true false 1 0 TRUE",
        ["date"] =
            "2020-01-02 2020-01-02Z 2020-01-02+02:00 -0044-03-15 12020-01-01 2020-13-45 2021-02-30 1582-10-10 0000-01-01",
        ["dateTime"] =
            "2020-01-02T03:04:05 2020-01-02T03:04:05Z 2020-01-02T05:04:05+02:00 2020-01-02T03:04:05+00:00 2020-01-02T00:00:00Z "
            + "2020-01-02T03:04:05.12Z 2020-01-02T03:04:05.123456789Z 2020-01-02T24:00:00Z -0044-03-15T12:00:00Z 2020-01-02",
        ["dateTimeStamp"] = "2020-01-02T03:04:05Z",
        ["time"] = "03:04:05 03:04:05Z 04:04:05+01:00 03:04:05.5+01:00",
        ["gYear"] = "2020 -0044 0900 2020Z 476",
        ["gYearMonth"] = "2020-01",
        ["gMonthDay"] = "--01-02",
        ["gDay"] = "---02",
        ["gMonth"] = "--01",
        ["duration"] =
            "P1Y2M P14M P1D PT24H PT1.5S PT0.1S P1Y2M3DT4H -P3D P0D P5Y PT1M PT0.1234567S P400DT1.25S P1Y0D später",
        ["dayTimeDuration"] = "PT2H P1D",
        ["yearMonthDuration"] = "P14M -P2Y",
        ["string"] = "current typed 1 Zürich",
        ["anyURI"] = Ns + "s0",
        ["hexBinary"] = "0aFF",
        ["base64Binary"] = "AQI=",
        ["token"] = "current Zürich",
    };

    private static readonly string[] Strings =
    [
        "",
        "current",
        "1",
        " padded ",
        "ü東😀",
        "a\"b'c\\d\\u0041",
        "two\nlines,\ta tab",
        "nodeID://b1",
        Ns + "s0",
        string.Concat(Enumerable.Repeat("long ", 500)),
    ];

    /// <summary>Each literal as N-Triples writes it. One typed <c>xsd:string</c> keeps its type, which no term does.</summary>
    public static List<string> Literals(Random random)
    {
        List<string> literals =
        [
            .. Spellings.SelectMany(type => type.Value.Split(' ').Select(text => Typed(text, type.Key))),
            .. Strings.Select(TermSyntax.Quote),
            .. Strings.Select(text => TermSyntax.Quote(text) + "@en"),
            "\"current\"@en-GB",
            "\"current\"@de",
            $"\"5\"^^<{Ns}unit>",
            $"\"5\"^^<{Ns}Maß>",
            $"\"<a>b</a>\"^^<{Rdf.Namespace}XMLLiteral>",
            "\"POINT(13.404954 52.520008)\"^^<http://www.opengis.net/ont/geosparql#wktLiteral>",
        ];
        for (var i = 0; i < 6; i++)
        {
            var number = (random.NextDouble() - 0.5) * Math.Pow(10, random.Next(-20, 20));
            var instant = DateTimeOffset.UnixEpoch.AddMilliseconds(random.NextInt64(4_000_000_000_000));
            var local = instant.ToOffset(TimeSpan.FromMinutes(30 * random.Next(-20, 20)));
            literals.Add(Typed(Invariant(number, "R"), "double"));
            literals.Add(Typed(Invariant(Math.BitIncrement(number), "R"), "double"));
            literals.Add(Typed(Invariant((float)number, "R"), "float"));
            literals.Add(Typed(Invariant(random.NextInt64() / 1_000_000m, "F6"), "decimal"));
            literals.Add(Typed(Invariant(local, "yyyy-MM-ddTHH:mm:ss.fffzzz"), "dateTime"));
            literals.Add(
                Typed(
                    $"P{random.Next(400)}DT{random.Next(99)}M{random.Next(60)}.{random.Next(1000)}S",
                    "duration"
                )
            );
        }

        return literals;
    }

    /// <summary>Gives each literal to one or two subjects of its own.</summary>
    public static string Triples(Random random)
    {
        var objects = Literals(random).SelectMany(literal => Enumerable.Repeat(literal, random.Next(1, 3)));
        return string.Concat(objects.Select((literal, i) => $"<{Ns}s{i}> <{Predicate}> {literal} .\n"));
    }

    public static string Typed(string text, string type) => $"\"{text}\"^^<{Xsd.Namespace}{type}>";

    private static string Invariant(IFormattable value, string format) =>
        value.ToString(format, CultureInfo.InvariantCulture);
}
