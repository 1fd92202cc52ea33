using Portolan.Exploration.Labels;
using Portolan.Graphs;
using Portolan.Graphs.Catalog;

namespace Portolan.Exploration.Search;

/// <summary>Picks the labels that fit a text out of some that are at hand.</summary>
internal sealed class LabelMatcher(SearchText text, int most, Budget budget)
{
    public static bool HasExact(IEnumerable<LabelMatch> matches) =>
        matches.Any(match => match.Fit == LabelFit.Exact);

    /// <summary>The labels that hold every word.</summary>
    public List<LabelMatch> Match(IEnumerable<NodeLabel> labels)
    {
        var matches = new List<LabelMatch>();
        foreach (var label in labels)
        {
            budget.Token.ThrowIfCancellationRequested();
            if (text.FitOf(label.Label.Value) is { } fit)
            {
                matches.Add(new LabelMatch(label, fit));
            }
        }

        return Best(matches);
    }

    /// <summary>The labels that hold every word but for a typo or two.</summary>
    public List<LabelMatch> MatchWithTypos(IEnumerable<NodeLabel> labels)
    {
        var matches = new List<LabelMatch>();
        foreach (var label in labels)
        {
            budget.Token.ThrowIfCancellationRequested();
            if (text.TyposIn(label.Label.Value) is { } typos)
            {
                matches.Add(new LabelMatch(label, LabelFit.Typos) { Typos = typos });
            }
        }

        return Best(matches);
    }

    private List<LabelMatch> Best(List<LabelMatch> matches) =>
        [
            .. matches
                .OrderBy(match => (match.Fit, match.Typos, match.Label.Label.Value.Length))
                .ThenBy(match => match.Label.Node.Id, StringComparer.Ordinal)
                .Take(most),
        ];
}
