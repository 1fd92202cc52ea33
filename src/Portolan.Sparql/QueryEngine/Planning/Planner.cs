using Portolan.Graphs;
using Portolan.Sparql.QueryEngine.Algebra;
using Portolan.Sparql.QueryEngine.Syntax;

namespace Portolan.Sparql.QueryEngine.Planning;

/// <summary>Turns the algebra into a plan: which parts go to the endpoint, and in which order all is joined.</summary>
internal sealed class Planner(QueryAlgebra query, Pushdown pushdown, IStatistics statistics)
{
    private readonly Dictionary<Exists, Operator> _existsPlans = new(ReferenceEqualityComparer.Instance);

    public Pushdown Pushdown => pushdown;

    public IStatistics Statistics => statistics;

    public async Task<QueryPlan> PlanAsync(Trust trust)
    {
        var ignoresDuplicates =
            query.Syntax.Form == QueryForm.Describe
            || (query.Syntax.Form == QueryForm.Ask && query.Root.Modifiers.Offset == 0);
        var root = await PlanSelectAsync(
            query.Root,
            new PlanContext(trust) { CountsDuplicates = !ignoresDuplicates }
        );
        return new QueryPlan(query, root, _existsPlans);
    }

    public async Task<Operator> PlanAsync(Operator node, PlanContext context)
    {
        if (node is Select select)
        {
            return await PlanSelectAsync(select, context);
        }

        if (node is Join or TripleMatch)
        {
            return await new JoinPlanner(this, context).PlanAsync(node, []);
        }

        if (Pushdown.ReadsData(node) && pushdown.Takes(node, context))
        {
            return pushdown.PartOf(node, context);
        }

        return node switch
        {
            PathMatch => await new JoinPlanner(this, context).PlanAsync(node, []),
            Filter filter => await PlanFilterAsync(filter, context),
            Union => await PlanUnionAsync(node, context),
            LeftJoin optional => await PlanOptionalAsync(optional, context),
            Minus minus => await PlanMinusAsync(minus, context),
            Extend extend => await PlanExtendAsync(extend, context),
            Grouping grouping => await PlanGroupingAsync(grouping, context),
            NamedGraph graph => await PlanGraphAsync(graph, context),
            OperationCall call => await PlanOperationAsync(call, context),
            VendorPattern { IsSilent: true } => new Pipeline([]),
            VendorPattern vendor => throw vendor.Source.Error,
            _ => node,
        };
    }

    /// <summary>Plans the EXISTS in expressions that Portolan evaluates.</summary>
    public async Task PlanExpressionsAsync(IEnumerable<Expression> expressions, PlanContext context)
    {
        var inside = context with { Needed = [], CountsDuplicates = false, InExists = true };
        foreach (
            var exists in expressions.SelectMany(expression => expression.Descendants()).OfType<Exists>()
        )
        {
            _existsPlans[exists] = await PlanAsync(query.ExistsPatterns[exists], inside);
        }
    }

    /// <summary>The context within a subquery, which sees none of the outer bindings but those that it projects.</summary>
    private static PlanContext Within(Operator barrier, PlanContext context) =>
        context with
        {
            Bound = barrier is Select { Modifiers.IsSliced: true }
                ? []
                : context.Bound.Intersect(barrier.Certain),
            Nodes = context.Nodes.Intersect(barrier.Certain),
            Needed = [],
            InExists = false,
        };

    /// <summary>The context of an operator's children, without the outer bindings that are kept from it.</summary>
    private static PlanContext Below(Operator node, PlanContext context)
    {
        var isIsolated = node.IsBarrier || node.Hidden.Any(context.Bound.Contains);
        if (!isIsolated || context.InExists)
        {
            return context;
        }

        return context.Needing(context.Bound) with
        {
            Bound = context.Bound.Intersect(node.Certain),
            Nodes = context.Nodes.Intersect(node.Certain),
        };
    }

    private async Task<Operator> PlanSelectAsync(Select select, PlanContext outer)
    {
        var modifiers = select.Modifiers;
        var isAsk = select == query.Root && query.Syntax.Form == QueryForm.Ask;
        var dependsOnCount =
            (modifiers.IsSliced && !isAsk) || select.Expressions.Any(ExpressionTraits.IsVolatile);
        var context = Within(select, outer).Needing(select.Used) with
        {
            CountsDuplicates = !modifiers.Distinct && (outer.CountsDuplicates || dependsOnCount),
        };
        await PlanExpressionsAsync(select.Expressions, context.After(select.Input));
        if (pushdown.PageOf(select, context) is { } page)
        {
            return new Select(page, modifiers with { Offset = 0 });
        }

        return new Select(await PlanAsync(select.Input, context), modifiers);
    }

