using Portolan.Graphs;
using Portolan.Sparql.QueryEngine.Algebra;
using Portolan.Sparql.QueryEngine.Execution.Data;
using Portolan.Sparql.QueryEngine.Execution.Paths;
using Portolan.Sparql.QueryEngine.Execution.Rows;
using Portolan.Sparql.QueryEngine.PathSearch;
using Portolan.Sparql.QueryEngine.Planning;

namespace Portolan.Sparql.QueryEngine.Execution;

/// <summary>Runs a plan. Solutions flow through it in batches, and it does no more work than its reader asks for.</summary>
/// <remarks>A solution is a row with a slot for every variable of the query. A row is never changed once it is passed on.</remarks>
internal sealed class Executor
{
    // What an operator gives by itself is the same for every batch that it is joined with.
    private readonly Dictionary<(Operator, IActiveGraph), List<int[]>> _remembered = [];

    public Executor(QueryPlan plan, IQueryData data, IQueryExtensions? extensions)
    {
        Plan = plan;
        Data = data;
        Extensions = extensions;
        Slots = new Slots(plan.Algebra.Syntax.Variables);
        Expressions = new ExpressionEvaluator(this);
        Joins = new JoinExecutor(this);
    }

    public QueryPlan Plan { get; }

    public IQueryData Data { get; }

    public IQueryExtensions? Extensions { get; }

    public Slots Slots { get; }

    public ExpressionEvaluator Expressions { get; }

    public JoinExecutor Joins { get; }

    public TermTable Terms => Data.Terms;

    public Budget Budget => Data.Budget;

    public Term? TermOf(int id) => id == Row.Unbound ? null : Terms[id];

    public RowCounter NewCounter() => new(Budget);

    /// <summary>The join of the input with the operator's solutions.</summary>
    public IAsyncEnumerable<List<int[]>> Run(Operator node, List<int[]> input, Scope scope)
    {
        Budget.Token.ThrowIfCancellationRequested();
        if (input.Count == 0)
        {
            return AsyncEnumerable.Empty<List<int[]>>();
        }

        var rows = MustIsolate(node, input, scope)
            ? RunIsolated(node, input, scope)
            : Dispatch(node, input, scope);
        return Batches.Pace(WithinLimit(rows), scope.Wanted);
    }

    public Task<List<int[]>> CollectAsync(Operator node, List<int[]> input, Scope scope) =>
        Batches.GatherAsync(Run(node, input, scope.WantingAll()));

    /// <summary>The solutions that an operator has by itself, found once however often they are asked for.</summary>
    public async Task<List<int[]>> RememberAsync(
        Operator node,
        Scope scope,
        Func<IAsyncEnumerable<List<int[]>>> find
    )
    {
        if (!_remembered.TryGetValue((node, scope.Graph), out var rows))
        {
            rows = await Batches.GatherAsync(find());
            _remembered[(node, scope.Graph)] = rows;
        }

        return rows;
    }

    private IAsyncEnumerable<List<int[]>> Dispatch(Operator node, List<int[]> input, Scope scope) =>
        node switch
        {
            TripleMatch triple => new TripleMatcher(this, triple).Run(input, scope),
            PathWalk walk => new PathMatcher(this, walk, scope).Run(input),
            EndpointPart part => new PartMatcher(this, part, scope).Run(input),
            InlineData data => Joins.Run(data, input),
            Pipeline pipeline => Joins.Run(pipeline, input, scope),
            Union union => Joins.Run(union, input, scope),
            LeftJoin optional => Joins.Run(optional, input, scope),
            Minus minus => Joins.Run(minus, input, scope),
            Check check => Batches.Of(() => Expressions.FilterAsync(input, check.Conditions, scope)),
            Filter filter => Run(filter.Input, input, scope)
                .Map(rows => Expressions.FilterAsync(rows, filter.Conditions, scope)),
            Extend extend => Run(extend.Input, input, scope)
                .Map(rows => Expressions.ExtendAsync(rows, extend.Assignments, scope)),
            Grouping grouping => Batches.Of(() => new Grouper(this, grouping).RunAsync(input, scope)),
            Select select => new Selector(this, select).Run(input, scope),
            GraphLoop loop => new GraphMatcher(this).Run(loop, input, scope),
            PathServiceCall call => new PathServiceMatcher(this, call.Service).Run(input),
            OperationCall call => new GraphMatcher(this).Run(call, input),
            _ => throw new ArgumentOutOfRangeException(nameof(node)),
        };

    private bool MustIsolate(Operator node, List<int[]> input, Scope scope)
    {
        if (node.IsBarrier)
        {
            return input is not [var only] || !only.BindsNothing();
        }

        return node.Hidden.Count > 0 && Slots.Of(node.Hidden).Except(scope.Substituted).Any(input.AnyBinds);
    }

    /// <summary>Runs an operator on just those bindings that cannot change its meaning, and joins the rest afterwards.</summary>
    private async IAsyncEnumerable<List<int[]>> RunIsolated(Operator node, List<int[]> input, Scope scope)
    {
        var isSubquery = node is Select or Grouping;
        var inner = isSubquery ? scope with { Substituted = [] } : scope;
        int[] passable = node is Select { Modifiers.IsSliced: true }
            ? []
            : [.. Slots.Of(node.Certain).Union(inner.Substituted)];
        foreach (var partition in Partition.Of(input, passable))
        {
            var joiner = new HashJoin(partition.Rows, partition.Slots, NewCounter());
            if (partition.Slots.Length == 0 && (input.Count > 1 || scope.Wanted == Batches.All))
            {
                yield return joiner.With(
                    await RememberAsync(node, scope, () =>
                        Dispatch(node, [Slots.NewRow()], inner.WantingAll())
                    )
                );
                continue;
            }

            await foreach (var found in Dispatch(node, partition.KeyRows(), inner))
            {
                yield return joiner.With(found);
            }
        }
    }

    private async IAsyncEnumerable<List<int[]>> WithinLimit(IAsyncEnumerable<List<int[]>> batches)
    {
        var count = 0L;
        await foreach (var rows in batches)
        {
            count += rows.Count;
            RowCounter.RequireWithinLimit(count, Budget);
            yield return rows;
        }
    }
}
