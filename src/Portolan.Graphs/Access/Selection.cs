namespace Portolan.Graphs;

/// <summary>A SELECT that Portolan generates. Its answer is the set of distinct rows, in no order.</summary>
/// <remarks>
/// For an aggregate, or the top rows by some order, put a subquery in the pattern and sort the rows on arrival.
/// </remarks>
public sealed class Selection
{
    /// <param name="variables">The columns, without their question marks.</param>
    /// <param name="pattern">The inside of the WHERE clause.</param>
    public Selection(IReadOnlyList<string> variables, string pattern)
        : this(variables, null, _ => pattern) { }

    /// <param name="values">Bindings that the source may send in as many buckets as it likes, uniting the rows.</param>
    /// <param name="pattern">The inside of the WHERE clause, given the text that binds one bucket's values.</param>
    public Selection(IReadOnlyList<string> variables, Bindings? values, Func<string, string> pattern)
    {
        Variables = variables;
        Values = values;
        Pattern = pattern;
    }

    public IReadOnlyList<string> Variables { get; }

    /// <summary>
    /// Whether the engine gives no row twice, and so needs no DISTINCT. Jena's takes quadratic time over the edges of a
    /// chain of numbered nodes, whose hashes collide.
    /// </summary>
    internal bool RowsDiffer { get; init; }

    public Bindings? Values { get; }

    /// <summary>In place of <see cref="Values"/>, bindings of several variables at once.</summary>
    public KeyTable? Keys { get; init; }

    /// <summary>
    /// Whether the first column holds the node of <see cref="Values"/> that a row belongs to, and a node has the same rows in
    /// any company. A cache can then keep them by node.
    /// </summary>
    internal bool IsPerNode { get; init; }

    /// <summary>Whether the pattern is written in the order in which to join it. Left to its estimates, Virtuoso may scan.</summary>
    internal bool JoinsInOrder { get; init; }

    /// <summary>The only columns that can hold a literal, or null if that is not known. The others are cheaper to read exactly.</summary>
    internal IReadOnlyList<string>? Literals { get; init; }

    public Func<string, string> Pattern { get; }

    /// <summary><c>PREFIX</c> lines that the pattern needs.</summary>
    public string Prologue { get; init; } = "";

    /// <summary>The same selection for other terms.</summary>
    internal Selection With(Bindings? values, KeyTable? keys) =>
        new(Variables, values, Pattern)
        {
            Keys = keys,
            Prologue = Prologue,
            IsPerNode = IsPerNode,
            JoinsInOrder = JoinsInOrder,
            Literals = Literals,
        };
}

/// <summary>The terms that one variable ranges over, as in a VALUES block.</summary>
public sealed record Bindings(string Variable, IReadOnlyList<int> Nodes);

/// <summary>Rows of terms for several variables, none unbound, as in a VALUES block.</summary>
/// <param name="Number">
/// A variable that gets each row's position. An engine may give a literal back respelled, but not this.
/// </param>
/// <param name="Matched">Whether the terms are looked up in the data, and not only computed with.</param>
public sealed record KeyTable(
    string Number,
    IReadOnlyList<string> Variables,
    IReadOnlyList<int[]> Rows,
    bool Matched = true
)
{
    /// <summary>The VALUES block of some rows, each given as its number and its terms.</summary>
    public string Values(IEnumerable<string> rows) =>
        $"VALUES (?{string.Join(" ?", Variables.Prepend(Number))}) {{ {string.Join(' ', rows.Select(row => $"({row})"))} }}";
}
