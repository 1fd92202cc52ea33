using Portolan.Exploration.Facets.Extents;
using Portolan.Exploration.Facets.Grammar;
using Portolan.Exploration.Operations;
using Portolan.Graphs;

namespace Portolan.Exploration.Facets;

internal sealed class FacetsOperation(FacetSettings settings) : IOperation
{
    private static readonly Parameter<string> Query = Parameter.Text(
        "q",
        "A complex class, such as: a woman and parent : birth : date : 1642."
    ) with
    {
        Default = "?",
    };

    private static readonly Parameter<string> Vocabulary = Parameter.Iri(
        "vocab",
        "The namespace of bare names."
    );

    private static readonly Parameter<string> Part = Parameter.Text(
        "part",
        "The property from a whole to its parts, for \"in\". ^p is the inverse of p."
    );

    private static readonly Parameter<Term> Example = Parameter.Term(
        "example",
        "In place of q, a node whose shared description is the query."
    ) with
    {
        Repeats = true,
    };

    private static readonly Parameter<string> Expand = Parameter.Text(
        "expand",
        "An index term to open, such as: birth : place : in ?"
    ) with
    {
        Repeats = true,
    };

    private static readonly Parameter<int> Limit = Parameter.WholeNumber(
        "limit",
        "How many instances to list.",
        20
    );
    private static readonly Parameter<int> Offset = Parameter.WholeNumber(
        "offset",
        "How many instances to pass over.",
        0
    );

    private static readonly Parameter<int> ValueLimit = Parameter.WholeNumber(
        "value-limit",
        "How many values to list under an open term.",
        20
    );

    private static readonly Parameter<int> ValueOffset = Parameter.WholeNumber(
        "value-offset",
        "How many values of the last expand to pass over.",
        0
    );

    private static readonly Parameter<string> ValueText = Parameter.Text(
        "value-filter",
        "Text that the values of the last expand, or their labels, must hold."
    );

    public string Name => "facets";

    public string Summary =>
        "The instances of a query, a summary of them with counts, and links onward that never lead to nothing.";

    public IReadOnlyList<Parameter> Parameters =>
        [Query, Vocabulary, Part, Example, Expand, Limit, Offset, ValueLimit, ValueOffset, ValueText];

    public string DefaultFormat => "json";

    public async Task<Answer> RunAsync(Arguments arguments, GraphView graph)
    {
        graph.Budget.Stage = "facets";
        var prefixes = arguments.Settings.Prefixes;
        var vocabulary =
            arguments.Has(Vocabulary) ? arguments.Get(Vocabulary)
            : settings.Vocabulary is { } configured ? prefixes.ReadIri(configured)
            : null;
        var within = WithinOf(
            arguments.Has(Part) ? arguments.Get(Part) : settings.Part ?? (vocabulary is null ? null : "part"),
            vocabulary,
            prefixes
        );
        var scope = new FacetScope(
            graph,
            await Hierarchy.ReadAsync(graph),
            settings,
            arguments.Settings.LabelIris
        );
        var names = new NameResolver(graph, scope.Hierarchy, arguments.Settings, vocabulary, within);

        var query = await About(Query, () => names.ReadAsync(arguments.Get(Query)));
        query = !arguments.Has(Example)
            ? query
            : ComplexClass.And(
                query,
                await SharedQuery.OfAsync([.. arguments.All(Example).Select(graph.Terms.Intern)], scope)
            );
        var expanded = new List<ComplexClass>();
        foreach (var text in arguments.All(Expand))
        {
            expanded.Add(await About(Expand, () => names.ReadAsync(text)));
        }

        var view = await ViewAsync(scope, query, async (own, extent) =>
        {
            var index = new FacetIndex(own, extent, query, expanded)
            {
                Within = within,
                ValuePage = new Paging(arguments.Get(ValueOffset), arguments.Get(ValueLimit)),
                ValueText = arguments.Has(ValueText) ? arguments.Get(ValueText) : null,
            };
            var (terms, page) = (
                index.BuildAsync(),
                extent.PageAsync(new Paging(arguments.Get(Offset), arguments.Get(Limit)))
            );
            await Task.WhenAll(terms, page);
            return new FacetView(query, index.Count, await page, await terms);
        });
        if (view.Count == 0 && await names.FindUnknownAsync(arguments.Get(Query)) is { } unknown)
        {
            unknown.Parameter = Query.Name;
            throw unknown;
        }

        return new FacetsAnswer(
            view,
            new SparqlTranslation(scope.Hierarchy).Query(scope.Normalise(query)),
            new ClassPrinter(prefixes, vocabulary, within),
            graph.Terms
        );
    }

    private static ComplexProperty? WithinOf(string? part, string? vocabulary, Prefixes prefixes) =>
        part?.TrimStart('^') is not { } name
            ? null
            : new(
                vocabulary is not null && !name.Contains(':', StringComparison.Ordinal)
                    ? vocabulary + name
                    : prefixes.ReadIri(name),
                part.StartsWith('^') ? Orientation.Forward : Orientation.Backward,
                Optional: true,
                Transitive: true
            );

    private static async Task<T> About<T>(Parameter parameter, Func<Task<T>> read)
    {
        try
        {
            return await read();
        }
        catch (PortolanException fault) when (fault.Fault == Fault.BadRequest)
        {
            fault.Parameter = parameter.Name;
            throw;
        }
    }

    private static async Task<FacetView> ViewAsync(
        FacetScope scope,
        ComplexClass query,
        Func<FacetScope, IExtent, Task<FacetView>> build
    )
    {
        var (graph, form, engine) = (scope.Graph, scope.Normalise(query), await scope.Graph.IdentifyAsync());
        if (!QueriedExtent.Suits(engine, form) || graph.Excluded.Count > 0)
        {
            return await build(scope, new ListedExtent(scope, query, await scope.Walker.ExtentAsync(form)));
        }

        if (!graph.Budget.Limits.AllowPartial)
        {
            return await build(scope, new QueriedExtent(scope, query, engine));
        }

        // Half of the time is kept for the sample.
        var exact = await graph.TryAsync(0.5, hurried =>
            build(
                scope with
                {
                    Graph = hurried,
                },
                new QueriedExtent(scope with { Graph = hurried }, query, engine)
            )
        );
        if (exact is not null)
        {
            return exact;
        }

        var sampled = await build(scope, await new QueriedExtent(scope, query, engine).SampleAsync());
        if (sampled.Count < scope.Settings.Sample)
        {
            return sampled;
        }

        graph.Budget.MarkIncomplete(
            new(
                Fault.TimedOut,
                $"The endpoint could not count in time. The counts are those of a sample of {sampled.Count} instances."
            )
        );
        return sampled with { IsSample = true };
    }
}
