using Portolan.Graphs;
using Portolan.Sparql.QueryEngine.Algebra;
using Portolan.Sparql.QueryEngine.PathSearch;
using Portolan.Sparql.QueryEngine.Syntax;

namespace Portolan.Sparql.QueryEngine.Planning;

/// <summary>Decides which operators the endpoint is given, and makes parts of them.</summary>
internal sealed class Pushdown(QueryAlgebra query, Engine engine)
{
    // Virtuoso takes some 4,000 terms in VALUES, and is slow well before that.
    private const int MostInlineTerms = 1000;

    private readonly SparqlWriter _writer = new(query.ExistsPatterns, engine);

    /// <summary>The dataset that the query reads.</summary>
    public Dataset Dataset { get; init; } = Dataset.Default;

    /// <summary>The predicates whose triples Portolan holds itself.</summary>
    public IReadOnlySet<string> Mirrored { get; init; } = new HashSet<string>();

    /// <summary>Steps are sent without the query's pragmas, and so cannot stand in for a pattern that one of those changes.</summary>
    public bool StepsMeanTheSame => query.Syntax.Prologue.MeaningfulPragma is null;

    public bool IsMirrored(PropertyPath path) =>
        Mirrored.Count > 0 && StepsMeanTheSame && path.StaysWithin(Mirrored);

    public bool Takes(Operator node, PlanContext context) =>
        context.Trust != Trust.Steps && node.Descendants().All(part => TakesItself(part, context));

    public FilterFit Judge(Expression condition, PlanContext context) =>
        context.Trust switch
        {
            Trust.Everything when Takes(condition, context) => FilterFit.Exact,
            Trust.Basics or Trust.TriplePatterns when SafeFilters.IsVendors(condition) => FilterFit.Exact,
            Trust.Basics => SafeFilters.Judge(condition),
            _ => FilterFit.Local,
        };

    public EndpointPart PartOf(Operator node, PlanContext context)
    {
        var wanted = node
            .InScope.Where(variable => context.Needed.Contains(variable) || context.Bound.Contains(variable))
            .ToList();

        // Distinct rows of all variables are exact even where an engine repeats a triple that is in two graphs.
        var keepsAllColumns = context.CountsDuplicates && context.Trust != Trust.Everything;
        var columns = keepsAllColumns ? node.InScope : wanted;
        var mayRepeat = columns.Count < node.InScope.Count || MayRepeat(node);
        var takesKeys = context.Trust == Trust.Everything || node is not Grouping;
        return new EndpointPart(node, _writer.Write(node), columns)
        {
            Keys = takesKeys ? [.. columns.Where(node.Certain.Contains)] : [],
            IsCounted = context.CountsDuplicates && mayRepeat,
            NeedsFence = _writer.NeedsFence(node),
            Resources = ResourcesOf(node).ToHashSet(),
        };
    }

    /// <summary>The part that gives just the solutions within a SELECT's OFFSET and LIMIT. Null if the endpoint cannot tell which those are.</summary>
    public EndpointPart? PageOf(Select select, PlanContext context)
    {
        var modifiers = select.Modifiers;
        var hasPage = modifiers.Limit > 0 && select.Used.Count > 0 && !modifiers.SliceDependsOnAssignments;
        if (
            !hasPage
            || context.Trust < Trust.Basics
            || !ReadsData(select.Input)
            || !Takes(select.Input, context)
        )
        {
            return null;
        }

        if (modifiers.OrderBy.Count > 0 && !CanSort(modifiers, context))
        {
            return null;
        }

        // Rows that tie must fall the same way in each of the requests that read them.
        var tieBreakers = select
            .Used.Except(modifiers.OrderVariables)
            .Select(name => new OrderKey(new Variable(name), false));
        var page = new Select(
            select.Input,
            modifiers with
            {
                Assignments = [],
                OrderBy = modifiers.OrderBy.Count == 0 ? [] : [.. modifiers.OrderBy, .. tieBreakers],
                Projection = select.Used,
            }
        );
        var rowsDiffer =
            modifiers.Distinct
            || (select.Used.Count == select.Input.InScope.Count && !MayRepeat(select.Input));
        return new EndpointPart(page, _writer.Write(page), select.Used)
        {
            IsCounted = !rowsDiffer,
            NeedsFence = _writer.NeedsFence(page),
        };
    }

