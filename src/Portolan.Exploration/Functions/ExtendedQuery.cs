using Portolan.Exploration.Operations;
using Portolan.Graphs;
using Portolan.Sparql;
using Portolan.Sparql.QueryEngine;
using Portolan.Sparql.QueryEngine.Algebra;
using Portolan.Sparql.QueryEngine.Planning;
using Portolan.Sparql.QueryEngine.Syntax;

namespace Portolan.Exploration.Functions;

/// <summary>A SPARQL query that may call Portolan's operations and functions.</summary>
public sealed class ExtendedQuery
{
    private readonly OperationCatalog _catalog;

    /// <exception cref="PortolanException">The text is not a query.</exception>
    public ExtendedQuery(string text, OperationCatalog catalog)
        : this(QueryAlgebra.Of(text, catalog.Settings.Prefixes, readsTripleTerms: true), catalog) { }

    internal ExtendedQuery(QueryAlgebra algebra, OperationCatalog catalog)
    {
        Algebra = algebra;
        _catalog = catalog;
    }

    /// <summary>The IRIs of the scalar functions.</summary>
    public static IEnumerable<Term> Functions => ScalarFunctions.Names.Select(Pt.Named);

    public QueryForm Form => Algebra.Syntax.Form;

    public Prefixes Prefixes => Algebra.Syntax.Prologue.Prefixes;

    internal QueryAlgebra Algebra { get; }

    /// <summary>The most that an endpoint is given.</summary>
    internal Trust Trust { get; init; } = Trust.Everything;

    /// <summary>The predicates whose triples the source holds itself.</summary>
    internal IReadOnlySet<string> Mirrored { get; init; } = new HashSet<string>();

    /// <summary>Whether evaluating it has read a source by name, whose updates the main source's caches do not see.</summary>
    internal bool HasReadNamedSource { get; private set; }

    /// <summary>Whether the text calls anything of Portolan's, and does not merely name its vocabulary.</summary>
    public static bool CallsPortolan(string text)
    {
        var reader = new TokenReader(text, Prefixes.None.With("pt", Pt.Namespace));
        QueryParser.ReadPrologue(reader);
        while (!reader.AtEnd && !reader.AtPortolanCall())
        {
            reader.Index++;
        }

        return !reader.AtEnd;
    }

    /// <param name="local">The source's graph, if it is in memory.</param>
    /// <returns>The result, and whether every operation in it gave a whole answer.</returns>
    public Task<(QueryResult Result, bool Complete)> EvaluateAsync(
        IGraphSource source,
        Visit request,
        MemoryGraph? local = null
    ) =>
        request.Budget.EnforceAsync(async () =>
        {
            var view = OpenView(source, request, local);
            var extensions = new PortolanExtensions(view, Prefixes, _catalog);
            var runner = await RunnerAsync(view, local);
            var result = await runner.RunAsync(extensions);
            HasReadNamedSource |= extensions.HasReadNamedSource;
            return (result, extensions.Complete);
        });

    /// <summary>The steps that evaluating it would take.</summary>
    internal Task<List<PlanStep>> ExplainAsync(IGraphSource source, Visit request, MemoryGraph? local) =>
        request.Budget.EnforceAsync(async () =>
        {
            var runner = await RunnerAsync(OpenView(source, request, local), local);
            return new PlanDescriber(await runner.PlanAsync()).Describe().ToList();
        });

    private GraphView OpenView(IGraphSource source, Visit request, MemoryGraph? local)
    {
        var visit = new Visit(request.Budget)
        {
            Terms = local is null ? request.Terms : new TermTable(local.Terms),
            Dataset = QueryRunner.DatasetOf(Algebra, request.Dataset),
            Credentials = request.Credentials,
            Forwarded = request.Forwarded,
            Refresh = request.Refresh,
            Sources = request.Sources,
        };
        return new GraphView(source, visit);
    }

    private Task<QueryRunner> RunnerAsync(GraphView view, MemoryGraph? local)
    {
        foreach (var call in Algebra.Expressions.OfType<FunctionCall>().Where(call => call.IsPortolans))
        {
            ScalarFunctions.RequireSignature(call);
        }

        if (local is not null)
        {
            return Task.FromResult(
                QueryRunner.OverMemory(Algebra, local.Within(view.Visit.Dataset), view.Terms, view.Budget)
            );
        }

        // They would look at the default graph, and not at the one that the block names.
        if (Algebra.Operators.OfType<NamedGraph>().Any(Algebra.CallsPortolanWithin))
        {
            throw PortolanException.BadRequest(
                "A GRAPH block cannot hold Portolan's functions. Put them beside it."
            );
        }

        return QueryRunner.OverEndpointAsync(Algebra, view, Trust, Mirrored);
    }
}