    private async Task<Operator> PlanGroupingAsync(Grouping grouping, PlanContext outer)
    {
        var countsDistinctRows = grouping.Aggregates.Any(aggregate =>
            aggregate is { Argument: null, Distinct: true }
        );
        var context = Within(grouping, outer)
            .Needing(grouping.Expressions)
            .Needing(countsDistinctRows ? grouping.Input.InScope : grouping.Keys) with
        {
            CountsDuplicates = !grouping.Aggregates.All(IgnoresDuplicates),
        };
        await PlanExpressionsAsync(grouping.Expressions, context.After(grouping.Input));
        return new Grouping(await PlanAsync(grouping.Input, context), grouping.Keys, grouping.Aggregates);

        static bool IgnoresDuplicates(Aggregate aggregate) =>
            aggregate.Distinct
            || aggregate.Function is SetFunction.Min or SetFunction.Max or SetFunction.Sample;
    }

    private async Task<Operator> PlanFilterAsync(Filter filter, PlanContext outer)
    {
        if (filter.Input is Filter inner && inner.Hidden.Count == 0)
        {
            return await PlanAsync(
                new Filter(inner.Input, [.. inner.Conditions, .. filter.Conditions]),
                outer
            );
        }

        if (FilterPlacement.Sink(filter, MayMove) is { } sunk)
        {
            return await PlanAsync(sunk, outer);
        }

        return await new JoinPlanner(this, Below(filter, outer)).PlanAsync(filter.Input, filter.Conditions);

        bool MayMove(Expression condition) =>
            !condition.IsVolatile()
            && (!condition.IsCostly() || pushdown.Judge(condition, outer) == FilterFit.Exact);
    }

    private async Task<Operator> PlanUnionAsync(Operator union, PlanContext context)
    {
        List<Operator> branches = [];
        foreach (var branch in union.Children)
        {
            branches.Add(await PlanAsync(branch, context));
        }

        return new Union(branches);
    }

    private async Task<Operator> PlanOptionalAsync(LeftJoin optional, PlanContext outer)
    {
        var context = Below(optional, outer);
        var left = await PlanAsync(
            optional.Left,
            context.Needing(optional.Right.Mentioned).Needing(optional.Conditions)
        );

        // A condition that reads only the right side can filter that side.
        var isOwn = optional.Conditions.ToLookup(condition =>
            !condition.IsVolatile() && condition.Variables.All(optional.Right.Certain.Contains)
        );
        var afterLeft = context.After(optional.Left);
        var right = await PlanAsync(
            Filter.Of(optional.Right, [.. isOwn[true]]),
            afterLeft.Needing(isOwn[false])
        );
        await PlanExpressionsAsync(isOwn[false], afterLeft.After(optional.Right));
        return new LeftJoin(left, right, [.. isOwn[false]]);
    }

    private async Task<Operator> PlanMinusAsync(Minus minus, PlanContext outer)
    {
        var context = Below(minus, outer);
        var left = await PlanAsync(minus.Left, context.Needing(minus.Right.InScope));
        var afterLeft = context.After(minus.Left);
        var rightContext = afterLeft with
        {
            Bound = afterLeft.Bound.Intersect(minus.Right.Certain),
            Nodes = afterLeft.Nodes.Intersect(minus.Right.Certain),
            Needed = afterLeft.Bound,
            CountsDuplicates = false,
        };
        return new Minus(left, await PlanAsync(minus.Right, rightContext));
    }

    private async Task<Operator> PlanExtendAsync(Extend extend, PlanContext outer)
    {
        var assigned = extend.Assignments.Select(assignment => assignment.Variable);
        var context = Below(extend, outer).Needing(extend.Expressions).Needing(assigned);
        await PlanExpressionsAsync(extend.Expressions, context.After(extend));
        var input = await PlanAsync(
            extend.Input,
            context with
            {
                CountsDuplicates = context.CountsDuplicates || extend.IsBarrier,
            }
        );
        return new Extend(input, extend.Assignments);
    }

    private async Task<Operator> PlanGraphAsync(NamedGraph graph, PlanContext outer)
    {
        var context = outer.Needing(graph.Name.Variables) with { Nodes = [], InNamedGraph = true };
        return new GraphLoop(graph, await PlanAsync(graph.Input, context));
    }

    private async Task<Operator> PlanOperationAsync(OperationCall call, PlanContext outer)
    {
        if (call.Parameters.FirstOrDefault(variable => !outer.Bound.Contains(variable)) is { } loose)
        {
            throw PortolanException.BadRequest(
                $"The argument ?{loose} of SERVICE <{call.Service.Iri}> is not bound earlier in its group."
            );
        }

        var context = new PlanContext(Trust.Steps)
        {
            Bound = [.. call.Parameters],
            CountsDuplicates = true,
            InOperation = true,
        };
        return new OperationCall(call.Service, call.Arguments, await PlanAsync(call.Pattern, context));
    }
}
