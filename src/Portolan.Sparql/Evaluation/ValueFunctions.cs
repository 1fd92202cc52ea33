using System.Collections.Concurrent;
using System.Globalization;
using Portolan.Graphs;
using VDS.RDF.Parsing;
using VDS.RDF.Query;
using VDS.RDF.Query.Algebra;
using Library = VDS.RDF;

namespace Portolan.Sparql.Evaluation;

/// <summary>
/// Comparisons, arithmetic, dates, hashes and casts, as dotNetRDF computes them. Only literals cross over to it.
/// </summary>
internal sealed class ValueFunctions
{
    private static readonly HashSet<string> Unary =
    [
        .. "+ - ABS CEIL FLOOR ROUND YEAR MONTH DAY HOURS MINUTES SECONDS TIMEZONE TZ MD5 SHA1 SHA256 SHA384 SHA512".Split(
            ' '
        ),
        .. "boolean integer decimal float double dateTime".Split(' ').Select(name => Xsd.Namespace + name),
    ];

    private static readonly ConcurrentDictionary<(string Name, int Count), Extend> Parsed = new();
    private Processor? _processor;

    public Func<Term[], Term?>? Find(string name, int count) =>
        (count == 1 && Unary.Contains(name))
        || (count == 2 && name is "<" or ">" or "<=" or ">=" or "+" or "-" or "*" or "/")
            ? terms => Apply(name, terms)
            : null;

    public Term? Apply(string name, Term[] arguments)
    {
        if (
            !arguments.All(term =>
                term.IsLiteral && Uri.TryCreate(term.Datatype ?? Xsd.Text, UriKind.Absolute, out _)
            )
        )
        {
            return null;
        }

        var result = (_processor ??= new Processor()).Apply(
            Parsed.GetOrAdd((name, arguments.Length), Parse),
            arguments
        );
        return result is not Library.ILiteralNode literal
            ? null
            : Term.Literal(
                literal.DataType?.OriginalString == Xsd.Boolean
                    ? literal.Value.ToLowerInvariant()
                    : literal.Value,
                literal.Language,
                literal.DataType?.OriginalString
            );
    }

    private static Extend Parse((string Name, int Count) function)
    {
        var call = function switch
        {
            (var symbol, 2) => $"?a0 {symbol} ?a1",
            ("+" or "-", _) => $"0 {function.Name} ?a0",
            var (name, _) => name.Contains(':', StringComparison.Ordinal) ? $"<{name}>(?a0)" : $"{name}(?a0)",
        };
        return new Extend(
            new Bgp(),
            new SparqlQueryParser()
                .ParseFromString($"SELECT ({call} AS ?value) {{ }}")
                .Variables.First(variable => variable.Name == "value")
                .Projection,
            "value"
        );
    }

    /// <summary>
    /// dotNetRDF evaluates an expression only within a query, so this is its engine over one solution: the arguments.
    /// </summary>
    private sealed class Processor : LeviathanQueryProcessor
    {
        private static readonly Library.Query.Datasets.InMemoryDataset Nothing = new(unionDefaultGraph: true);
        private readonly SparqlEvaluationContext _context;
        private Multiset _arguments = new();

        public Processor()
            : base(Nothing, options =>
            {
                options.UsePLinqEvaluation = false;
                options.StrictOperators = true;
                options.NodeComparer = new SparqlNodeComparer(
                    CultureInfo.InvariantCulture,
                    CompareOptions.Ordinal
                );
            }) => _context = GetContext();

        public Library.INode? Apply(Extend call, Term[] arguments)
        {
            var solution = new Set();
            foreach (var (index, term) in arguments.Index())
            {
                solution.Add(
                    $"a{index}",
                    term.Language is { } language
                        ? new Library.LiteralNode(term.Value, language, normalize: false)
                        : new Library.LiteralNode(
                            term.Value,
                            new Uri(term.Datatype ?? Xsd.Text),
                            normalize: false
                        )
                );
            }

            _arguments = new Multiset();
            _arguments.Add(solution);
            return ProcessExtend(call, _context).Sets.Single()["value"];
        }

        public override BaseMultiset ProcessBgp(IBgp bgp, SparqlEvaluationContext context) => _arguments;
    }
}
