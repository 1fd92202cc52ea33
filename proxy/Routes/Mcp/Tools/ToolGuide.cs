namespace Portolan.Proxy.Routes.Mcp.Tools;

/// <summary>What a model needs besides an operation's declaration. An operation without a guide offers all its parameters.</summary>
internal sealed record ToolGuide
{
    private const string Syntax =
        "expr is a SPARQL property path, with _ for any predicate, `names`, {1,3} and [a Class].";

    private static readonly ToolGuide OnMaps = new()
    {
        Offered = [],
        Documents = "For each map, the arguments of map.",
    };

    private static readonly ToolGuide OnViews = new()
    {
        Offered = [],
        Documents = "Answers of nested with format=json.",
    };

    private static readonly Dictionary<string, ToolGuide> ByOperation = new()
    {
        ["overview"] = new()
        {
            Hint = "Start here.",
            Defaults = [new("top", "30")],
            Narrowing = "Give a class, or a smaller top.",
        },
        ["search"] = new()
        {
            Example = """{"q":"kant"}""",
            Narrowing = "Give a class, more words or a smaller limit.",
        },
        ["neighbours"] = new()
        {
            Hint = "The facts about a thing, however many links it has.",
            Example = """{"seed":["Lisp"]}""",
            Offered = ["seed", "predicate", "direction", "q", "limit", "offset"],
            Narrowing = "Give a predicate and page with offset, or filter with q.",
        },
        ["around"] = new()
        {
            Example = """{"seed":["Lisp"],"radius":2,"terms":["lazy"]}""",
            Offered = ["seed", "radius", "literals", "terms"],
            Narrowing = "Give terms or a smaller radius, or page through one predicate with neighbours.",
            YieldsToHubs = true,
        },
        ["region"] = new()
        {
            Hint = Syntax,
            Example = """{"seed":["Lisp"],"expr":"`influenced`+/`designer`"}""",
            Narrowing =
                "Give fewer repeats or a [test] in expr, or keep=successful. map summarises a region.",
            YieldsToHubs = true,
        },
        ["map"] = new()
        {
            Example = """{"seed":["Lisp"],"expr":"`influenced`+","results":false,"top":8}""",
            Offered = ["seed", "expr", "results", "top"],
            Narrowing = "Give results=false with a small top, or fewer repeats in expr.",
        },
        ["map/union"] = OnMaps with
        {
            Example = """{"maps":[{"seed":"C","expr":"_"},{"seed":"Go","expr":"_"}]}""",
        },
        ["nested"] = new()
        {
            Example = """{"seed":["Lisp"],"depth":2}""",
            Offered = ["seed", "depth", "limit"],
            Defaults = [new("limit", "10")],
            Narrowing = "Give a smaller depth or limit, or page through one predicate with neighbours.",
            YieldsToHubs = true,
        },
        ["paths"] = new()
        {
            Example = """{"from":["Lisp"],"to":["Rust"]}""",
            Offered = ["from", "to", "until", "max-length", "mode", "via", "limit"],
            Narrowing = "Give a smaller limit or max-length, mode=shortest, or via.",
        },
        ["associations"] = new()
        {
            Example = """{"node":["Lisp","C","IBM"]}""",
            Offered = ["node", "budget"],
            Narrowing = "Give fewer nodes, or a smaller budget or max-length.",
        },
        ["facets"] = new()
        {
            Hint = "q joins `a Class`, `p : value` and `p of value` by and, or, not.",
            Example = """{"q":"a Language and designer : Alan_Kay"}""",
            Offered = ["q", "expand", "limit", "offset"],
            Narrowing = "Add a condition to q, or give a smaller limit or value-limit.",
        },
    };

    /// <summary>What is added to the operation's summary.</summary>
    public string? Hint { get; init; }

    /// <summary>The arguments of a call, as JSON.</summary>
    public string? Example { get; init; }

    /// <summary>The parameters that the list of tools shows beside the required ones, or null for all. A call may give the others too.</summary>
    public IReadOnlyList<string>? Offered { get; init; }

    /// <summary>What to give for a parameter that takes documents, since a model has no files.</summary>
    public string? Documents { get; init; }

    /// <summary>Values that suit a small context better than the route's own defaults.</summary>
    public IReadOnlyList<KeyValuePair<string, string>> Defaults { get; init; } = [];

    public string Narrowing { get; init; } = "Ask for less.";

    /// <summary>Whether it would read all links of a hub, of which an answer can show few.</summary>
    public bool YieldsToHubs { get; init; }

    public static ToolGuide For(string operation) =>
        ByOperation.GetValueOrDefault(operation)
        ?? operation.Split('/') switch
        {
            ["map", _] => OnMaps,
            ["nested", _] => OnViews,
            _ => new(),
        };
}
