using System.Diagnostics;
using Portolan.Graphs;
using Portolan.Sparql.Syntax;

namespace Portolan.Sparql.Evaluation;

/// <summary>
/// Evaluates graph patterns a table at a time. What is bound so far goes into each later part wherever that cannot change
/// the answer, which is what keeps an endpoint's share small and gives a service its arguments.
/// </summary>
/// <param name="substituted">Inside EXISTS, the outer variables, which count as constants.</param>
internal sealed class GroupEvaluator(IQueryData data, IReadOnlyList<string>? substituted = null)
{
    public IQueryData Data => data;

    private ExpressionEvaluator Expressions => new(this);

    /// <summary>The join of a table and a group.</summary>
    public Task<Solutions> JoinAsync(Solutions table, GroupGraph group) =>
        ForEachKeyAsync(table, Mentioned(group, table).Where(name => Admits(group, name)), keys =>
            ContinueAsync(keys, group)
        );

    /// <summary>For each row, whether the group has a solution once the row's terms stand for its variables.</summary>
    public async Task<bool[]> ExistsAsync(Solutions table, GroupGraph group)
    {
        var (keys, numbers) = table.Keys(Mentioned(group, table));
        var (column, numbered) = Number(keys, table);
        var found = (await new GroupEvaluator(data, keys.Variables).ContinueAsync(numbered, group))
            .Column(column)
            .ToHashSet();
        return Array.ConvertAll(numbers, found.Contains);
    }

    public Solutions Read(ValuesPattern values)
    {
        var (reader, rows) = (values.Data.Reader(), new List<int[]>());
        var isList = values.Source.Query.Is(values.Source.Start + 1, "(");
        for (reader.Expect("{"); !reader.Take("}"); )
        {
            _ = !isList || reader.Take("(") ? 0 : throw reader.Expected("(");
            rows.Add([
                .. values.Variables.Select(_ =>
                    reader.Take("UNDEF") ? Solutions.Unbound : data.Terms.Intern(reader.ReadTerm())
                ),
            ]);
            _ = !isList || reader.Take(")") ? 0 : throw reader.Expected(")");
        }

        return new Solutions(values.Variables, rows);
    }

    private static IEnumerable<string> Mentioned(Pattern pattern, Solutions table) =>
        table.Variables.Intersect(pattern.Source.Variables);

    private static (string Column, Solutions Numbered) Number(Solutions keys, Solutions table)
    {
        var column = Enumerable
            .Range(0, table.Variables.Count + 1)
            .Select(count => $"#key{count}")
            .First(name => !table.Has(name));
        return (column, keys.With(column, [.. Enumerable.Range(0, keys.Count)]));
    }

    private bool Admits(GroupGraph group, string variable) =>
        substituted?.Contains(variable) == true || group.Admits(variable);

    /// <summary>Evaluates once for the distinct values of some variables, and joins the outcome back.</summary>
    private async Task<Solutions> ForEachKeyAsync(
        Solutions table,
        IEnumerable<string> variables,
        Func<Solutions, Task<Solutions>> evaluate,
        bool keepUnmatched = false
    )
    {
        var (keys, numbers) = table.Keys(variables);
        var (column, numbered) = Number(keys, table);
        var found = await evaluate(numbered);
        var joined = table.With(column, numbers).Join(found, data.Budget).Without(column);
        var matched = keepUnmatched ? found.Column(column).ToHashSet() : null;
        return matched is null
            ? joined
            : Solutions.Concat([joined, table.Where(index => !matched.Contains(numbers[index]))]);
    }

    /// <summary>Evaluates the group as if the table were its first element.</summary>
    private async Task<Solutions> ContinueAsync(Solutions table, GroupGraph group)
    {
        var (pending, filters) = (group.Elements.ToList(), group.Filters.ToList());
        var visible = group.InScope.Union(table.Variables).ToHashSet();
        while (pending.Count > 0)
        {
            data.Budget.Token.ThrowIfCancellationRequested();
            if (NextAlone(pending, table) is { } element)
            {
                pending.RemoveAt(pending.FindIndex(other => ReferenceEquals(other, element)));
                table = await ApplyAsync(table, element);
                continue;
            }

            var run = pending[..RunLength(pending, table)];
            pending.RemoveRange(0, run.Count);

            // A filter on variables that are sure to be bound gives the same verdict at any later point.
            var certain = run.SelectMany(part => part.Certain).ToHashSet();
            var early = filters.FindAll(filter =>
                data.Takes(filter) && filter.Source.Variables.Where(visible.Contains).All(certain.Contains)
            );
            filters.RemoveAll(early.Contains);
            table = await data.JoinAsync(table, run, early);
        }

        return await Expressions.FilterAsync(table, filters);
    }

