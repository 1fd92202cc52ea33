using Portolan.Exploration.Facets.Extents;
using Portolan.Exploration.Facets.Grammar;
using Portolan.Exploration.Federation;
using Portolan.Exploration.Names;
using Portolan.Exploration.Operations;
using Portolan.Graphs;

namespace Portolan.Exploration.Facets;

internal sealed class FacetsOperation(FacetSettings settings) : ISingleSourceOperation
{
    private const double ShareOfTimeForHierarchy = 0.2;

    private static readonly Parameter<string> Query = Parameter.Text(
        "q",
        "A complex class, such as: a woman and parent : birth : date : 1642."
    ) with
    {
        Default = "?",
        Naming = NameSyntax.ComplexClass,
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
        Naming = NameSyntax.ComplexClass,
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
        var notation = NotationOf(arguments);
        var scope = new FacetScope(graph, settings)
        {
            LabelIris = arguments.Settings.LabelIris,
            Languages = CommonParameters.LanguagesOf(arguments),
        };

        // A syntax error needs no endpoint. And if that never answers, a partial answer shows the query as it was written.
        var asWritten = await ReadParameterAsync(Query, () =>
            Task.FromResult(notation.ReadAsWritten(arguments.Get(Query)))
        );
        var builder = new ViewBuilder(new ViewRequest(asWritten));
        await graph.Budget.AttemptAsync(async () =>
        {
            scope = scope with { Engine = await graph.IdentifyAsync() };
            scope = scope with { Hierarchy = await ReadHierarchyAsync(scope) };
            var request = await ReadRequestAsync(arguments, scope, notation);
            scope = scope with { ShowsSystemGraphs = request.Query.NamedTerms().Any(IsOfSystemGraphs) };
            builder = new ViewBuilder(request);
            await builder.BuildAsync(scope);
        });

        var view = builder.Found;
        var sparql = new SparqlTranslation(scope).Query(scope.Normalise(view.Query));
        var answer = new FacetsAnswer(view, sparql, notation.Printer, graph.Terms);
        if (view.Count == 0 && graph.Budget.Complete)
        {
            await RefuseUnknownNamesAsync(arguments.Get(Query), scope, notation);
            answer.AddNote(await EmptyExtent.ExplainAsync(view.Query, scope, arguments));
        }

        return answer;
    }

    private static bool IsOfSystemGraphs(Term term) => term.IsIri && SystemGraphs.Describe(term.Value);

    /// <summary>A partial answer does without subclasses and subproperties sooner than without counts.</summary>
    private static async Task<Hierarchy> ReadHierarchyAsync(FacetScope scope)
    {
        var budget = scope.Graph.Budget;
        if (!budget.Limits.AllowPartial)
        {
            return await Hierarchy.ReadAsync(scope);
        }

        if (await scope.TryAsync(ShareOfTimeForHierarchy, Hierarchy.ReadAsync) is { } hierarchy)
        {
            return hierarchy;
        }

        const string Reason =
            "The endpoint did not give its subclasses and subproperties in time, so they are not counted.";
        budget.MarkIncomplete(new PortolanException(Fault.TimedOut, Reason));
        return Hierarchy.Empty;
    }

    private static async Task<ViewRequest> ReadRequestAsync(
        Arguments arguments,
        FacetScope scope,
        Notation notation
    )
    {
        var names = new NameResolver(scope, notation);
        var query = await ReadParameterAsync(Query, () => names.ReadAsync(arguments.Get(Query)));
        if (arguments.Has(Example))
        {
            int[] examples = [.. arguments.All(Example).Select(scope.Terms.Intern)];
            query = ComplexClass.And(query, await new SharedQuery(scope).OfAsync(examples));
        }

        var expanded = new List<ComplexClass>();
        foreach (var text in arguments.All(Expand))
        {
            expanded.Add(await ReadParameterAsync(Expand, () => names.ReadAsync(text)));
        }

        return new ViewRequest(query)
        {
            Within = notation.Within,
            Expanded = expanded,
            InstancePage = new Paging(arguments.Get(Offset), arguments.Get(Limit)),
            ValuePage = new Paging(arguments.Get(ValueOffset), arguments.Get(ValueLimit)),
            ValueText = arguments.Has(ValueText) ? arguments.Get(ValueText) : null,
        };
    }

    private static async Task RefuseUnknownNamesAsync(string query, FacetScope scope, Notation notation)
    {
        if (await new NameResolver(scope, notation).FindUnknownAsync(query) is { } unknown)
        {
            unknown.Parameter = Query.Name;
            throw unknown;
        }
    }

    /// <summary>Has an error in the text of a parameter name that parameter.</summary>
    private static async Task<ComplexClass> ReadParameterAsync(
        Parameter parameter,
        Func<Task<ComplexClass>> read
    )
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

    private Notation NotationOf(Arguments arguments)
    {
        var part = arguments.Has(Part) ? arguments.Get(Part) : settings.Part;
        return new Notation(arguments.Settings, VocabularyOf(arguments), part);
    }

    private string? VocabularyOf(Arguments arguments)
    {
        if (arguments.Has(Vocabulary))
        {
            return arguments.Get(Vocabulary);
        }

        return settings.Vocabulary is { } configured ? arguments.Settings.Prefixes.ReadIri(configured) : null;
    }
}
