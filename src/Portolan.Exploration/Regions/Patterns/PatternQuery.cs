using Portolan.Graphs;
using Portolan.Sparql;
using Portolan.Sparql.QueryEngine;
using Portolan.Sparql.QueryEngine.Algebra;
using Portolan.Sparql.QueryEngine.Planning;
using Portolan.Sparql.QueryEngine.Syntax;

namespace Portolan.Exploration.Regions;

/// <summary>Asks a source for the solutions of an edge pattern at the nodes of a frontier.</summary>
internal sealed class PatternQuery(GraphView graph, EdgePattern pattern, Direction direction, Engine engine)
{
    private const string KeyColumn = SparqlWriter.ReservedPrefix + "key";

    private string Origin => pattern.OriginOf(direction);

    /// <summary>Whether the source can be given the pattern whole. If not, Portolan's own query engine evaluates it.</summary>
    public bool SourceTakesIt =>
        engine != Engine.LinkedData && EngineTraits.Of(engine).FindWeakness(pattern.Algebra) is null;

    /// <summary>The distinct solutions, each as a node of the frontier and then the columns.</summary>
    /// <param name="targets">If given, the source may leave out the edges that arrive elsewhere.</param>
    /// <param name="weights">If given, the only weights wanted. Only a source that takes the pattern has hubs to slice.</param>
    public async Task<List<int[]>> RowsAsync(
        int[] nodes,
        IReadOnlyList<string> columns,
        IReadOnlySet<int>? targets,
        WeightRange? weights
    )
    {
        if (!SourceTakesIt)
        {
            return await EvaluateAsync(nodes, columns);
        }

        var arrivals = targets is null ? "" : ValuesOfTargets(targets);
        return await SelectAsync(nodes, [.. columns.Select(SparqlWriter.NameOf)], (where, _) =>
            $"{where} {arrivals} {weights?.Filter}"
        );
    }

    /// <summary>Every node that an edge starts from.</summary>
    public async Task<IEnumerable<int>> OriginsAsync() =>
        (await EvaluateAsync(EdgesWithOrigin(), [Origin])).Select(row => row[0]);

    /// <summary>Rows of a node and its number of solutions.</summary>
    /// <param name="withWeights">Adds how many of them have a weight, the least weight and the greatest.</param>
    public Task<List<int[]>> CountsAsync(int[] nodes, bool withWeights)
    {
        const string Weight = "?" + EdgePattern.Weight;
        string[] aggregates = withWeights
            ? ["COUNT(*)", $"COUNT({Weight})", $"MIN({Weight})", $"MAX({Weight})"]
            : ["COUNT(*)"];
        string[] columns =
        [
            .. aggregates.Select((_, number) => $"{SparqlWriter.ReservedPrefix}total{number}"),
        ];
        var projection = string.Join(
            ' ',
            aggregates.Zip(columns, (aggregate, column) => $"({aggregate} AS ?{column})")
        );
        return SelectAsync(nodes, columns, (where, key) =>
            $"SELECT ?{key} {projection} WHERE {{ {where} }} GROUP BY ?{key}"
        );
    }

    /// <summary>Whether every solution has the variable as the subject or predicate of a triple, which no literal is.</summary>
    private static bool IsAlwaysResource(Operator node, string variable) =>
        node switch
        {
            TripleMatch triple when SafeFilters.IsMagicPredicate(triple.PredicateIri ?? "") => false,
            TripleMatch triple => triple
                .Subject.Variables.Concat(triple.Predicate.Variables)
                .Contains(variable),
            Join => node.Children.Any(operand => IsAlwaysResource(operand, variable)),
            Union => node.Children.All(branch => IsAlwaysResource(branch, variable)),
            Filter or Extend or LeftJoin or Minus or NamedGraph => IsAlwaysResource(
                node.Children[0],
                variable
            ),
            _ => false,
        };

