using Portolan.Graphs;
using Portolan.Sparql.QueryEngine.PathSearch;
using Portolan.Sparql.QueryEngine.Syntax;

namespace Portolan.Sparql.QueryEngine.Algebra;

/// <summary>A query in the algebra.</summary>
/// <param name="ExistsPatterns">The pattern of each EXISTS in its expressions.</param>
/// <param name="Deviation">The first thing in it that is not standard SPARQL 1.1, or null if there is none.</param>
internal sealed record QueryAlgebra(
    Query Syntax,
    Select Root,
    IReadOnlyDictionary<Exists, Operator> ExistsPatterns,
    string? Deviation
)
{
    /// <summary>Every operator, those within EXISTS too.</summary>
    public IEnumerable<Operator> Operators =>
        ExistsPatterns.Values.Prepend(Root).SelectMany(node => node.Descendants());

    /// <summary>Every expression, and every part of one.</summary>
    public IEnumerable<Expression> Expressions =>
        Operators
            .OfType<ComputingOperator>()
            .SelectMany(node => node.Expressions)
            .SelectMany(expression => expression.Descendants());

    public IEnumerable<PropertyPath> Paths => Operators.OfType<PathMatch>().Select(match => match.Path);

    /// <summary>Whether some of it can reach the endpoint only as the client wrote it.</summary>
    public bool HasVendorText =>
        Operators.Any(node => node is VendorPattern)
        || Expressions.Any(part => part is VendorExpression or FunctionCall { Iri: null });

    /// <param name="prefixes">Those that the query need not declare.</param>
    /// <exception cref="PortolanException">The text is not a query.</exception>
    public static QueryAlgebra Of(string text, Prefixes prefixes, bool readsTripleTerms) =>
        Translator.Translate(QueryParser.Parse(text, prefixes, readsTripleTerms));

    public bool CallsPortolanWithin(Operator node) =>
        node.Descendants()
            .Any(part =>
                part is OperationCall or PathServiceCall
                || (part is ComputingOperator computing && computing.Expressions.Any(CallsPortolan))
            );

    private bool CallsPortolan(Expression expression) =>
        expression
            .Descendants()
            .Any(part =>
                part is FunctionCall { IsPortolans: true }
                || (part is Exists exists && CallsPortolanWithin(ExistsPatterns[exists]))
            );
}
