using System.Text;
using Portolan.Graphs;
using Portolan.Sparql.QueryEngine.Algebra;
using Portolan.Sparql.QueryEngine.Syntax;

namespace Portolan.Sparql.QueryEngine.Planning;

/// <summary>Writes operators as SPARQL. Every operand is bracketed, so that no engine's precedence matters.</summary>
internal sealed class SparqlWriter(IReadOnlyDictionary<Exists, Operator> existsPatterns, Engine engine)
{
    /// <summary>Variables that start with this are Portolan's own in a generated query.</summary>
    public const string ReservedPrefix = "pt_";

    private int _constants;

    /// <summary>What a variable is called at the endpoint, without its question mark.</summary>
    public static string NameOf(string variable)
    {
        var isSafe =
            variable.All(next => char.IsLetterOrDigit(next) || next == '_')
            && !variable.StartsWith(ReservedPrefix, StringComparison.Ordinal);
        return isSafe
            ? variable
            : $"{ReservedPrefix}v{Convert.ToHexStringLower(Encoding.UTF8.GetBytes(variable))}";
    }

    public static string List(IEnumerable<string> variables) =>
        string.Join(' ', variables.Select(name => "?" + NameOf(name)));

    public static string Fence(string pattern) => $"SELECT * WHERE {{ {pattern} }} LIMIT {int.MaxValue}";

    public static string Write(PropertyPath path) =>
        path switch
        {
            LinkPath link => Iri(link.Iri),
            InversePath inverse => $"^{Bracketed(inverse.Inner)}",
            SequencePath => string.Join('/', path.Parts.Select(Bracketed)),
            AlternativePath => string.Join('|', path.Parts.Select(Bracketed)),
            RepeatedPath { Repetition: Repetition.ZeroOrOne } repeated => $"{Bracketed(repeated.Inner)}?",
            RepeatedPath { Repetition: Repetition.ZeroOrMore } repeated => $"{Bracketed(repeated.Inner)}*",
            RepeatedPath repeated => $"{Bracketed(repeated.Inner)}+",
            NegatedSet set =>
                $"!({string.Join('|', set.Forward.Select(Iri).Concat(set.Backward.Select(iri => "^" + Iri(iri))))})",
            _ => throw new ArgumentOutOfRangeException(nameof(path)),
        };

    /// <summary>A relative IRI goes as the client wrote it, for the endpoint to resolve.</summary>
    public static string Iri(string iri) => TermSyntax.IsWritableIri(iri) ? $"<{iri}>" : SparqlText.Iri(iri);

    /// <summary>A fence projects every variable, so a pattern needs one to have a fence.</summary>
    public bool NeedsFence(Operator node) => EngineTraits.Of(engine).LosesGroups && node.InScope.Count > 0;

    /// <summary>The inside of a group that has the operator's solutions. More may be joined before it, but not after.</summary>
    public string Write(Operator node) =>
        node switch
        {
            Filter { Hidden.Count: 0 } filter => $"{Joinable(filter.Input)} {Filters(filter.Conditions)}",
            _ => Joinable(node),
        };

    public string Write(Expression expression) =>
        expression switch
        {
            Variable variable => "?" + NameOf(variable.Name),
            Constant constant => Write(constant.Term),
            Or => $"({string.Join(" || ", expression.Operands.Select(Write))})",
            And => $"({string.Join(" && ", expression.Operands.Select(Write))})",
            Not { Operand: Exists exists } => $"(NOT {Write(exists)})",
            Not not => $"(!({Write(not.Operand)}))",
            Comparison comparison =>
                $"({Write(comparison.Left)} {comparison.Relation.Spelling()} {Write(comparison.Right)})",
            Arithmetic arithmetic =>
                $"({Write(arithmetic.Left)} {arithmetic.Operator.Spelling()} {Write(arithmetic.Right)})",
            Signed signed => $"({(signed.IsNegative ? '-' : '+')}({Write(signed.Operand)}))",
            In membership => $"({Write(membership.Value)} IN {Arguments(membership.Members)})",
            BuiltInCall call => call.Function.Keyword() + Arguments(call.Arguments),
            FunctionCall call => call.Spelling + Arguments(call.Arguments),
            Exists exists => $"EXISTS {Group(existsPatterns[exists])}",
            Aggregate aggregate => Write(aggregate.Result),
            VendorExpression vendor => $"({vendor.Source.Text}\n)",
            _ => throw new ArgumentOutOfRangeException(nameof(expression)),
        };

    private static string Bracketed(PropertyPath path) => path is LinkPath ? Write(path) : $"({Write(path)})";

    private static string Write(Term term) =>
        term switch
        {
            { IsIri: true } => Iri(term.Value),
            { IsBlank: true } => Iri($"_:{term.Value}"),

            // Magic predicates and vendors' functions know a number only in its short form.
            { Datatype: Xsd.WholeNumber, Value: { Length: > 0 and < 19 } digits }
                when digits.All(char.IsAsciiDigit) => digits,
            _ => SparqlText.Constant(term),
        };

    private string Group(Operator node) =>
        node is Select or Grouping ? Joinable(node) : $"{{ {Elements(node)} }}";

