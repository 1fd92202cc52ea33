namespace Portolan.Sources.Buckets;

/// <summary>A SELECT DISTINCT that may be asked a bucket of nodes at a time.</summary>
/// <param name="Pattern">The inside of the WHERE clause, given the text that binds one bucket.</param>
internal sealed record Question(IReadOnlyList<string> Variables, Func<string, string> Pattern)
{
    /// <summary>The column of the row that proves a reply whole.</summary>
    public const string EndVariable = "pt_end";

    /// <summary>The variable that ranges over a bucket's nodes.</summary>
    public string Subject { get; init; } = "";

    /// <summary>
    /// If set, a variable that ranges over the nodes' ids with them, for nodes that an engine may give back respelled.
    /// </summary>
    public string? IdVariable { get; init; }

    /// <summary>The only variables that can hold the data's literals, or null if that is not known.</summary>
    public IReadOnlyList<string>? Literals { get; init; }

    /// <summary>
    /// A cheaper pattern that may give some more rows. A node that is asked about alone may be a hub, and never gets it.
    /// </summary>
    public Func<string, string>? LoosePattern { get; init; }

    /// <summary>Whether the pattern is one triple with its filters, which is best joined after its bucket.</summary>
    public bool IsOneStep { get; init; }

    /// <summary>Whether the asker can ask for less instead, so that a query that fails is sent no more than twice.</summary>
    public bool HasFallback { get; init; }

    public string Prologue { get; init; } = "";

    public string VariableList => string.Join(' ', Variables.Select(name => "?" + name));

    public string Select(string bindings) =>
        $"{(RowsDiffer ? "SELECT" : "SELECT DISTINCT")} {VariableList} WHERE {{ {Pattern(bindings)} }}";

    /// <summary>As <see cref="Graphs.Selection.RowsDiffer"/>.</summary>
    public bool RowsDiffer { get; init; }
}
