using Portolan.Graphs;
using Portolan.Sparql.QueryEngine.Algebra;
using Portolan.Sparql.QueryEngine.PathSearch;
using Portolan.Sparql.QueryEngine.Syntax;

namespace Portolan.Sparql.QueryEngine.Planning;

/// <summary>Orders the operands of one join, from the most selective, and applies each filter as soon as it can.</summary>
internal sealed class JoinPlanner(Planner planner, PlanContext context)
{
    // A count up to here tells a part that is worth starting from, and costs the endpoint next to nothing.
    private const int ProbeLimit = 1000;

    private readonly Pushdown _pushdown = planner.Pushdown;
    private readonly Estimates _estimates = new(context.InOperation ? null : planner.Statistics);

    private enum Urgency
    {
        /// <summary>It has at most one solution.</summary>
        Trivial,

        /// <summary>It shares a variable with what is bound.</summary>
        Connected,
        Unconnected,

        /// <summary>An operation whose arguments are not bound yet.</summary>
        Waiting,
    }

    public async Task<Operator> PlanAsync(Operator join, IReadOnlyList<Expression> conditions)
    {
        var pending = conditions.ToList();
        var operands = Join.OperandsOf(join).ToList();
        AddTablesOfFilters(operands, pending, join);
        var candidates = CandidatesOf(operands, pending, join);
        candidates.ForEach(candidate =>
            candidate.Parameters.AddRange(PathServiceCall.AwaitedEnds(candidate.Operand, operands))
        );
        await ProbeAsync(candidates);

        List<Operator> steps = [];
        var current = context;
        var certain = new HashSet<string>();
        var uses = candidates
            .SelectMany(candidate => candidate.Operand.Mentioned)
            .CountBy(variable => variable)
            .ToDictionary();
        var shared = uses.Where(use => use.Value > 1).Select(use => use.Key);
        current = current.Needing(shared).Needing(pending);
        while (candidates.Count > 0)
        {
            var next = candidates.MinBy(candidate => Rank(candidate, current))!;
            candidates.Remove(next);
            steps.Add(await PlanStepAsync(next, current));
            current = current.After(next.Operand);
            certain.UnionWith(next.Operand.Certain);

            var ready = pending.FindAll(condition =>
                IsCheap(condition) && condition.Variables.All(certain.Contains)
            );
            if (ready.Count > 0)
            {
                pending.RemoveAll(condition => ready.Exists(each => ReferenceEquals(each, condition)));
                steps.Add(new Check(ready));
            }
        }

        // What needs no request goes first, and leaves fewer solutions for the rest.
        await planner.PlanExpressionsAsync(pending, current);
        return Filter.Of(
            steps is [var only] ? only : new Pipeline(steps),
            [.. pending.OrderBy(ExpressionTraits.IsCostly)]
        );
    }

    private static bool IsCheap(Expression condition) => !condition.IsCostly() && !condition.IsVolatile();

    private static (Urgency Urgency, int Unbound, long Rows) Rank(Candidate candidate, PlanContext current)
    {
        var operand = candidate.Operand;
        if (candidate.Parameters.Any(variable => !current.Bound.Contains(variable)))
        {
            return (Urgency.Waiting, 0, 0);
        }

        if (candidate.Rows <= 1 && operand is not PathMatch)
        {
            return (Urgency.Trivial, 0, candidate.Rows);
        }

        var unbound = operand.InScope.Count(variable => !current.Bound.Contains(variable));
        return unbound < operand.InScope.Count
            ? (Urgency.Connected, Math.Min(unbound, 1), candidate.Rows)
            : (Urgency.Unconnected, 0, candidate.Rows);
    }

    private static void AddTablesOfFilters(
        List<Operator> operands,
        List<Expression> conditions,
        Operator join
    )
    {
        var pathEnds = operands
            .OfType<PathMatch>()
            .SelectMany(match => match.InScope)
            .Where(join.Certain.Contains)
            .ToHashSet();
        operands.InsertRange(
            0,
            conditions.Select(condition => FilterPlacement.AsTable(condition, pathEnds)).OfType<InlineData>()
        );
    }

    /// <summary>The operands, with those that the endpoint takes gathered into groups. A filter that a group settles is removed.</summary>
    private List<Candidate> CandidatesOf(List<Operator> operands, List<Expression> conditions, Operator join)
    {
        var isRemote = operands.ToLookup(operand => IsRemote(operand, operands.Count));
        List<Candidate> candidates =
        [
            .. isRemote[false].Select(operand => new Candidate(operand, _estimates.Of(operand))),
        ];
        var sendable = conditions.FindAll(condition =>
            !condition.IsVolatile() && _pushdown.Judge(condition, context) != FilterFit.Local
        );
        foreach (var group in EndpointGroups.Of([.. isRemote[true]], sendable))
        {
            var pattern = Join.Of(group);
            var own = sendable.FindAll(condition => ReadsOnly(pattern, condition, join));
            foreach (
                var settled in own.Where(condition => _pushdown.Judge(condition, context) == FilterFit.Exact)
            )
            {
                conditions.Remove(settled);
                sendable.Remove(settled);
            }

            var filtered = Filter.Of(pattern, own.ConvertAll(AsSent));
            candidates.Add(new Candidate(filtered, _estimates.Of(pattern)) { IsRemote = true });
        }

        return candidates;
    }

