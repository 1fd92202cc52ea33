using Portolan.Graphs;
using Portolan.Sparql.QueryEngine.Syntax;

namespace Portolan.Sparql.QueryEngine.Execution.Rows;

/// <summary>Where in a row each variable of a query has its value.</summary>
internal sealed class Slots
{
    private readonly string[] _names;
    private readonly Dictionary<string, int> _slots;

    public Slots(IEnumerable<string> variables)
    {
        _names = [.. variables];
        _slots = _names.Index().ToDictionary(variable => variable.Item, variable => variable.Index);
    }

    public int this[string variable] => _slots[variable];

    public string NameOf(int slot) => _names[slot];

    public int[] Of(IEnumerable<string> variables) => [.. variables.Select(variable => _slots[variable])];

    public Position PositionOf(VarOrTerm node, TermTable terms) =>
        node is Variable variable
            ? Position.OfSlot(_slots[variable.Name])
            : Position.OfTerm(terms.Intern(((Constant)node).Term));

    /// <summary>The solution that binds nothing.</summary>
    public int[] NewRow() => Row.Empty(_names.Length);

    public int[] NewRow(int[] slots, IEnumerable<int> cells)
    {
        var row = NewRow();
        row.Fill(slots, cells);
        return row;
    }
}

/// <summary>One place in a triple pattern: a variable's slot, or a constant's id.</summary>
internal readonly record struct Position(int? Slot, int Term)
{
    public static Position OfSlot(int slot) => new(slot, Row.Unbound);

    public static Position OfTerm(int id) => new(null, id);

    /// <summary>Its term in a solution, or <see cref="Row.Unbound"/>.</summary>
    public int In(int[] row) => Slot is { } slot ? row[slot] : Term;

    public bool TryBind(int[] row, int value) => Slot is { } slot ? row.TryBind(slot, value) : Term == value;
}
