using System.Runtime.CompilerServices;
using Portolan.Exploration.Operations;
using Portolan.Graphs;

namespace Portolan.Exploration.Labels;

/// <summary>Finds the predicates that give names in data that has few of the well-known labels, or none.</summary>
internal static class OwnLabelFinder
{
    // A store with fewer may have labelled only its vocabulary.
    private const int ManyLabels = 1000;
    private const int SampledTriples = 2_000_000;
    private const int MostPredicates = 2000;
    private const int MostSamples = 40;

    // An endpoint's replies are cached by its source. A file has no such cache, and does not change.
    private static readonly ConditionalWeakTable<IGraphSource, IReadOnlyList<string>> OfFiles = [];

    /// <param name="predicates">All the store's predicates, or null to take them from a sample of its triples.</param>
    public static async Task<IReadOnlyList<string>> FindAsync(
        GraphView graph,
        LabelScheme known,
        IReadOnlyList<string>? predicates
    )
    {
        if (graph.Source.Scan(graph.Visit, Step.Any(Direction.Out, Reach.Literals)) is { } attributes)
        {
            return graph.Visit.Dataset.IsDefault
                ? OfFiles.GetValue(graph.Source, _ => FindInMemory(graph, known, attributes))
                : FindInMemory(graph, known, attributes);
        }

        if (await graph.IdentifyAsync() == Engine.LinkedData)
        {
            return [];
        }

        return await graph.TryAsync(share: 0.2, hurried => FindByQueryAsync(hurried, known, predicates))
            ?? [];
    }

    private static string[] FindInMemory(
        GraphView graph,
        LabelScheme known,
        IEnumerable<Statement> attributes
    )
    {
        var labels = LabelScan
            .Of(graph, known with { Synonyms = [] })!
            .Where(label => !LocalNames.IsBuiltIn(label.Node))
            .Take(ManyLabels)
            .Count();
        if (labels == ManyLabels)
        {
            return [];
        }

        var samples = new Dictionary<string, PredicateSample>();
        foreach (var attribute in attributes)
        {
            var predicate = attribute.Predicate.Value;
            if (!samples.TryGetValue(predicate, out var sample))
            {
                sample = new PredicateSample(predicate, []);
                samples[predicate] = sample;
            }

            if (sample.Values.Count < PredicateSample.Size)
            {
                sample.Values.Add(attribute.Target);
            }
        }

        return Choose(Shortlist(samples.Values, known, labels));
    }

    private static async Task<string[]> FindByQueryAsync(
        GraphView graph,
        LabelScheme known,
        IReadOnlyList<string>? predicates
    )
    {
        var labels = await BoundedCount.OfAsync(graph, KnownLabels(known), ManyLabels);
        if (labels >= ManyLabels)
        {
            return [];
        }

        predicates ??= await SamplePredicatesAsync(graph);
        var samples = Shortlist(predicates.Select(iri => new PredicateSample(iri, [])), known, labels);
        if (samples.Count == 0)
        {
            return [];
        }

        var branches = samples.Select(
            (sample, number) =>
                $"{{ {{ SELECT ?s ?l WHERE {{ {LabelScheme.Pattern(sample.Predicate)} }} LIMIT {PredicateSample.Size} }} "
                + $"BIND({number} AS ?n) }}"
        );
        var rows = await graph.SelectAsync(new Selection(["n", "s", "l"], string.Join(" UNION ", branches)));
        foreach (var row in rows)
        {
            samples[(int)graph.Terms.NumberAt(row[0])].Values.Add(graph.Terms[row[2]]);
        }

        return Choose(samples);
    }

    private static string KnownLabels(LabelScheme known)
    {
        var branches = known
            .Preferred.Concat(known.Further)
            .Select(iri => $"{{ {LabelScheme.Pattern(iri)} }}");
        var isData = LocalNames.BuiltInNamespaces.Select(start => $"!STRSTARTS(STR(?s), \"{start}\")");
        return $"{string.Join(" UNION ", branches)} FILTER(isBlank(?s) || ({string.Join(" && ", isData)}))";
    }

    private static async Task<string[]> SamplePredicatesAsync(GraphView graph)
    {
        var sample = $"SELECT ?p WHERE {{ ?s ?p ?o }} LIMIT {SampledTriples}";
        var rows = await graph.SelectInUserDataAsync(
            ["p"],
            $"SELECT DISTINCT ?p WHERE {{ {{ {sample} }} }} LIMIT {MostPredicates}"
        );
        return [.. rows.Where(row => row[0] >= 0).Select(row => graph.Terms[row[0]].Value)];
    }

    /// <summary>Beside well-known labels, only a predicate that is plainly called "name" is believed.</summary>
    private static List<PredicateSample> Shortlist(
        IEnumerable<PredicateSample> samples,
        LabelScheme known,
        long knownLabels
    ) =>
        [
            .. samples
                .ExceptBy(known.All, sample => sample.Predicate)
                .Where(sample => !LocalNames.IsBuiltIn(Term.Iri(sample.Predicate)))
                .Where(sample => knownLabels == 0 || sample.IsCalledName)
                .OrderByDescending(sample => sample.IsCalledName)
                .ThenByDescending(sample => sample.EndsInName)
                .ThenBy(sample => sample.Predicate, StringComparer.Ordinal)
                .Take(MostSamples),
        ];

    private static string[] Choose(List<PredicateSample> samples)
    {
        var chosen = samples.FindAll(sample =>
            (sample.IsCalledName || sample.EndsInName) && sample.HoldsShortTexts
        );
        if (chosen.Count == 0)
        {
            chosen =
            [
                .. samples
                    .Where(sample => sample.HoldsProperNames)
                    .OrderByDescending(sample => sample.Values.Count)
                    .ThenByDescending(sample => sample.Values.Count(value => value.Value.Any(char.IsLower)))
                    .Take(1),
            ];
        }

        return [.. chosen.Select(sample => sample.Predicate)];
    }
}
