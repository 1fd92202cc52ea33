using Portolan.Graphs;
using Portolan.Sparql.QueryEngine.Execution.Functions;
using Portolan.Sparql.QueryEngine.Execution.Rows;
using Portolan.Sparql.QueryEngine.Execution.Values;
using Portolan.Sparql.QueryEngine.Syntax;

namespace Portolan.Sparql.QueryEngine.Execution;

/// <summary>Evaluates an expression for many solutions at once, so that what needs a request takes one for all of them.</summary>
/// <remarks>Null is an error, or an unbound variable.</remarks>
internal sealed class ExpressionEvaluator(Executor executor)
{
    private readonly BuiltInFunctions _functions = new(
        executor.Budget,
        executor.Plan.Algebra.Syntax.Prologue.Base
    );

    public async Task<List<int[]>> FilterAsync(
        List<int[]> rows,
        IEnumerable<Expression> conditions,
        Scope scope
    )
    {
        foreach (var condition in conditions)
        {
            var verdicts = await EvaluateAsync(rows, condition, scope);
            rows = [.. rows.Where((_, index) => Datatypes.TruthOf(verdicts[index]) == true)];
        }

        return rows;
    }

    /// <summary>Copies of the rows with the variables assigned, less those in which one already had another value.</summary>
    public async Task<List<int[]>> ExtendAsync(
        List<int[]> rows,
        IReadOnlyList<Assignment> assignments,
        Scope scope
    )
    {
        if (assignments.Count == 0)
        {
            return rows;
        }

        var counter = executor.NewCounter();
        rows = rows.ConvertAll(counter.Copy);
        foreach (var (variable, expression) in assignments)
        {
            var slot = executor.Slots[variable];
            var values = await EvaluateAsync(rows, expression, scope);
            rows =
            [
                .. rows.Where(
                    (row, index) =>
                        values[index] is not { } value || row.TryBind(slot, executor.Terms.Intern(value))
                ),
            ];
        }

        return rows;
    }

    public async Task<Term?[]> EvaluateAsync(List<int[]> rows, Expression expression, Scope scope)
    {
        if (rows.Count == 0)
        {
            return [];
        }

        switch (expression)
        {
            case Variable variable:
                return Column(rows, variable);
            case Aggregate aggregate:
                return Column(rows, aggregate.Result);
            case Constant constant:
                return [.. Enumerable.Repeat(constant.Term, rows.Count)];
            case Exists exists:
                return [.. (await executor.Joins.ExistsAsync(rows, exists, scope)).Select(Term.Of)];
            case VendorExpression vendor:
                var variables = vendor.Source.Variables;
                return await executor.Data.ComputeAsync(
                    vendor,
                    variables,
                    [.. variables.Select(name => Column(rows, new Variable(name)))],
                    rows.Count
                );
        }

        List<Term?[]> operands = [];
        foreach (var operand in expression.Operands)
        {
            operands.Add(await EvaluateAsync(rows, operand, scope));
        }

        return expression is FunctionCall { IsCast: false } call
            ? await CallAsync(call, operands, rows.Count)
            : Compute(expression, operands, rows);
    }

    /// <summary>True or false if any operand is, and otherwise an error if any is one (17.2).</summary>
    private static bool? Decide(IEnumerable<bool?> truths, bool decisive)
    {
        bool? verdict = !decisive;
        foreach (var truth in truths)
        {
            if (truth == decisive)
            {
                return decisive;
            }

            if (truth is null)
            {
                verdict = null;
            }
        }

        return verdict;
    }

    private static bool? AreEqual(Term? left, Term? right) =>
        left is { } one && right is { } other ? Comparisons.AreEqual(one, other) : null;

    private Term?[] Column(List<int[]> rows, Variable variable)
    {
        var slot = executor.Slots[variable.Name];
        var values = new Term?[rows.Count];
        for (var i = 0; i < values.Length; i++)
        {
            values[i] = executor.TermOf(rows[i][slot]);
        }

        return values;
    }

    private Term?[] Compute(Expression expression, List<Term?[]> columns, List<int[]> rows)
    {
        var values = new Term?[rows.Count];
        var operands = new Term?[columns.Count];
        for (var row = 0; row < values.Length; row++)
        {
            executor.Budget.Token.ThrowIfCancellationRequested();
            for (var i = 0; i < operands.Length; i++)
            {
                operands[i] = columns[i][row];
            }

            values[row] = Apply(expression, operands, rows[row]);
            if (
                expression is BuiltInCall
                {
                    Function: BuiltIn.Concat or BuiltIn.Replace or BuiltIn.EncodeForUri
                }
            )
            {
                executor.Budget.Hold(sizeof(char) * (long)(values[row]?.Value.Length ?? 0));
            }
        }

        return values;
    }

    private Term? Apply(Expression expression, Term?[] operands, int[] solution) =>
        expression switch
        {
            Or => Datatypes.TermOf(Decide(operands.Select(Datatypes.TruthOf), decisive: true)),
            And => Datatypes.TermOf(Decide(operands.Select(Datatypes.TruthOf), decisive: false)),
            Not => Datatypes.TermOf(!Datatypes.TruthOf(operands[0])),
            In => Datatypes.TermOf(
                Decide(operands.Skip(1).Select(member => AreEqual(operands[0], member)), decisive: true)
            ),
            BuiltInCall call => _functions.Apply(call.Function, operands, solution),
            Comparison comparison when operands is [{ } left, { } right] => Datatypes.TermOf(
                Comparisons.Holds(comparison.Relation, left, right)
            ),
            Arithmetic arithmetic when operands is [{ } left, { } right] => NumberFunctions.Apply(
                arithmetic.Operator,
                left,
                right
            ),
            Signed signed when operands is [{ } number] => NumberFunctions.ApplySign(
                signed.IsNegative,
                number
            ),
            FunctionCall cast when operands is [{ } value] => Casts.Apply(cast.Iri!, value),
            _ => null,
        };

    /// <summary>Calls a function of Portolan's or of the endpoint's, once for each distinct list of arguments.</summary>
    private async Task<Term?[]> CallAsync(FunctionCall call, List<Term?[]> arguments, int count)
    {
        if (!call.IsPortolans)
        {
            List<string> names = [.. arguments.Select((_, index) => Variable.Anonymous($"a{index}").Name)];
            var onVariables = call with { Arguments = [.. names.Select(name => new Variable(name))] };
            return await executor.Data.ComputeAsync(onVariables, names, arguments, count);
        }

        if (executor.Extensions is not { } extensions)
        {
            return new Term?[count];
        }

        var calls = KeyGroups.OfColumns(arguments, count, executor.Terms);
        var complete = calls.Keys.Index().Where(key => !key.Item.Contains(Row.Unbound)).ToList();
        var results = await extensions.CallAsync(call, complete.ConvertAll(key => key.Item));
        var byKey = complete.Zip(results, (key, result) => (key.Index, result)).ToDictionary();
        return Array.ConvertAll(calls.Numbers, byKey.GetValueOrDefault);
    }
}
