using Portolan.Graphs;
using Portolan.Sparql.Syntax;

namespace Portolan.Sparql.Evaluation;

/// <summary>
/// Evaluates an expression a column at a time, so that a function is called once with all its distinct arguments.
/// </summary>
/// <remarks>An error is an unbound value.</remarks>
internal sealed class ExpressionEvaluator(GroupEvaluator groups)
{
    private TermTable Terms => groups.Data.Terms;

    public async Task<Solutions> FilterAsync(Solutions table, IEnumerable<Constraint> filters)
    {
        // What needs no request goes first, and leaves fewer rows for the rest.
        foreach (var filter in filters.OrderBy(filter => !filter.Source.IsPlain))
        {
            var verdicts = await EvaluateAsync(table, filter.Expression);
            table = table.Where(index => TermFunctions.Truth(TermOf(verdicts[index])) == true);
        }

        return table;
    }

    public async Task<int[]> EvaluateAsync(Solutions table, Expression expression) =>
        expression switch
        {
            VariableValue variable => table.Column(variable.Name),
            ConstantValue constant => [.. Enumerable.Repeat(Terms.Intern(constant.Term), table.Count)],
            Aggregate aggregate => table.Has(aggregate.Column)
                ? table.Column(aggregate.Column)
                : throw PortolanException.BadRequest(
                    $"{aggregate.Name} can stand only in SELECT, HAVING and ORDER BY."
                ),
            Exists exists => Array.ConvertAll(await groups.ExistsAsync(table, exists.Pattern), found =>
                Terms.Intern(Term.Of(found))
            ),
            _ => await CallAsync(table, (Call)expression),
        };

    private Term? TermOf(int id) => id == Solutions.Unbound ? null : Terms[id];

    private async Task<int[]> CallAsync(Solutions table, Call call)
    {
        if (TermFunctions.Generator(call) is { } generate)
        {
            return [.. table.Rows.Select(_ => Terms.Intern(generate()))];
        }

        List<int[]> columns = [];
        foreach (var argument in call.Arguments)
        {
            columns.Add(await EvaluateAsync(table, argument));
        }

        string[] names = [.. columns.Select((_, index) => $"{index}")];
        var (distinct, numbers) = new Solutions(
            names,
            [.. table.Rows.Select((_, row) => columns.Select(column => column[row]).ToArray())]
        ).Keys(names);
        var values = TermFunctions.Find(call, groups.Data.Budget) is { } function
            ?
            [
                .. distinct.Rows.Select(row =>
                    function(Array.ConvertAll(row, TermOf)) is { } term ? Keep(term) : Solutions.Unbound
                ),
            ]
            : await (
                groups.Data.Extensions?.CallAsync(call, distinct.Rows)
                ?? throw PortolanException.BadRequest(
                    $"SPARQL 1.1 has no function {call.Spelling} of {call.Arguments.Count} arguments."
                )
            );
        return Array.ConvertAll(numbers, number => values[number]);
    }

    private int Keep(Term computed)
    {
        groups.Data.Budget.Token.ThrowIfCancellationRequested();
        groups.Data.Budget.Hold(2L * computed.Value.Length);
        return Terms.Intern(computed);
    }
}
