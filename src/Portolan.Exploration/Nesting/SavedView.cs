using System.Text.Json;
using Portolan.Exploration.Operations;
using Portolan.Graphs;

namespace Portolan.Exploration.Nesting;

/// <summary>
/// Reads a nested graph in JSON, a graphset in TriG, or any RDF graph. Every released format version is read here.
/// </summary>
internal sealed class SavedView
{
    private readonly List<(Term Name, IEnumerable<PlainEdge> Edges)> _graphs = [];
    private readonly List<PropertyPage> _pages = [];
    private readonly Dictionary<Term, Term> _labels = [];

    /// <exception cref="PortolanException">It is none of these.</exception>
    public static NestedView Read(string document)
    {
        try
        {
            return Documents.AsJson(document) is { } json
                ? new SavedView().FromJson(json)
                : SavedRdfView.Read(RdfReader.Parse(document));
        }
        catch (Exception fault) when (IsFromMalformedInput(fault))
        {
            var message = $"It is not a whole nested graph or graphset. {fault.Message}";
            throw new PortolanException(Fault.BadRequest, message, fault);
        }
    }

    private static bool IsFromMalformedInput(Exception fault)
    {
        var isBadNumber = fault is FormatException or OverflowException;
        return isBadNumber || fault is JsonException or InvalidOperationException or KeyNotFoundException;
    }

    private static JsonElement[] Items(JsonElement json, string name) =>
        json.TryGetProperty(name, out var items) ? [.. items.EnumerateArray()] : [];

    private static Direction DirectionOf(JsonElement json) =>
        NestedView.ReadSign(json.GetProperty("direction").GetString());

    private NestedView FromJson(JsonElement json)
    {
        var isSaved = json.TryGetProperty("formatVersion", out var version);
        Documents.CheckVersion(isSaved ? version.GetRawText() : "1");
        var isEmptyView = isSaved && !json.TryGetProperty("id", out _);
        Term[] roots = isEmptyView ? [] : [ReadNode(json)];
        foreach (var other in Items(json, "others"))
        {
            ReadNode(other);
        }

        return new NestedView(new Graphset(_graphs), roots)
        {
            Pages = _pages,
            Labels = _labels,
            Complete = !json.TryGetProperty("complete", out var complete) || complete.GetBoolean(),
        };
    }

    /// <remarks>The JSON parser's limit on depth bounds the recursion.</remarks>
    private Term ReadNode(JsonElement node)
    {
        var name = ReadName(node, node.TryGetProperty("ref", out _) ? "ref" : "id");
        if (!node.TryGetProperty("edges", out _))
        {
            return name;
        }

        var edges = Array.ConvertAll(Items(node, "edges"), ReadEdge);
        var areTriples = edges
            .Select(edge => edge.From(name))
            .All(triple => !triple.Subject.IsLiteral && triple.Predicate.IsIri);
        if (name.IsLiteral || !areTriples)
        {
            throw PortolanException.BadRequest($"An edge of {name} is not an RDF triple.");
        }

        _graphs.Add((name, edges));
        _pages.AddRange(Items(node, "properties").Select(page => ReadPage(name, page)));
        return name;
    }

    private PlainEdge ReadEdge(JsonElement edge) =>
        new(ReadName(edge, "predicate"), DirectionOf(edge), ReadNode(edge.GetProperty("node")));

    private PropertyPage ReadPage(Term name, JsonElement page) =>
        new(
            name,
            ReadName(page, "predicate"),
            DirectionOf(page),
            page.GetProperty("count").GetInt32(),
            page.GetProperty("offset").GetInt32()
        );

    private Term ReadName(JsonElement json, string key)
    {
        var name = Documents.TermAt(json, key);
        if (json.TryGetProperty("label", out var label) && label.GetString() is { } text)
        {
            _labels[name] = Term.Literal(text);
        }

        return name;
    }
}