    /// <summary>
    /// The element to evaluate next, unless the data takes the next ones. Tables at hand go first, to narrow the rest.
    /// </summary>
    private Pattern? NextAlone(List<Pattern> pending, Solutions table) =>
        pending
            .TakeWhile(element => element.IsJoined)
            .FirstOrDefault(element => !data.Takes(element) && IsAtHand(element, table))
        ?? (RunLength(pending, table) == 0 ? pending[0] : null);

    private static bool IsAtHand(Pattern element, Solutions table) =>
        element is ValuesPattern
        || (
            element is ServicePattern { IsPortolans: true, Silent: false } service
            && ServiceArguments.Of(service).Variables.All(table.AlwaysBinds)
        );

    /// <summary>
    /// How many elements the data can take as one group. Only at the very start may that hold an OPTIONAL, MINUS or BIND.
    /// </summary>
    private int RunLength(List<Pattern> pending, Solutions table)
    {
        var taken = pending.TakeWhile(data.Takes).ToList();
        var isStart = table.Count == 1 && table.Variables.All(name => name.StartsWith('#'));
        return isStart
            ? taken.Count
            : taken.TakeWhile(element => element.IsJoined && !SeesSubstituted(element)).Count();

        bool SeesSubstituted(Pattern element) =>
            element is GroupGraph or UnionPattern
            && substituted?.Intersect(element.Source.Variables).Any() == true;
    }

    private async Task<Solutions> ApplyAsync(Solutions table, Pattern element) =>
        element switch
        {
            GroupGraph group => await JoinAsync(table, group),
            UnionPattern union => await UniteAsync(union.Branches, branch => JoinAsync(table, branch)),
            OptionalPattern optional => await ForEachKeyAsync(
                table,
                Mentioned(optional, table),
                keys => ExtendAsync(keys, optional.Inner),
                keepUnmatched: true
            ),
            MinusPattern minus => table.Minus(
                await JoinAsync(table.Keys(minus.Inner.Certain.Where(table.AlwaysBinds)).Keys, minus.Inner)
            ),
            BindPattern bind => table.With(
                bind.Variable,
                await Expressions.EvaluateAsync(table, bind.Value.Expression)
            ),
            ValuesPattern values => table.Join(Read(values), data.Budget),
            SubSelect select => table.Join(
                await new SelectEvaluator(new GroupEvaluator(data)).EvaluateAsync(select.Body),
                data.Budget
            ),
            ServicePattern service => data.Extensions is { } extensions
                ? await extensions.JoinAsync(table, service)
            : service.Silent ? table
            : throw PortolanException.BadRequest(
                "SERVICE has no place here: Portolan opens no address that a query names."
            ),
            GraphPattern graph => await JoinAsync(table, graph),
            _ => throw new UnreachableException(),
        };

    private static async Task<Solutions> UniteAsync<T>(
        IEnumerable<T> branches,
        Func<T, Task<Solutions>> evaluate
    )
    {
        List<Solutions> parts = [];
        foreach (var branch in branches)
        {
            parts.Add(await evaluate(branch));
        }

        return Solutions.Concat(parts);
    }

    /// <summary>The matches of an OPTIONAL, whose own filters see both sides.</summary>
    private async Task<Solutions> ExtendAsync(Solutions keys, GroupGraph group)
    {
        var unfiltered = group with { Filters = [] };
        return keys.Variables.All(name => Admits(unfiltered, name))
            ? await ContinueAsync(keys, group)
            : await Expressions.FilterAsync(await JoinAsync(keys, unfiltered), group.Filters);
    }

    private Task<Solutions> JoinAsync(Solutions table, GraphPattern pattern)
    {
        var variable = pattern.Name.Reader().TakeVariable();
        int? only = variable is null ? data.Terms.Intern(pattern.Name.Reader().ReadTerm()) : null;
        return UniteAsync(data.NamedGraphs().Where(graph => graph.Name == (only ?? graph.Name)), graph =>
            new GroupEvaluator(graph.Data, substituted).JoinAsync(
                variable is null
                    ? table
                    : table.With(variable, [.. Enumerable.Repeat(graph.Name, table.Count)]),
                pattern.Inner
            )
        );
    }
}
