using Portolan.Graphs;

namespace Portolan.Sparql;

/// <summary>The answer to a query of any form.</summary>
public abstract record QueryResult;

/// <summary>The rows of a SELECT, in order. A cell is null where its variable is unbound.</summary>
public sealed record TableResult(IReadOnlyList<string> Variables, IReadOnlyList<Term?[]> Rows) : QueryResult
{
    /// <summary>The cells of a row that are bound, each with the name of its column.</summary>
    internal static IEnumerable<(string Name, Term Term)> Bound(IReadOnlyList<string> names, Term?[] row)
    {
        for (var column = 0; column < names.Count && column < row.Length; column++)
        {
            if (row[column] is { } term)
            {
                yield return (names[column], term);
            }
        }
    }
}

/// <summary>The answer to an ASK.</summary>
public sealed record BooleanResult(bool Value) : QueryResult;

/// <summary>The triples of a CONSTRUCT or DESCRIBE.</summary>
public sealed record GraphResult(IReadOnlyList<Statement> Statements) : QueryResult;
