using Portolan.Graphs;
using Portolan.Graphs.Catalog;

namespace Portolan.Exploration.Facets.Extents;

/// <summary>Works out the top level of an index from the catalogue's statistics, for everything or for one class.</summary>
internal sealed class CatalogTally(StoreStatistics statistics, Hierarchy hierarchy)
{
    /// <summary>False once a count rests on a sample, or on sets whose overlap the statistics do not give.</summary>
    public bool IsExact { get; private set; } = !statistics.Sampled;

    public Tally OfEverything()
    {
        var instances = statistics.Classes.ToDictionary(type => type.Key, type => type.Value.Instances);
        if (statistics is not { Resources: { } resources, Literals: { } literals })
        {
            return EstimateEverything(instances);
        }

        var subjects = statistics.Predicates.ToDictionary(each => each.Key, each => each.Value.Subjects);
        var objects = statistics.Predicates.ToDictionary(each => each.Key, each => each.Value.Objects);
        return RollUp(resources + literals, instances, subjects, objects);
    }

    /// <returns>Null if the statistics do not describe the class.</returns>
    public Tally? OfClass(string iri)
    {
        var outermost = Outermost(hierarchy.Classes.Below(iri).Where(statistics.Classes.ContainsKey));
        var parts = outermost.Select(type => statistics.Classes[type]).ToList();
        if (parts.Count == 0 || parts.Exists(part => part.Outgoing.Count == 0))
        {
            return null;
        }

        IsExact &= AreDisjoint(outermost);
        return RollUp(
            parts.Sum(part => part.Instances),
            Sum(parts.SelectMany(part => part.Types), count => count),
            Sum(parts.SelectMany(part => part.Outgoing), usage => usage.Instances),
            Sum(parts.SelectMany(part => part.Incoming), usage => usage.Instances)
        );
    }

    private static Dictionary<string, long> Sum<T>(
        IEnumerable<KeyValuePair<string, T>> entries,
        Func<T, long> countOf
    ) =>
        entries
            .GroupBy(entry => entry.Key, entry => countOf(entry.Value))
            .ToDictionary(same => same.Key, same => same.Sum());

    /// <summary>Adds up the classes' samples. A predicate that leads to no class is taken to have a new value in each triple.</summary>
    private Tally EstimateEverything(Dictionary<string, long> instances)
    {
        IsExact = false;
        var classes = statistics.Classes.Values;
        var subjects = Sum(classes.SelectMany(type => type.Outgoing), usage => usage.Instances);
        var objects = Sum(classes.SelectMany(type => type.Incoming), usage => usage.Instances);
        if (classes.Count > 0)
        {
            objects[Rdf.Type.Value] = classes.Count;
        }

        var untypedValues = 0L;
        foreach (var (predicate, counts) in statistics.Predicates)
        {
            subjects.TryAdd(predicate, counts.Subjects);
            if (objects.TryAdd(predicate, counts.Objects))
            {
                untypedValues += counts.Objects;
            }
        }

        var resources = Math.Max(instances.Values.Sum(), subjects.Values.DefaultIfEmpty().Max());
        return RollUp(resources + untypedValues, instances, subjects, objects);
    }

    /// <summary>Takes the direct counts, and adds those of superclasses and superproperties.</summary>
    private Tally RollUp(
        long total,
        Dictionary<string, long> classes,
        Dictionary<string, long> outgoing,
        Dictionary<string, long> incoming
    )
    {
        return new Tally(
            total,
            Totals(hierarchy.Classes, classes, CountOfClasses),
            Totals(hierarchy.Properties, outgoing, narrower => CountOfOverlapping(narrower, outgoing, total)),
            Totals(hierarchy.Properties, incoming, narrower => CountOfOverlapping(narrower, incoming, total)),
            Probes: []
        );

        Dictionary<string, long> Totals(
            Taxonomy taxonomy,
            Dictionary<string, long> direct,
            Func<string[], long> countOfUnion
        )
        {
            var used = direct.Keys.Where(iri => direct[iri] > 0);
            return taxonomy
                .GroupUnderBroader(used)
                .ToDictionary(each => each.Key, each => Math.Min(total, countOfUnion(each.Value)));
        }

        long CountOfClasses(string[] narrower)
        {
            var outermost = Outermost(narrower);
            return AreDisjoint(outermost)
                ? outermost.Sum(iri => classes[iri])
                : CountOfOverlapping(narrower, classes, total);
        }
    }

    /// <summary>The union of sets that may overlap is at least the largest of them.</summary>
    private long CountOfOverlapping(string[] iris, Dictionary<string, long> counts, long total)
    {
        var largest = iris.Max(iri => counts[iri]);
        IsExact &= iris.Length == 1 || largest == total;
        return largest;
    }

    /// <summary>The classes, less each whose instances all have another of them too.</summary>
    private HashSet<string> Outermost(IEnumerable<string> classes)
    {
        var kept = classes.ToHashSet();
        foreach (var iri in kept.ToList())
        {
            if (ClassesContaining(iri).Any(kept.Contains))
            {
                kept.Remove(iri);
            }
        }

        return kept;
    }

    /// <summary>A sample does not tell which classes share instances. A superclass that is no smaller probably has them all.</summary>
    private IEnumerable<string> ClassesContaining(string iri)
    {
        var instances = InstancesOf(iri);
        if (statistics.Sampled)
        {
            return hierarchy
                .Classes.Above(iri)
                .Where(above => above != iri && InstancesOf(above) >= instances);
        }

        return OtherTypesOf(iri).Where(other => other.Value == instances).Select(other => other.Key);
    }

    private long InstancesOf(string iri) => statistics.Classes.GetValueOrDefault(iri)?.Instances ?? 0;

    private bool AreDisjoint(HashSet<string> classes) =>
        !classes.SelectMany(OtherTypesOf).Any(other => classes.Contains(other.Key));

    private IEnumerable<KeyValuePair<string, long>> OtherTypesOf(string iri) =>
        statistics.Classes.GetValueOrDefault(iri)?.Types.Where(type => type.Key != iri) ?? [];
}