    private Expression AsSent(Expression condition) =>
        _pushdown.Judge(condition, context) == FilterFit.Narrows
            ? SafeFilters.Narrowing(condition)!
            : condition;

    private bool IsRemote(Operator operand, int operandCount)
    {
        // Alone, or at an engine that joins them badly, a subquery is planned by itself.
        var standsApart =
            operand is Select or Grouping && (operandCount == 1 || context.Trust != Trust.Everything);
        return !standsApart && Pushdown.ReadsData(operand) && _pushdown.Takes(operand, context);
    }

    private bool ReadsOnly(Operator pattern, Expression condition, Operator join)
    {
        var visible = context.InExists ? join.InScope.Concat(context.Bound) : join.InScope;
        return condition.Variables.Intersect(visible).All(pattern.Certain.Contains);
    }

    /// <summary>Where it is unclear which operand to start from, asks the endpoint which of its parts are small.</summary>
    private async Task ProbeAsync(List<Candidate> candidates)
    {
        var hasGoodStart = candidates.Exists(candidate =>
            candidate.Rows <= Estimates.Few || candidate.Operand.InScope.Any(context.Bound.Contains)
        );
        if (candidates.Count < 2 || hasGoodStart || context.InNamedGraph)
        {
            return;
        }

        var guessed = candidates.Where(candidate =>
            candidate.IsRemote && _estimates.IsGuess(candidate.Operand)
        );
        await Task.WhenAll(
            guessed.Select(async candidate =>
            {
                var part = _pushdown.PartOf(candidate.Operand, context.Needing(candidate.Operand.InScope));
                var rows = await planner.Statistics.ProbeAsync(part, ProbeLimit);
                candidate.Rows = rows < ProbeLimit ? rows : Math.Max(candidate.Rows, Estimates.Many);
            })
        );
    }

    private async Task<Operator> PlanStepAsync(Candidate candidate, PlanContext current)
    {
        var operand = candidate.Operand;
        if (candidate.IsRemote)
        {
            return AsStep(operand, current) is { } step
                ? Walk(step, current)
                : _pushdown.PartOf(operand, current);
        }

        return operand switch
        {
            TripleMatch => operand,
            PathMatch match => Walk(match, current),
            _ => await planner.PlanAsync(operand, current),
        };
    }

    private static PathWalk Walk(PathMatch match, PlanContext current) =>
        new(match) { KnownNodes = current.Nodes, CountsDuplicates = current.CountsDuplicates };

    /// <summary>A lone triple pattern that leads on from known nodes is a step, which the neighbour cache or a mirror may hold.</summary>
    private PathMatch? AsStep(Operator operand, PlanContext current)
    {
        if (operand is not TripleMatch { PredicateIri: { } iri } triple || SafeFilters.IsMagicPredicate(iri))
        {
            return null;
        }

        var step = new PathMatch(triple.Subject, new LinkPath(iri), triple.Object);
        List<string> unbound = [.. triple.InScope.Where(variable => !current.Bound.Contains(variable))];
        if (unbound.Count < 2 && _pushdown.IsMirrored(step.Path))
        {
            return step;
        }

        var leadsOn = triple.InScope.Count == 2 && unbound.Count == 1;
        var isWanted = current.CountsDuplicates || unbound.Exists(current.Needed.Contains);
        return leadsOn && isWanted && _pushdown.StepsMeanTheSame ? step : null;
    }

    private sealed class Candidate(Operator operand, long rows)
    {
        public Operator Operand => operand;

        public long Rows { get; set; } = rows;

        public bool IsRemote { get; init; }

        /// <summary>The variables that operations within it take as arguments, and that it does not bind itself.</summary>
        public List<string> Parameters { get; } = [.. Unsupplied(operand)];

        private static IEnumerable<string> Unsupplied(Operator operand)
        {
            if (operand is OperationCall call)
            {
                return call.Parameters;
            }

            var wanted = operand.Children.Select(child => Unsupplied(child).ToList()).ToList();
            if (operand is Union)
            {
                return wanted.SelectMany(own => own).Distinct();
            }

            var supplied = operand
                .Children.Zip(wanted)
                .SelectMany(child => child.First.InScope.Except(child.Second));
            return wanted.SelectMany(own => own).Except(supplied);
        }
    }
}
