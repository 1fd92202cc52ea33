using System.Globalization;
using Portolan.Graphs;

namespace Portolan.Sparql.Evaluation;

/// <summary>
/// The order of ORDER BY (SPARQL 1.1, 15.1), made total: where the standard leaves it open, by datatype and text.
/// </summary>
internal static class TermOrder
{
    /// <summary>
    /// For each of the ids a number that sorts as its term does. Equal values tie, so that a later key can decide.
    /// </summary>
    public static int[] Ranks(int[] ids, TermTable terms)
    {
        var ranks = ids.Distinct()
            .GroupBy(id => id == Solutions.Unbound ? (0, 0, 0, "", "") : Key(terms[id]))
            .OrderBy(tie => (tie.Key.Item1, tie.Key.Item2, tie.Key.Item3))
            .ThenBy(tie => tie.Key.Item4, StringComparer.Ordinal)
            .ThenBy(tie => tie.Key.Item5, StringComparer.Ordinal)
            .SelectMany((tie, rank) => tie.Select(id => (id, rank)))
            .ToDictionary();
        return Array.ConvertAll(ids, id => ranks[id]);
    }

    // A double orders all numbers roughly, and a decimal those that differ past its sixteenth digit.
    private static (int Kind, double Rough, decimal Exact, string Text, string Tag) Key(Term term) =>
        term switch
        {
            { IsLiteral: false } => (term.IsBlank ? 1 : 2, 0, 0, term.Value, ""),
            _ when TermFunctions.NumberOf(term) is { } number => (
                4,
                number,
                decimal.TryParse(term.Value, NumberStyles.Float, CultureInfo.InvariantCulture, out var exact)
                    ? exact
                    : 0,
                "",
                ""
            ),
            { Datatype: null } => (3, 0, 0, term.Value, term.Language ?? ""),
            { Datatype: Xsd.Boolean } => (5, term.Value is "true" or "1" ? 1 : 0, 0, "", ""),
            { Datatype: Xsd.Namespace + "dateTime" or Xsd.Namespace + "date" }
                when DateTimeOffset.TryParse(
                    term.Value,
                    CultureInfo.InvariantCulture,
                    DateTimeStyles.AssumeUniversal,
                    out var time
                ) => (6, 0, time.UtcTicks, "", ""),
            _ => (7, 0, 0, term.Datatype, term.Value),
        };
}
