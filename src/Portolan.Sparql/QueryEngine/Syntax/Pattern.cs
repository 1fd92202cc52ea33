using Portolan.Graphs;

namespace Portolan.Sparql.QueryEngine.Syntax;

/// <summary>An element of a group graph pattern, as it was written.</summary>
internal abstract record Pattern;

/// <summary>What stands between two braces.</summary>
internal sealed record Group(IReadOnlyList<Pattern> Elements) : Pattern;

/// <summary>Blank nodes have become anonymous variables, and collections their triples.</summary>
internal sealed record TriplePattern(VarOrTerm Subject, VarOrTerm Predicate, VarOrTerm Object) : Pattern;

internal sealed record PathPattern(VarOrTerm Subject, PropertyPath Path, VarOrTerm Object) : Pattern;

/// <summary>SPARQL 1.2's <c>&lt;&lt;( ?s ?p ?o )&gt;&gt;</c>: the variable holds a triple term that fits the pattern.</summary>
internal sealed record TripleTermPattern(Variable Term, TriplePattern Parts) : Pattern;

internal sealed record UnionPattern(IReadOnlyList<Group> Branches) : Pattern;

internal sealed record OptionalPattern(Group Inner) : Pattern;

internal sealed record MinusPattern(Group Inner) : Pattern;

internal sealed record FilterPattern(Expression Condition) : Pattern;

internal sealed record BindPattern(Assignment Assignment) : Pattern;

/// <param name="Rows">Null stands for UNDEF.</param>
internal sealed record ValuesPattern(IReadOnlyList<string> Variables, IReadOnlyList<Term?[]> Rows) : Pattern;

internal sealed record GraphPattern(VarOrTerm Name, Group Inner) : Pattern;

internal sealed record SubSelect(SelectBody Body) : Pattern;

/// <summary><c>SERVICE pt:…</c>.</summary>
internal sealed record PortolanService(string Iri, bool Silent, Group Inner) : Pattern;

/// <summary>Any other SERVICE. Only an endpoint can call it, and gets it as written.</summary>
internal sealed record ForeignService(bool Silent, VendorText Source) : Pattern;

/// <summary>Triple patterns that only the endpoint can read.</summary>
internal sealed record VendorTriples(VendorText Source) : Pattern;

/// <summary>A stretch of the query that Portolan does not evaluate.</summary>
/// <param name="Error">What to answer where there is no endpoint to send it to.</param>
internal sealed record VendorText(string Text, IReadOnlyList<string> Variables, PortolanException Error);
