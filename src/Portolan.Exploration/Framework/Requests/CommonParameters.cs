using Portolan.Exploration.Federation;
using Portolan.Graphs;

namespace Portolan.Exploration.Operations;

/// <summary>The parameters that every operation takes.</summary>
public static class CommonParameters
{
    public static Parameter<string> DefaultGraph { get; } =
        Parameter.Text(
            "default-graph-uri",
            "A graph to read as the default graph, as in the SPARQL protocol."
        ) with
        {
            Repeats = true,
        };

    public static Parameter<string> NamedGraph { get; } =
        Parameter.Text(
            "named-graph-uri",
            "A named graph that ASK tests may read, as in the SPARQL protocol."
        ) with
        {
            Repeats = true,
        };

    public static Parameter<string> Exclude { get; } =
        Parameter.Iri(
            "exclude",
            "Drop each triple whose subject, predicate or object starts with this IRI."
        ) with
        {
            Repeats = true,
        };

    public static Parameter<bool> Schema { get; } =
        Parameter.Flag("schema", "Let wildcards follow rdf:, rdfs: and owl: predicates.");

    internal static Parameter<bool> Ontology { get; } =
        Parameter.Flag(
            "ontology",
            "Let wildcards follow subclasses, restrictions and the like, but not rdf:type."
        );

    internal static Parameter<string> Source { get; } =
        Parameter.Text(
            "source",
            "The name of a source to read. Several are read as one graph. Without it, default."
        ) with
        {
            Repeats = true,
        };

    internal static Parameter<bool> SameAs { get; } =
        Parameter.Flag("same-as", "Take the nodes that owl:sameAs joins for one.");

    public static Parameter<bool> Labels { get; } =
        Parameter.Flag("labels", "Add the labels of the nodes and predicates.");

    public static Parameter<string> Lang { get; } =
        Parameter.Text("lang", "Preferred languages, best first, separated by commas.") with
        {
            Repeats = true,
            Default = "en",
        };

    public static Parameter<int> MaxNodes { get; } =
        Parameter.WholeNumber(
            "max-nodes",
            "The most nodes to visit. 1,000,000 unless the operator's ceiling is lower.",
            minimum: 1
        );

    public static Parameter<double> Timeout { get; } =
        Parameter.Number(
            "timeout",
            "The most seconds to take. 60 unless the operator's ceiling is lower.",
            minimum: 0.001
        );

    public static Parameter<bool> Partial { get; } =
        Parameter.Flag(
            "partial",
            "At a limit, answer with what was found, marked as incomplete, instead of an error."
        );

    internal static Parameter<bool> Explain { get; } =
        Parameter.Flag("explain", "Ask the data why an answer is empty, and say so in its note.", true);

    public static Parameter<bool> Meta { get; } =
        Parameter.Flag("meta", "Include the node that describes the answer in RDF.", true);

    public static Parameter<string> Format { get; } =
        Parameter.Text("format", "The format of the answer. It overrides Accept.");

    public static Parameter<string> Query { get; } =
        Parameter.Text("query", "A SPARQL query to run over the answer, whose result is returned.");

    public static IReadOnlyList<Parameter> All { get; } =
    [
        DefaultGraph,
        NamedGraph,
        Exclude,
        Schema,
        Ontology,
        Labels,
        Lang,
        MaxNodes,
        Timeout,
        Partial,
        Explain,
        Meta,
        Format,
        Query,
        Source,
        SameAs,
    ];

    /// <summary>The language tags that <c>lang</c> lists, best first.</summary>
    public static IReadOnlyList<string> LanguagesOf(Arguments arguments) =>
        [
            .. arguments
                .All(Lang)
                .SelectMany(list => list.Split([',', ' '], StringSplitOptions.RemoveEmptyEntries)),
        ];

    public static Dataset DatasetOf(Arguments arguments) =>
        new(arguments.All(DefaultGraph), arguments.All(NamedGraph));

    /// <exception cref="PortolanException">A limit is above the operator's ceiling.</exception>
    public static Limits LimitsOf(Arguments arguments)
    {
        var defaults = new Limits();
        var settings = arguments.Settings;
        return new Limits
        {
            MaxNodes = Bounded(arguments, MaxNodes, defaults.MaxNodes, settings.MaxNodesCeiling),
            Timeout = TimeSpan.FromSeconds(
                Bounded(arguments, Timeout, defaults.Timeout.TotalSeconds, settings.TimeoutCeiling)
            ),
            AllowPartial = arguments.Get(Partial),
        };
    }

    /// <summary>The source as these arguments see it, or those of <see cref="Visit.Sources"/> that they name.</summary>
    public static GraphView OpenView(Arguments arguments, IGraphSource source, Visit visit) =>
        new(SourceChoice.Open(arguments, source, visit), visit)
        {
            Excluded = arguments.All(Exclude),
            Schema = arguments.Get(Schema),
            Ontology = arguments.Get(Ontology),
        };

    private static T Bounded<T>(Arguments arguments, Parameter<T> parameter, T byDefault, T ceiling)
        where T : System.Numerics.INumber<T>
    {
        var value = arguments.GetOr(parameter, T.Min(byDefault, ceiling));
        if (value > ceiling)
        {
            throw new PortolanException(
                Fault.BadRequest,
                $"{parameter.Name}: This proxy allows at most {ceiling}."
            )
            {
                Parameter = parameter.Name,
            };
        }

        return value;
    }
}
