using Portolan.Graphs;
using Portolan.Sources.Dialects;
using Portolan.Sparql;

namespace Portolan.Sources.Buckets;

/// <summary>The ways to name a node in a query. One bucket holds nodes of one way.</summary>
internal enum Spelling
{
    /// <summary>An IRI, or a blank node on an engine that can be asked about one.</summary>
    Resource,
    Literal,

    /// <summary>An IRI that cannot stand between angle brackets, or that a parser would resolve to another.</summary>
    OddIri,
    Impossible,
}

internal sealed class NodeSpelling(Dialect dialect, TermTable terms)
{
    public Spelling Of(int node) =>
        terms[node] switch
        {
            { IsBlank: true } blank => dialect.SpellBlank(BlankLabels.Decode(blank)) is null
                ? Spelling.Impossible
                : Spelling.Resource,
            { IsLiteral: true } literal => SparqlText.IsConstant(literal)
                ? Spelling.Literal
                : Spelling.Impossible,
            var iri => SparqlText.IsConstant(iri) && !HasDotSegment(iri.Value)
                ? Spelling.Resource
                : Spelling.OddIri,
        };

    /// <summary>The text that binds a variable to nodes that are all spelled one way.</summary>
    public string Bind(string variable, IReadOnlyList<int> nodes, string? idVariable = null) =>
        Of(nodes[0]) switch
        {
            Spelling.OddIri => dialect.OddIris(
                variable,
                [.. nodes.Select(node => SparqlText.Quote(terms[node].Value))]
            ),
            _ when idVariable is null => dialect.Values(variable, [.. nodes.SelectMany(Constants)]),
            _ => $"VALUES (?{idVariable} ?{variable}) {{ "
                + $"{string.Join(' ', nodes.SelectMany(Constants, (node, text) => $"({node} {text})"))} }}",
        };

    public bool IsPlainIri(int node) => terms[node].IsIri && Of(node) == Spelling.Resource;

    /// <summary>The dialect's cheaper text for nodes that are all spelled one way, or null if it has none for them.</summary>
    public string? Pack(string variable, int[] nodes) =>
        AreIris(nodes) ? dialect.Packed(variable, Array.ConvertAll(nodes, node => terms[node].Value)) : null;

    public bool CanPack(int[] nodes) =>
        AreIris(nodes) && dialect.CanPack(Array.ConvertAll(nodes, node => terms[node].Value));

    /// <summary>The text that binds some rows of the keys, each with its number.</summary>
    /// <exception cref="PortolanException">A term has no spelling as a constant.</exception>
    public string Bind(KeyTable keys, IEnumerable<int> rows)
    {
        return keys.Values(
            rows.SelectMany(row => keys.Rows[row].Aggregate((IEnumerable<string>)[$"{row}"], Extend))
        );

        IEnumerable<string> Extend(IEnumerable<string> starts, int node) =>
            Of(node) is Spelling.Resource or Spelling.Literal
                ? starts.SelectMany(
                    _ => Constants(node).Take(keys.Matched ? int.MaxValue : 1),
                    (start, text) => $"{start} {text}"
                )
                : throw new PortolanException(
                    Fault.Inexact,
                    $"The endpoint cannot be asked about {terms[node]}."
                );
    }

    private static bool HasDotSegment(string iri) =>
        iri.Contains("/.", StringComparison.Ordinal)
        && iri.Split('/', '?', '#').Any(segment => segment is "." or "..");

    private bool AreIris(int[] nodes) =>
        IsPlainIri(nodes[0]) && !Array.Exists(nodes, node => terms[node].IsBlank);

    private IEnumerable<string> Constants(int node) =>
        terms[node] switch
        {
            { IsBlank: true } blank => [dialect.SpellBlank(BlankLabels.Decode(blank))!],
            { IsLiteral: true } literal => dialect.SpellLiteral(literal),
            var iri => [$"<{iri.Value}>"],
        };
}
