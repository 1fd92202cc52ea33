using System.Globalization;
using System.Text.RegularExpressions;
using Portolan.Graphs;
using Solution = System.Collections.Generic.Dictionary<string, Portolan.Graphs.Term>;

namespace Portolan.Conformance.Queries;

/// <summary>
/// Compares two results as bags, with blank nodes matched one to one. A number or a boolean may be spelled in any way, but
/// its datatype must be right. Under ORDER BY, the sorted columns must also come in the same order.
/// </summary>
internal static partial class ResultComparison
{
    private const string XmlSchema = "http://www.w3.org/2001/XMLSchema#";
    private static readonly string[] Numbers = ["integer", "decimal", "double", "float"];

    public static bool Agree(List<Solution> expected, List<Solution> actual, string query)
    {
        if (Reduced().IsMatch(query))
        {
            return expected.Select(Show).ToHashSet().SetEquals(actual.Select(Show));
        }

        var sameBag = expected.Select(Show).Order().SequenceEqual(actual.Select(Show).Order());
        return sameBag
            && IsInOrder(expected, actual, query)
            && BlanksMatch(expected.FindAll(HasBlank), actual.FindAll(HasBlank), []);
    }

    /// <summary>A solution as text, in which all blank nodes look alike.</summary>
    public static string Show(Solution solution) =>
        string.Join(
            ' ',
            solution
                .OrderBy(cell => cell.Key, StringComparer.Ordinal)
                .Select(cell => $"?{cell.Key}={Show(cell.Value)}")
        );

    private static string Show(Term term)
    {
        if (term.IsBlank)
        {
            return "[]";
        }

        if (term.Language is { } language)
        {
            return Term.Literal(term.Value, language.ToLowerInvariant()).ToString();
        }

        var type = term.Datatype?.Replace(XmlSchema, "", StringComparison.Ordinal);
        if (
            Numbers.Contains(type)
            && double.TryParse(term.Value, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
        )
        {
            return $"{number.ToString(type == "float" ? "G6" : "G15", CultureInfo.InvariantCulture)}^^{type}";
        }

        return (type, term.Value) switch
        {
            ("boolean", "1") => Term.Of(true).ToString(),
            ("boolean", "0") => Term.Of(false).ToString(),
            _ => term.ToString(),
        };
    }

    private static bool HasBlank(Solution solution) => solution.Values.Any(term => term.IsBlank);

    private static bool IsInOrder(List<Solution> expected, List<Solution> actual, string query)
    {
        if (OrderBy().Match(query) is not { Success: true } clause)
        {
            return true;
        }

        var keys = Variable().Matches(clause.Value).Select(variable => variable.Groups[1].Value).ToHashSet();
        var showsKeys = expected.Exists(solution => keys.Overlaps(solution.Keys));
        return expected.Select(Sorted).SequenceEqual(actual.Select(Sorted));

        string Sorted(Solution solution) =>
            Show(solution.Where(cell => !showsKeys || keys.Contains(cell.Key)).ToDictionary());
    }

    private static bool BlanksMatch(
        List<Solution> expected,
        List<Solution> actual,
        Dictionary<Term, Term> mapping
    )
    {
        if (expected is not [var first, .. var rest])
        {
            return true;
        }

        foreach (var candidate in actual.Where(solution => Show(solution) == Show(first)))
        {
            var extended = new Dictionary<Term, Term>(mapping);
            var fits = first
                .Where(cell => cell.Value.IsBlank)
                .All(cell => TryMap(extended, cell.Value, candidate[cell.Key]));
            if (fits && BlanksMatch(rest, actual.FindAll(other => other != candidate), extended))
            {
                return true;
            }
        }

        return false;
    }

    private static bool TryMap(Dictionary<Term, Term> mapping, Term from, Term to) =>
        mapping.TryGetValue(from, out var known)
            ? known == to
            : !mapping.ContainsValue(to) && mapping.TryAdd(from, to);

    [GeneratedRegex(@"SELECT\s+REDUCED", RegexOptions.IgnoreCase)]
    private static partial Regex Reduced();

    [GeneratedRegex(@"ORDER\s+BY[^{}]*$", RegexOptions.IgnoreCase)]
    private static partial Regex OrderBy();

    [GeneratedRegex(@"[?$](\w+)")]
    private static partial Regex Variable();
}
