using Portolan.Graphs;

namespace Portolan.Exploration.Regions;

/// <summary>An expression of the navigational language (Fionda, Gutierrez and Pirrò, section 4.1).</summary>
public abstract record PathExpression;

/// <summary>One edge with the given predicate.</summary>
public sealed record PredicatePath(string Iri) : PathExpression;

/// <summary><c>_</c>: one edge with any predicate that the view's wildcard follows.</summary>
public sealed record WildcardPath : PathExpression;

/// <summary><c>!(p|^q)</c>, as in SPARQL: one edge with any other predicate, in each direction that has a list.</summary>
public sealed record NegatedPath(IReadOnlyList<string>? Forward, IReadOnlyList<string>? Backward)
    : PathExpression;

public sealed record InversePath(PathExpression Inner) : PathExpression;

public sealed record SequencePath(IReadOnlyList<PathExpression> Parts) : PathExpression;

public sealed record AlternativePath(IReadOnlyList<PathExpression> Choices) : PathExpression;

/// <param name="Max">Null for no upper bound.</param>
public sealed record RepeatedPath(PathExpression Inner, int Min, int? Max) : PathExpression;

/// <summary>The walks of <paramref name="Inner"/> that end on a node that passes the test.</summary>
public sealed record TestedPath(PathExpression Inner, NodeTest Test) : PathExpression;

/// <summary>A condition on the node where a walk stands. It adds no triple to a region.</summary>
public abstract record NodeTest;

/// <summary><c>ASK { … ?ctx … }</c>, with the text between the braces as the user wrote it.</summary>
public sealed record AskTest(string Pattern, Prefixes Prefixes) : NodeTest;

/// <summary><c>a CLASS</c>.</summary>
public sealed record ClassTest(string Iri) : NodeTest;

/// <summary><c>contains "text"</c>: the node is a literal that holds the text, or has one that does, in any case.</summary>
public sealed record ContainsTest(string Text) : NodeTest;

/// <summary>The path leads somewhere from the node.</summary>
public sealed record PathTest(PathExpression Path) : NodeTest;

public sealed record NotTest(NodeTest Inner) : NodeTest;

public sealed record AndTest(IReadOnlyList<NodeTest> Parts) : NodeTest;

public sealed record OrTest(IReadOnlyList<NodeTest> Choices) : NodeTest;
