using Portolan.Graphs;
using Portolan.Graphs.Catalog;

namespace Portolan.Exploration.Overview;

/// <summary>The part of a store's statistics that an overview shows. Every list has the largest first.</summary>
internal sealed class ClassMap
{
    private readonly IReadOnlyList<string> _excluded;

    /// <param name="focus">If there are any, only these classes and those that they are linked with are shown.</param>
    /// <param name="top">The most classes to show. Those of the focus are always shown.</param>
    /// <param name="excluded">Classes and predicates that start with one of these are left out.</param>
    public ClassMap(
        StoreStatistics statistics,
        IReadOnlyList<string> focus,
        int top,
        IReadOnlyList<string> excluded
    )
    {
        Statistics = statistics;
        Focus = focus;
        _excluded = excluded;

        var links = statistics.Links.FindAll(link => IsKept(link.Predicate) && TouchesFocus(link));
        var candidates =
            focus.Count == 0
                ? statistics.Classes.Keys
                : focus.Concat(links.SelectMany(link => new[] { link.From, link.To }));
        var ranked = candidates
            .Distinct()
            .Where(type => IsKept(type) && statistics.Classes.ContainsKey(type))
            .OrderByDescending(focus.Contains)
            .ThenByDescending(type => statistics.Classes[type].Instances)
            .ThenBy(type => type, StringComparer.Ordinal)
            .ToList();
        Classes = [.. ranked.Take(Math.Max(top, ranked.Count(focus.Contains)))];
        Omitted = ranked.Count - Classes.Count;

        var shown = Classes.ToHashSet();
        Links =
        [
            .. links
                .Where(link => shown.Contains(link.From) && shown.Contains(link.To))
                .OrderByDescending(link => link.Triples)
                .ThenBy(link => link.From, StringComparer.Ordinal)
                .ThenBy(link => link.Predicate, StringComparer.Ordinal)
                .ThenBy(link => link.To, StringComparer.Ordinal),
        ];
    }

    public StoreStatistics Statistics { get; }

    public IReadOnlyList<string> Focus { get; }

    public IReadOnlyList<string> Classes { get; }

    /// <summary>How many more classes a higher <c>top</c> would show.</summary>
    public int Omitted { get; }

    public IReadOnlyList<ClassLink> Links { get; }

    /// <summary>The store's predicates, or with a focus those that its instances have, with their counts in the whole store.</summary>
    public IEnumerable<KeyValuePair<string, PredicateCounts>> Predicates =>
        Largest(Statistics.Predicates, counts => counts.Triples)
            .Where(pair => Focus.Count == 0 || IsUsedByFocus(pair.Key));

    public IEnumerable<KeyValuePair<string, long>> Graphs => Largest(Statistics.Graphs, triples => triples);

    /// <summary>The predicates of a class's instances, those with literals included.</summary>
    public IEnumerable<KeyValuePair<string, Usage>> PropertiesOf(string type) =>
        Largest(Statistics.Classes[type].Outgoing, usage => usage.Triples);

    private IEnumerable<KeyValuePair<string, T>> Largest<T>(
        Dictionary<string, T> counts,
        Func<T, long> size
    ) =>
        counts
            .Where(pair => IsKept(pair.Key))
            .OrderByDescending(pair => size(pair.Value))
            .ThenBy(pair => pair.Key, StringComparer.Ordinal);

    private bool IsKept(string iri) => !Step.StartsWithAny(iri, _excluded);

    private bool TouchesFocus(ClassLink link) =>
        Focus.Count == 0 || Focus.Contains(link.From) || Focus.Contains(link.To);

    private bool IsUsedByFocus(string predicate) =>
        Focus.Any(type =>
            Statistics.Classes.TryGetValue(type, out var counts)
            && (counts.Outgoing.ContainsKey(predicate) || counts.Incoming.ContainsKey(predicate))
        );
}
