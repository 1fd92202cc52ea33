using System.Globalization;
using System.Text.RegularExpressions;
using Portolan.Graphs;

namespace Portolan.Sources.Dialects;

/// <summary>
/// Engines' labels for blank nodes may hold any character. These are the same labels, fit for every RDF syntax.
/// </summary>
internal static partial class BlankLabels
{
    /// <summary>How many characters open a label to name its reply, on an engine that renames blank nodes in each.</summary>
    public const int ScopeLength = 12;

    public static Term Encode(string label) =>
        Term.Blank(Special().Replace(label, match => $"_{(int)match.Value[0]:x4}"));

    public static string Decode(Term blank) =>
        Escape()
            .Replace(blank.Value, match =>
                (
                    (char)
                        int.Parse(match.ValueSpan[1..], NumberStyles.HexNumber, CultureInfo.InvariantCulture)
                ).ToString()
            );

    [GeneratedRegex("[^A-Za-z0-9]")]
    private static partial Regex Special();

    [GeneratedRegex("_[0-9a-f]{4}")]
    private static partial Regex Escape();
}
