namespace Portolan.Graphs.Catalog;

/// <summary>What a store holds, in numbers, without the engine's own system graphs. Keys are IRIs.</summary>
internal sealed record StoreStatistics
{
    /// <summary>When the counting began.</summary>
    public DateTimeOffset AsOf { get; init; }

    /// <summary>Whether some counts are estimates, or missing.</summary>
    public bool Sampled { get; init; }

    /// <summary>Whether every predicate and class is listed, with its exact number of triples or instances.</summary>
    public bool ListsEverything { get; init; }

    public long Triples { get; init; }

    /// <summary>The distinct subjects and objects, less the literals. Null if the source could not count them.</summary>
    public long? Resources { get; init; }

    /// <summary>The distinct literals. Null if the source could not count them.</summary>
    public long? Literals { get; init; }

    /// <summary>The triples of each named graph.</summary>
    public Dictionary<string, long> Graphs { get; init; } = [];

    public Dictionary<string, PredicateCounts> Predicates { get; init; } = [];

    public Dictionary<string, ClassCounts> Classes { get; init; } = [];

    /// <summary>Which classes link to which. A triple counts once for each pair of its subject's and object's classes.</summary>
    public List<ClassLink> Links { get; init; } = [];

    /// <summary>The nodes that are linked to most, each with a number of incoming triples that it has at least.</summary>
    public Dictionary<string, long> Hubs { get; init; } = [];

    /// <summary>The predicates of the engine's system graphs, which a query may see although they are not counted.</summary>
    public HashSet<string> SystemPredicates { get; init; } = [];

    /// <summary>The classes of the engine's system graphs.</summary>
    public HashSet<string> SystemClasses { get; init; } = [];
}

/// <param name="Subjects">Distinct subjects.</param>
/// <param name="Objects">Distinct objects, the literals included.</param>
/// <param name="Literals">Distinct objects that are literals.</param>
internal sealed record PredicateCounts(long Triples, long Subjects, long Objects, long Literals)
{
    /// <summary>The upper bounds that stand for the distinct counts until those are known.</summary>
    public static PredicateCounts AtMost(long triples) => new(triples, triples, triples, triples);
}

/// <summary>The direct instances of a class. Subclasses are not rolled up.</summary>
internal sealed record ClassCounts(long Instances)
{
    /// <summary>By predicate, the instances that are its subject.</summary>
    public Dictionary<string, Usage> Outgoing { get; init; } = [];

    /// <summary>By predicate, the instances that are its object.</summary>
    public Dictionary<string, Usage> Incoming { get; init; } = [];

    /// <summary>By class, the instances that have that type too. The class itself is among them.</summary>
    public Dictionary<string, long> Types { get; init; } = [];

    public static ClassCounts Of(string iri, long instances) =>
        new(instances) { Types = { [iri] = instances } };
}

/// <param name="Instances">How many distinct instances have such a triple.</param>
internal sealed record Usage(long Instances, long Triples);

internal sealed record ClassLink(string From, string Predicate, string To, long Triples);
