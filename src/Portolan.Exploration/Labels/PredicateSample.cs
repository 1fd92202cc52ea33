using System.Text.RegularExpressions;
using Portolan.Graphs;

namespace Portolan.Exploration.Labels;

/// <summary>A few objects of one predicate, from which to judge whether it gives names.</summary>
internal sealed partial record PredicateSample(string Predicate, List<Term> Values)
{
    public const int Size = 50;

    private const int LongestName = 120;
    private const double Most = 0.8;

    /// <summary>Whether it is called "name", "title" or the like.</summary>
    public bool IsCalledName => NameWord().IsMatch(LocalName);

    /// <summary>Whether it is called like "cityName", and is not a part of a name such as "firstName".</summary>
    public bool EndsInName => NameEnding().IsMatch(LocalName) && !PartialName().IsMatch(LocalName);

    public bool HoldsShortTexts => ShareOf(IsShortText) >= Most;

    /// <summary>Whether its values alone suggest names: they are capitalised, and tell their subjects apart.</summary>
    public bool HoldsProperNames =>
        ShareOf(IsProperName) >= Most && Values.Distinct().Count() >= Most * Values.Count;

    private string LocalName => LocalNames.Of(Predicate);

    private static bool IsShortText(Term value) =>
        value is { IsLiteral: true, Datatype: null, Value.Length: <= LongestName }
        && value.Value.Any(char.IsLetter)
        && !value.Value.Contains("://", StringComparison.Ordinal);

    private static bool IsProperName(Term value) =>
        IsShortText(value)
        && IsCapitalised(value.Value)
        && !value.Value.EndsWith('.')
        && value.Value.Count(char.IsDigit) < value.Value.Count(char.IsLetter);

    private static bool IsCapitalised(string text) => char.IsLetter(text[0]) && !char.IsLower(text[0]);

    private double ShareOf(Func<Term, bool> holds) => (double)Values.Count(holds) / Math.Max(1, Values.Count);

    [GeneratedRegex(
        @"(^|\.)(has|pref|preferred|full|display|common|official)?[_-]?"
            + "(name|label|title|nom|nombre|nome|naam|navn|namn|nazwa|titel|titre|titulo|titolo|bezeichnung)$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex NameWord();

    [GeneratedRegex("(name|label|title)$", RegexOptions.IgnoreCase)]
    private static partial Regex NameEnding();

    [GeneratedRegex("first|last|given|family|middle|fore|sur|file|host|user|job", RegexOptions.IgnoreCase)]
    private static partial Regex PartialName();
}
