using Portolan.Sparql.QueryEngine.Algebra;
using Portolan.Sparql.QueryEngine.Syntax;

namespace Portolan.Sparql.QueryEngine.Planning;

/// <summary>A join whose order has been chosen. Each step runs on the solutions of those before it.</summary>
internal sealed class Pipeline(IReadOnlyList<Operator> steps) : Operator(steps);

/// <summary>A filter among the steps of a pipeline, which have bound all its variables.</summary>
internal sealed class Check(IReadOnlyList<Expression> conditions) : Operator([])
{
    public IReadOnlyList<Expression> Conditions => conditions;

    protected override IEnumerable<string> FindRead() =>
        conditions.SelectMany(condition => condition.Variables);
}

/// <summary>A property path that Portolan follows itself, a frontier at a time.</summary>
internal sealed class PathWalk(PathMatch match) : Operator([])
{
    public PathMatch Match => match;

    /// <summary>Its variables that can only be bound to nodes of the graph, and so need no look-up to prove it.</summary>
    public IReadOnlySet<string> KnownNodes { get; init; } = new HashSet<string>();

    /// <summary>Whether the answer depends on how many ways lead to each end.</summary>
    public bool CountsDuplicates { get; init; }

    protected override IEnumerable<string> FindInScope() => match.InScope;

    protected override IEnumerable<string> FindCertain() => match.InScope;
}

/// <summary>A part of the query that the endpoint answers.</summary>
/// <param name="text">The inside of its WHERE clause.</param>
/// <param name="columns">The variables that the rest of the query needs.</param>
internal sealed class EndpointPart(Operator pattern, string text, IReadOnlyList<string> columns)
    : Operator([])
{
    public string Text => text;

    /// <summary>The variables whose bindings so far go along with it, in buckets.</summary>
    public IReadOnlyList<string> Keys { get; init; } = [];

    /// <summary>Whether equal rows must be counted, since a source gives each distinct row once.</summary>
    public bool IsCounted { get; init; }

    /// <summary>Whether it must stand in a subquery of its own when it is counted.</summary>
    public bool NeedsFence { get; init; }

    /// <summary>Its variables that stand as a subject or a predicate, and so never hold a literal.</summary>
    public IReadOnlySet<string> Resources { get; init; } = new HashSet<string>();

    protected override IEnumerable<string> FindInScope() => columns;

    protected override IEnumerable<string> FindCertain() => columns.Where(pattern.Certain.Contains);
}

/// <summary>A query, ready to run.</summary>
/// <param name="ExistsPlans">The plan of each EXISTS that Portolan evaluates.</param>
internal sealed record QueryPlan(
    QueryAlgebra Algebra,
    Operator Root,
    IReadOnlyDictionary<Exists, Operator> ExistsPlans
)
{
    public IEnumerable<Operator> Operators =>
        ExistsPlans.Values.Prepend(Root).SelectMany(node => node.Descendants());

    /// <summary>The variables that more than one part or step binds.</summary>
    public IReadOnlySet<string> JoinVariables =>
        field ??= Operators
            .Where(node => node is EndpointPart or PathWalk or TripleMatch)
            .SelectMany(node => node.InScope)
            .CountBy(variable => variable)
            .Where(uses => uses.Value > 1)
            .Select(uses => uses.Key)
            .ToHashSet();
}

/// <summary>A GRAPH that Portolan evaluates, a graph at a time.</summary>
internal sealed class GraphLoop(NamedGraph graph, Operator body) : Operator([body])
{
    public VarOrTerm Name => graph.Name;

    public Operator Body => Children[0];

    /// <summary>A predicate without which a graph has no solution, if there is one.</summary>
    public string? RequiredPredicate => RequiredIn(graph.Input);

    protected override IEnumerable<string> FindInScope() => Name.Variables.Concat(Body.InScope);

    protected override IEnumerable<string> FindCertain() => Name.Variables.Concat(Body.Certain);

    private static string? RequiredIn(Operator node) =>
        node switch
        {
            TripleMatch triple => triple.PredicateIri,
            PathMatch match => match.Path.RequiredPredicate(),
            Join => node.Children.Select(RequiredIn).FirstOrDefault(iri => iri is not null),
            LeftJoin or Minus or Filter or Extend => RequiredIn(node.Children[0]),
            _ => null,
        };
}
