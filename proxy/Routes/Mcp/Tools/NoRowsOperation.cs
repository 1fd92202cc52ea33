using Portolan.Exploration.Names;
using Portolan.Exploration.Operations;
using Portolan.Graphs;
using Portolan.Sparql.QueryEngine.Algebra;
using Portolan.Sparql.QueryEngine.Syntax;

namespace Portolan.Proxy.Routes.Mcp.Tools;

/// <summary>Says in its note why a query found nothing: a term that the data lacks, or a triple written the wrong way round.</summary>
internal sealed class NoRowsOperation(string query) : IOperation
{
    private const int MostChecked = 8;
    private const double ShareOfTime = 0.1;

    private const string NoCause =
        "No mistyped term was found, but nothing fits all its conditions. neighbours shows what a node is linked by.";

    public string Name => "mcp/no-rows";

    public string Summary => "Why a query has no rows.";

    public IReadOnlyList<Parameter> Parameters => [];

    public async Task<Answer> RunAsync(Arguments arguments, GraphView graph)
    {
        var algebra = QueryAlgebra.Of(query, arguments.Settings.Prefixes, readsTripleTerms: true);

        // What the default graph lacks says nothing of other graphs and services.
        var readsElsewhere = algebra.Operators.Any(node =>
            node is NamedGraph or VendorPattern or OperationCall
        );
        var note = readsElsewhere
            ? null
            : await ExplainAsync(algebra, arguments, WithDatasetOf(algebra, graph));
        return new Answer("NoRows", graph.Terms) { Note = note };
    }

    private static GraphView WithDatasetOf(QueryAlgebra algebra, GraphView graph)
    {
        var isChosenByCall = graph.Visit.Dataset.DefaultGraphs.Count > 0;
        return isChosenByCall
            ? graph
            : new GraphView(graph.Source, graph.Visit.With(graph.Budget, algebra.Syntax.Dataset));
    }

    private static async Task<string?> ExplainAsync(
        QueryAlgebra algebra,
        Arguments arguments,
        GraphView graph
    )
    {
        var triples = algebra.Operators.OfType<TripleMatch>().ToList();
        var typings = triples.FindAll(triple => triple.PredicateIri == Rdf.Type.Value);
        var links = algebra
            .Paths.SelectMany(path => path.Descendants())
            .OfType<LinkPath>()
            .Select(link => Term.Iri(link.Iri));
        var ends = triples
            .Select(triple => triple.Subject)
            .Concat(triples.Except(typings).Select(triple => triple.Object))
            .Concat(
                algebra.Operators.OfType<PathMatch>().SelectMany(path => new[] { path.Subject, path.Object })
            );

        var empty = new EmptyAnswer(graph, arguments);
        if (await empty.ExplainEmptyGraphAsync() is { } emptiness)
        {
            return emptiness;
        }

        var unknown = EmptyAnswer.Join(
            await empty.ExplainUnusedAsync(
                [.. Constants(triples.Select(triple => triple.Predicate)), .. links],
                TermRole.Predicate
            ),
            await empty.ExplainUnusedAsync(
                Constants(typings.Select(triple => triple.Object)),
                TermRole.Class
            ),
            await empty.ExplainNodesAsync(Constants(ends).Select(graph.Terms.Intern))
        );
        if (unknown is not null)
        {
            return unknown;
        }

        return await graph.TryAsync(ShareOfTime, hurried =>
            FindReversedAsync(triples.Take(MostChecked), hurried)
        );
    }

    private static List<Term> Constants(IEnumerable<VarOrTerm> places) =>
        [.. places.OfType<Constant>().Select(constant => constant.Term).Distinct()];

    private static async Task<string> FindReversedAsync(IEnumerable<TripleMatch> triples, GraphView graph)
    {
        foreach (var triple in triples)
        {
            var cause = await ExplainEndAsync(triple.Subject, triple.PredicateIri, Direction.Out, graph)
                ?? await ExplainEndAsync(triple.Object, triple.PredicateIri, Direction.In, graph);
            if (cause is not null)
            {
                return cause;
            }
        }

        return NoCause;
    }

    private static async Task<string?> ExplainEndAsync(
        VarOrTerm end,
        string? predicate,
        Direction asked,
        GraphView graph
    )
    {
        if (
            end is not Constant { Term: { IsIri: true } node }
            || predicate is null
            || await HasLinkAsync(asked)
        )
        {
            return null;
        }

        var (role, otherRole, otherWay) =
            asked == Direction.Out
                ? ("subject", "object", Direction.In)
                : ("object", "subject", Direction.Out);
        return await HasLinkAsync(otherWay)
            ? $"{node} is never the {role} of <{predicate}>, only its {otherRole}. Swap the two ends of that pattern."
            : $"{node} has no link by <{predicate}>. neighbours lists the predicates that it has.";

        async Task<bool> HasLinkAsync(Direction direction) =>
            await graph.CountAsync([graph.Terms.Intern(node)], Step.Named(direction, predicate)) is [> 0];
    }
}
