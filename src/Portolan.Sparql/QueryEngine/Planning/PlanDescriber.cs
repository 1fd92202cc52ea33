using Portolan.Graphs;
using Portolan.Sparql.QueryEngine.Algebra;
using Portolan.Sparql.QueryEngine.PathSearch;
using Portolan.Sparql.QueryEngine.Syntax;

namespace Portolan.Sparql.QueryEngine.Planning;

/// <summary>One step of a plan, for people.</summary>
/// <param name="Sparql">The pattern or expression that it evaluates, if it has one.</param>
internal sealed record PlanStep(bool IsEndpoints, string Description, string? Sparql = null);

/// <summary>Lists the steps of a plan in the order in which they run.</summary>
internal sealed class PlanDescriber(QueryPlan plan)
{
    private readonly SparqlWriter _writer = new(plan.Algebra.ExistsPatterns, Engine.Generic);

    public IEnumerable<PlanStep> Describe() => Describe(plan.Root);

    private static string Readable(IEnumerable<string> variables) =>
        string.Join(", ", variables.Select(name => Variable.IsAnonymous(name) ? "a blank node" : "?" + name));

    private static IEnumerable<PlanStep> Describe(Modifiers modifiers)
    {
        if (modifiers.OrderBy.Count > 0)
        {
            yield return new PlanStep(false, "Sort the solutions");
        }

        if (modifiers.Distinct)
        {
            yield return new PlanStep(false, "Drop duplicates");
        }

        if (modifiers.Limit is { } limit)
        {
            yield return new PlanStep(false, $"Stop after {modifiers.Offset + limit} solutions");
        }
    }

    private IEnumerable<PlanStep> Describe(Operator node)
    {
        IEnumerable<Expression> expressions = node is ComputingOperator computing
            ? computing.Expressions
            : [];
        var patterns = expressions
            .SelectMany(expression => expression.Descendants())
            .OfType<Exists>()
            .Select(exists => plan.ExistsPlans[exists]);
        return node.Children.Concat(patterns).SelectMany(Describe).Concat(OwnSteps(node));
    }

    private IEnumerable<PlanStep> OwnSteps(Operator node) =>
        node switch
        {
            EndpointPart part =>
            [
                new PlanStep(true, "Match a pattern, for the bindings so far in buckets", part.Text),
            ],
            PathWalk { Match.Path: LinkPath } walk =>
            [
                new PlanStep(false, "Follow a predicate from known nodes", _writer.Write(walk.Match)),
            ],
            PathWalk walk =>
            [
                new PlanStep(false, "Follow a path, a frontier at a time", _writer.Write(walk.Match)),
            ],
            TripleMatch triple => [new PlanStep(false, "Match a triple pattern", _writer.Write(triple))],
            InlineData data =>
            [
                new PlanStep(false, $"Bind {Readable(data.InScope)} to {data.Rows.Count} rows of values"),
            ],
            Check check => Filters(check.Conditions),
            Filter filter => Filters(filter.Conditions),
            LeftJoin optional =>
            [
                .. Filters(optional.Conditions),
                new PlanStep(false, "Keep the solutions that OPTIONAL did not extend"),
            ],
            Minus => [new PlanStep(false, "Remove the solutions that MINUS matched")],
            Union => [new PlanStep(false, $"Unite {node.Children.Count} branches")],
            Extend extend => Computations(extend.Assignments),
            Grouping { Keys.Count: 0 } => [new PlanStep(false, "Aggregate the solutions")],
            Grouping grouping => [new PlanStep(false, $"Group by {Readable(grouping.Keys)}, and aggregate")],
            Select select => [.. Computations(select.Modifiers.Assignments), .. Describe(select.Modifiers)],
            GraphLoop loop => [new PlanStep(false, "Do that for each named graph", _writer.Write(loop.Name))],
            PathServiceCall => [new PlanStep(false, "Search for paths, a frontier at a time")],
            OperationCall call => [new PlanStep(false, $"Do that in the answer of <{call.Service.Iri}>")],
            _ => [],
        };

    private IEnumerable<PlanStep> Filters(IEnumerable<Expression> conditions) =>
        conditions.Select(condition => new PlanStep(false, "Filter", TextOf(condition)));

    private IEnumerable<PlanStep> Computations(IEnumerable<Assignment> assignments) =>
        assignments.Select(assignment => new PlanStep(
            false,
            $"Compute {Readable([assignment.Variable])}",
            TextOf(assignment.Value)
        ));

    /// <summary>An EXISTS is listed by its own steps, and an aggregate has no text once it is computed.</summary>
    private string? TextOf(Expression expression) =>
        expression.Descendants().Any(part => part is Exists or Aggregate) ? null : _writer.Write(expression);
}