    /// <param name="wrap">Makes the selection's pattern, from the step's pattern and the column that tells its node.</param>
    private async Task<List<int[]>> SelectAsync(
        int[] nodes,
        string[] columns,
        Func<string, string, string> wrap
    )
    {
        var origin = SparqlWriter.NameOf(Origin);
        var isLiteral = nodes.ToLookup(node => graph.Terms[node].IsLiteral);
        List<int[]> rows = [];
        if (isLiteral.Contains(false))
        {
            var resources = new Bindings(origin, [.. isLiteral[false]]);
            var selection = new Selection([origin, .. columns], resources, values =>
                wrap(Write(values, [Origin]), origin)
            )
            {
                IsPerNode = true,
                JoinsInOrder = pattern.Where.Certain.Contains(Origin),
                Literals = [.. columns.Where(column => !IsAlwaysResource(pattern.Where, column))],
            };
            rows.AddRange(await graph.SelectAsync(selection));
        }

        if (isLiteral.Contains(true) && !IsAlwaysResource(pattern.Where, Origin))
        {
            // An engine may give a literal back respelled, so its rows carry its position.
            int[] literals = [.. isLiteral[true]];
            var selection = new Selection([KeyColumn, .. columns], null, values =>
                wrap(Write(values, [Origin, KeyColumn]), KeyColumn)
            )
            {
                Keys = new KeyTable(KeyColumn, [origin], [.. literals.Select(literal => new[] { literal })]),
            };
            rows.AddRange((await graph.SelectAsync(selection)).Select(WithLiteral));

            int[] WithLiteral(int[] row) => [literals[graph.Terms.NumberAt(row[0])], .. row.AsSpan(1)];
        }

        return rows;
    }

    /// <param name="values">The source's own text for a bucket of nodes.</param>
    private string Write(string values, string[] variables)
    {
        var frontier = new VendorPattern(
            new VendorText(values, variables, PortolanException.BadRequest("A frontier is not evaluated."))
        );
        var placed = new FrontierPlacement(frontier, Origin).Within(pattern.Where);
        return new SparqlWriter(pattern.Algebra.ExistsPatterns, engine).Write(placed);
    }

    private string ValuesOfTargets(IReadOnlySet<int> targets)
    {
        var target = pattern.OriginOf(direction.Opposite());
        var canBeNamed = targets.Count <= StepFollower.MostJoinTargets && targets.All(IsPlainIri);
        if (!canBeNamed || !pattern.Where.Certain.Contains(target))
        {
            return "";
        }

        var iris = graph.Terms.Sort(targets).Select(node => SparqlText.Constant(graph.Terms[node]));
        return $"VALUES ?{SparqlWriter.NameOf(target)} {{ {string.Join(' ', iris)} }}";

        bool IsPlainIri(int node) => graph.Terms[node].IsIri && TermMatch.SurvivesParsing(graph.Terms[node]);
    }

    private Task<List<int[]>> EvaluateAsync(int[] nodes, IReadOnlyList<string> columns)
    {
        var frontier = new ValuesPattern(
            [Origin],
            [.. nodes.Select(node => new Term?[] { graph.Terms[node] })]
        );
        return EvaluateAsync(new Group([frontier, EdgesWithOrigin()]), [Origin, .. columns]);
    }

    private Group EdgesWithOrigin()
    {
        var isBound = new FilterPattern(new BuiltInCall(BuiltIn.Bound, [new Variable(Origin)]));
        return pattern.Where.Certain.Contains(Origin) ? pattern.Syntax : new Group([pattern.Syntax, isBound]);
    }

    private async Task<List<int[]>> EvaluateAsync(Group where, string[] selected)
    {
        var body = new SelectBody(where)
        {
            Projection = [.. selected.Select(name => new Assignment(name, new Variable(name)))],
            Distinct = true,
        };
        var runner = await QueryRunner.OverEndpointAsync(
            pattern.Translate(body),
            graph,
            Trust.Everything,
            new HashSet<string>()
        );
        var table = (TableResult)await runner.RunAsync(extensions: null);
        return
        [
            .. table.Rows.Select(row =>
                Array.ConvertAll(row, cell =>
                    cell is { } term ? graph.Terms.Intern(term) : IGraphSource.Unbound
                )
            ),
        ];
    }
}
