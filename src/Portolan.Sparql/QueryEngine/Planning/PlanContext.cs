using System.Collections.Immutable;
using Portolan.Sparql.QueryEngine.Algebra;
using Portolan.Sparql.QueryEngine.Syntax;

namespace Portolan.Sparql.QueryEngine.Planning;

/// <summary>What the planner knows of the query around an operator.</summary>
internal sealed record PlanContext(Trust Trust)
{
    /// <summary>The variables that may be bound when it runs.</summary>
    public ImmutableHashSet<string> Bound { get; init; } = [];

    /// <summary>Those among them that are sure to hold a subject or an object of the active graph.</summary>
    public ImmutableHashSet<string> Nodes { get; init; } = [];

    /// <summary>The variables that something after it uses.</summary>
    public ImmutableHashSet<string> Needed { get; init; } = [];

    /// <summary>Whether the answer depends on how often a solution occurs.</summary>
    public bool CountsDuplicates { get; init; }

    /// <summary>Whether it is within an EXISTS that Portolan evaluates, where outer variables count as constants.</summary>
    public bool InExists { get; init; }

    /// <summary>Whether it is within a GRAPH that Portolan evaluates, a graph at a time.</summary>
    public bool InNamedGraph { get; init; }

    /// <summary>Whether it is matched against the answer of an operation, of which nothing is known yet.</summary>
    public bool InOperation { get; init; }

    public PlanContext Needing(IEnumerable<string> variables) =>
        this with
        {
            Needed = Needed.Union(variables),
        };

    public PlanContext Needing(IEnumerable<Expression> expressions) =>
        Needing(expressions.SelectMany(expression => expression.Variables));

    /// <summary>The context of what runs on the solutions of an operator.</summary>
    public PlanContext After(Operator earlier) =>
        this with
        {
            Bound = Bound.Union(earlier.InScope),
            Nodes = Nodes.Union(NodesOf(earlier)),
        };

    private static IEnumerable<string> NodesOf(Operator node) =>
        node switch
        {
            TripleMatch triple => [.. triple.Subject.Variables, .. triple.Object.Variables],

            // A path of no edges from a constant binds that constant, whether the graph has it or not.
            PathMatch { Subject: Variable, Object: Variable } path => path.InScope,
            PathMatch path when !path.Path.MayBeEmpty() => path.InScope,
            Join => node.Children.SelectMany(NodesOf),
            LeftJoin or Minus or Filter or Extend => NodesOf(node.Children[0]),
            _ => [],
        };
}
