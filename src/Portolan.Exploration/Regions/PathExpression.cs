using Portolan.Graphs;

namespace Portolan.Exploration.Regions;

/// <summary>An expression of the navigational language (Fionda, Gutierrez and Pirrò, section 4.1).</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract record PathExpression;

/// <summary>One edge with the given predicate.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed record PredicatePath(string Iri) : PathExpression;

/// <summary><c>_</c>: one edge with any predicate that the view's wildcard follows.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed record WildcardPath : PathExpression;

/// <summary><c>!(p|^q)</c>, as in SPARQL: one edge with any other predicate, in each direction that has a list.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed record NegatedPath(IReadOnlyList<string>? Forward, IReadOnlyList<string>? Backward)
    : PathExpression;

/// <summary><c>{ … }</c>: one edge, which is a solution of a SPARQL group.</summary>
internal sealed record PatternPath(EdgePattern Pattern) : PathExpression;

[EditorBrowsable(EditorBrowsableState.Never)]
public sealed record InversePath(PathExpression Inner) : PathExpression;

[EditorBrowsable(EditorBrowsableState.Never)]
public sealed record SequencePath(IReadOnlyList<PathExpression> Parts) : PathExpression;

[EditorBrowsable(EditorBrowsableState.Never)]
public sealed record AlternativePath(IReadOnlyList<PathExpression> Choices) : PathExpression;

/// <param name="Max">Null for no upper bound.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed record RepeatedPath(PathExpression Inner, int Min, int? Max) : PathExpression;

/// <summary>The walks of <paramref name="Inner"/> that end on a node that passes the test.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed record TestedPath(PathExpression Inner, NodeTest Test) : PathExpression;

/// <summary>A condition on the node where a walk stands. It adds no triple to a region.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract record NodeTest;

/// <summary><c>ASK { … ?ctx … }</c>, with the text between the braces as the user wrote it.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed record AskTest(string Pattern, Prefixes Prefixes) : NodeTest;

/// <summary><c>a CLASS</c>.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed record ClassTest(string Iri) : NodeTest;

/// <summary><c>contains "text"</c>: the node is a literal that holds the text, or has one that does, in any case.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed record ContainsTest(string Text) : NodeTest;

/// <summary>The path leads somewhere from the node.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed record PathTest(PathExpression Path) : NodeTest;

[EditorBrowsable(EditorBrowsableState.Never)]
public sealed record NotTest(NodeTest Inner) : NodeTest;

[EditorBrowsable(EditorBrowsableState.Never)]
public sealed record AndTest(IReadOnlyList<NodeTest> Parts) : NodeTest;

[EditorBrowsable(EditorBrowsableState.Never)]
public sealed record OrTest(IReadOnlyList<NodeTest> Choices) : NodeTest;
