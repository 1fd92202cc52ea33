using Portolan.Sparql.QueryEngine.Algebra;
using Portolan.Sparql.QueryEngine.Syntax;

namespace Portolan.Sparql.QueryEngine.Planning;

/// <summary>Gathers the operands of a join that the endpoint takes into as few requests as have no cross product.</summary>
internal static class EndpointGroups
{
    /// <param name="conditions">Filters that go to the endpoint. One that reads two groups makes one of them.</param>
    /// <returns>Each group's operands, in the order of the text.</returns>
    public static List<List<Operator>> Of(
        IReadOnlyList<Operator> operands,
        IEnumerable<Expression> conditions
    )
    {
        var leaders = Enumerable.Range(0, operands.Count).ToArray();
        var firstUser = new Dictionary<string, int>();
        foreach (var (index, operand) in operands.Index())
        {
            foreach (var variable in operand.InScope)
            {
                firstUser.TryAdd(variable, index);
                Unite(firstUser[variable], index);
            }

            // It may be a hint about its neighbours, and it multiplies nothing.
            if (operand.InScope.Count == 0 && operands.Count > 1)
            {
                Unite(index == 0 ? 1 : index - 1, index);
            }
        }

        foreach (var condition in conditions)
        {
            var users = condition
                .Variables.Where(firstUser.ContainsKey)
                .Select(variable => firstUser[variable])
                .ToList();
            users.ForEach(user => Unite(users[0], user));
        }

        return
        [
            .. operands
                .Index()
                .GroupBy(each => LeaderOf(each.Index), each => each.Item)
                .Select(group => group.ToList()),
        ];

        void Unite(int one, int other) => leaders[LeaderOf(other)] = LeaderOf(one);

        int LeaderOf(int index)
        {
            while (leaders[index] != index)
            {
                leaders[index] = leaders[leaders[index]];
                index = leaders[index];
            }

            return index;
        }
    }
}