    /// <summary>Text that means the same whatever stands before or after it in a group.</summary>
    private string Joinable(Operator node) =>
        node switch
        {
            TripleMatch { Object: Constant { Term.IsLiteral: true } literal } triple
                when RespellsLiterals(triple) => Respelled(triple, literal.Term),
            TripleMatch triple =>
                $"{Write(triple.Subject)} {Write(triple.Predicate)} {Write(triple.Object)} .",
            PathMatch match => $"{Write(match.Subject)} {Write(match.Path)} {Write(match.Object)} .",
            VendorPattern vendor => vendor.Source.Text.EndsWith('.')
                ? vendor.Source.Text
                : $"{vendor.Source.Text} .",
            InlineData data => Values(data),
            Join => string.Join(' ', node.Children.Select(Joinable)),
            Union => string.Join(" UNION ", node.Children.Select(Group)),
            NamedGraph graph => $"GRAPH {Write(graph.Name)} {Group(graph.Input)}",
            Grouping grouping => $"{{ {Subquery(grouping)} }}",
            Select select => $"{{ {Subquery(select)} }}",
            _ => Group(node),
        };

    private bool RespellsLiterals(TripleMatch triple) =>
        engine is Engine.Virtuoso or Engine.Blazegraph
        && !SafeFilters.IsMagicPredicate(triple.PredicateIri ?? "");

    /// <summary>A pattern that finds a literal under every spelling that the engine may hold it in, and no other literal.</summary>
    private string Respelled(TripleMatch triple, Term literal)
    {
        var variable = $"?{ReservedPrefix}c{_constants++}";
        var start = $"{Write(triple.Subject)} {Write(triple.Predicate)}";
        var match = triple.PredicateIri is null
            ? TermMatch.OfObject(literal, engine, variable, start)
            : TermMatch.Of(literal, engine, variable);
        return $"{match.Clause} {start} {match.Text} .".TrimStart();
    }

    /// <summary>The elements of a group of the operator's own.</summary>
    private string Elements(Operator node) =>
        node switch
        {
            Filter filter => $"{Elements(filter.Input)} {Filters(filter.Conditions)}",
            LeftJoin optional =>
                $"{Before(optional.Left)} OPTIONAL {{ {Before(optional.Right)} {Filters(optional.Conditions)} }}",
            Minus minus => $"{Before(minus.Left)} MINUS {Group(minus.Right)}",
            Extend extend =>
                $"{Before(extend.Input)} {string.Join(' ', extend.Assignments.Select(each => $"BIND{Write(each)}"))}",
            _ => Joinable(node),
        };

    /// <summary>A filter applies to its whole group, so one that is followed by more needs a group of its own.</summary>
    private string Before(Operator node) => node is Filter ? Group(node) : Elements(node);

    private string Filters(IEnumerable<Expression> conditions) =>
        string.Join(' ', conditions.Select(condition => $"FILTER({Write(condition)})"));

    private string Arguments(IEnumerable<Expression> arguments) =>
        $"({string.Join(", ", arguments.Select(Write))})";

    private string Write(Assignment assignment) =>
        $"({Write(assignment.Value)} AS ?{NameOf(assignment.Variable)})";

    private static string Values(InlineData data)
    {
        var rows = data.Rows.Select(row =>
            string.Join(' ', row.Select(cell => cell is { } term ? Write(term) : "UNDEF"))
        );
        return $"VALUES ({List(data.InScope)}) {{ {string.Join(' ', rows.Select(row => $"({row})"))} }}";
    }

    private string Subquery(Grouping grouping)
    {
        var aggregates = grouping.Aggregates.Select(aggregate =>
            $"({Call(aggregate)} AS {Write(aggregate.Result)})"
        );
        var where = NeedsFence(grouping.Input)
            ? $"{{ {Fence(Elements(grouping.Input))} }}"
            : Group(grouping.Input);
        var groupBy = grouping.Keys.Count == 0 ? "" : $" GROUP BY {List(grouping.Keys)}";
        return $"SELECT {List(grouping.Keys)} {string.Join(' ', aggregates)} WHERE {where}{groupBy}";
    }

    private string Call(Aggregate aggregate)
    {
        var distinct = aggregate.Distinct ? "DISTINCT " : "";
        var argument = aggregate.Argument is null ? "*" : Write(aggregate.Argument);
        var separator =
            aggregate.Function == SetFunction.GroupConcat
                ? $"; SEPARATOR={SparqlText.Quote(aggregate.Separator)}"
                : "";
        return $"{aggregate.Function.Spelling()}({distinct}{argument}{separator})";
    }

    private string Subquery(Select select)
    {
        var modifiers = select.Modifiers;
        var assignments = modifiers.Assignments.ToDictionary(assignment => assignment.Variable);
        var columns = modifiers.Projection.Select(name =>
            assignments.TryGetValue(name, out var own) ? Write(own) : List([name])
        );
        List<string> clauses =
        [
            modifiers.Distinct ? "SELECT DISTINCT" : "SELECT",
            .. columns,
            "WHERE",
            Group(select.Input),
        ];
        if (modifiers.OrderBy.Count > 0)
        {
            clauses.Add("ORDER BY");
            clauses.AddRange(
                modifiers.OrderBy.Select(key => $"{(key.Descending ? "DESC" : "ASC")}({Write(key.Value)})")
            );
        }

        if (modifiers.Limit is { } limit)
        {
            clauses.Add($"LIMIT {limit}");
        }

        if (modifiers.Offset > 0)
        {
            clauses.Add($"OFFSET {modifiers.Offset}");
        }

        return string.Join(' ', clauses);
    }
}