    /// <summary>Whether it has anything to ask an endpoint about.</summary>
    public static bool ReadsData(Operator node) =>
        node.Descendants().Any(part => part is TripleMatch or PathMatch or VendorPattern);

    private static bool MayRepeat(Operator node) =>
        node switch
        {
            TripleMatch or Grouping => false,
            Select select => !select.Modifiers.Distinct,
            Minus minus => MayRepeat(minus.Left),
            Join or LeftJoin or Filter or Extend or NamedGraph => node.Children.Any(MayRepeat),
            _ => true,
        };

    private static IEnumerable<string> ResourcesOf(Operator node) =>
        node switch
        {
            // A vendor's magic predicate, such as bif:contains, has a literal as its subject.
            TripleMatch { PredicateIri: { } iri } when SafeFilters.IsMagicPredicate(iri) => [],
            TripleMatch triple => [.. triple.Subject.Variables, .. triple.Predicate.Variables],
            Join => node.Children.SelectMany(ResourcesOf),
            LeftJoin or Minus or Filter or Extend or NamedGraph => ResourcesOf(node.Children[0]),
            _ => [],
        };

    private static bool OnlyCounts(Grouping grouping)
    {
        var readsOnlyBoundVariables =
            grouping.Keys.All(grouping.Input.Certain.Contains) && grouping.Hidden.Count == 0;
        return grouping.InScope.Count > 0 && readsOnlyBoundVariables && grouping.Aggregates.All(IsCount);
    }

    private static bool IsCount(Aggregate aggregate) =>
        aggregate.Function == SetFunction.Count
        && (aggregate.Argument is Variable || (aggregate.Argument is null && !aggregate.Distinct));

    private bool CanSort(Modifiers modifiers, PlanContext context)
    {
        var isShallow = modifiers.Offset + modifiers.Limit <= EngineTraits.Of(engine).MostSortedRows;
        var sortsByHiddenColumn =
            modifiers.Distinct && modifiers.OrderVariables.Except(modifiers.Projection).Any();
        var takesKeys = modifiers.OrderBy.All(key =>
            context.Trust == Trust.Everything
                ? Takes(key.Value, context) && !key.Value.IsVolatile()
                : key.Value is Variable
        );
        return isShallow && !sortsByHiddenColumn && takesKeys;
    }

    /// <summary>Whether the endpoint may evaluate the operator, given that it may evaluate its children.</summary>
    private bool TakesItself(Operator node, PlanContext context)
    {
        switch (node)
        {
            case TripleMatch or VendorPattern:
                return true;
            case OperationCall or PathServiceCall:
                return false;
            case NamedGraph
                when context.InNamedGraph || (!Dataset.IsDefault && Dataset.NamedGraphs.Count == 0):
                return false;
            case PathMatch match when IsMirrored(match.Path):
                return false;
        }

        // The endpoint would not see the outer variables that an inner filter or OPTIONAL reads.
        if (context.InExists && node.Hidden.Any(context.Bound.Contains))
        {
            return false;
        }

        return context.Trust == Trust.Everything
            ? TakesOnFullTrust(node, context)
            : TakesOnLittleTrust(node, context);
    }

    private bool TakesOnFullTrust(Operator node, PlanContext context) =>
        node switch
        {
            InlineData data => data.Rows.Count * data.InScope.Count is > 0 and <= MostInlineTerms,
            Select { InScope.Count: 0 } or Grouping { InScope.Count: 0 } => false,
            ComputingOperator computing => computing.Expressions.All(expression =>
                Takes(expression, context)
            ),
            _ => true,
        };

    private bool TakesOnLittleTrust(Operator node, PlanContext context) =>
        node switch
        {
            Join => node.Children.Count > 0 && !node.Children.Any(operand => operand is Grouping),
            NamedGraph graph => Join.OperandsOf(graph.Input)
                .All(operand => operand is TripleMatch or VendorPattern),
            Filter filter => filter.Hidden.Count == 0
                && filter.Input is not Grouping
                && filter.Conditions.All(condition => Judge(condition, context) == FilterFit.Exact),
            Grouping grouping => context.Trust == Trust.Basics && OnlyCounts(grouping),
            _ => false,
        };

    private bool Takes(Expression expression, PlanContext context) =>
        expression
            .DescendantsWithinAggregates()
            .All(part =>
                part switch
                {
                    FunctionCall call => !call.IsPortolans,
                    Exists exists => Takes(query.ExistsPatterns[exists], context),
                    _ => true,
                }
            );
}
