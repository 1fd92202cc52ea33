using System.Globalization;
using Portolan.Graphs;
using Portolan.Sources.Buckets;
using Portolan.Sources.Dialects;

namespace Portolan.Sources.Catalog.Reading;

/// <param name="Kind">As in <see cref="LabelBranch"/>.</param>
/// <param name="Value">A label or a class. Its text is empty if the row has neither.</param>
internal readonly record struct LabelRow(Term Node, int Kind, Term Value);

internal sealed record LabelRows(List<LabelRow> Rows, bool IsWhole);

/// <summary>Fetches the rows of one slice, as they are or packed into a few texts.</summary>
internal sealed class SliceQuery(CatalogQueries queries, LabelPlan plan, NodeSlice slice, int plannedRows)
{
    private readonly string _pattern = new LabelPatterns(plan).Union(slice);

    /// <summary>Only an IRI, or a blank node of Virtuoso's, has a text to be packed.</summary>
    public bool CanPack => slice is HashedNodes or PagedNodes or NumberedNodes;

    /// <summary>A bound on memory, should a slice be far larger than planned.</summary>
    private long MostRows => plannedRows * 5L / 2;

    private string Prologue =>
        queries.UserData + (slice is NumberedNodes or SampledNodes ? queries.InOrder : "");

    /// <returns>Null if the endpoint cannot answer.</returns>
    public Task<LabelRows?> ReadAsync() => plan.IsPacked && CanPack ? ReadPackedAsync() : ReadPlainAsync();

    private static LabelRow RowOf(Term node, string kind, string text, string tag) =>
        new(
            node,
            int.TryParse(kind, CultureInfo.InvariantCulture, out var number) ? number : -1,
            tag is ['@', .. var language] ? Term.Literal(text, language) : Term.Iri(text)
        );

    private async Task<LabelRows?> ReadPlainAsync()
    {
        // With the tag as a column of its own, an engine's CSV needs no further columns to tell a literal.
        var question = new Question(["s", "k", "text", "tag"], _ => "")
        {
            Prologue = Prologue,
            Literals = [],
        };
        var select = $"SELECT ?s ?k ?text ?tag WHERE {{ {_pattern} }} LIMIT {MostRows}";
        if (await queries.ReadAsync(question, select) is not { } reply)
        {
            return null;
        }

        var rows = new List<LabelRow>(reply.Rows.Count);
        foreach (var row in reply.Rows)
        {
            if (reply.At(row, 0) is { } node && reply.At(row, 2) is { IsBlank: false } text)
            {
                rows.Add(RowOf(node, reply.TextAt(row, 1), text.Value, reply.TextAt(row, 3)));
            }
        }

        return new LabelRows(rows, reply.IsWhole && reply.Rows.Count < MostRows);
    }

    /// <summary>Sixteen rows, each the concatenation of many, with their number to prove that none was lost.</summary>
    private async Task<LabelRows?> ReadPackedAsync()
    {
        const string Row =
            "CONCAT(ENCODE_FOR_URI(STR(?s)), \",\", STR(?k), \",\", "
            + "ENCODE_FOR_URI(COALESCE(?text, \"\")), \",\", ?tag)";
        var select =
            "SELECT ?g (COUNT(*) AS ?n) (GROUP_CONCAT(?row; separator=\" \") AS ?rows) "
            + $"WHERE {{ {_pattern} BIND({Row} AS ?row) BIND(SUBSTR(MD5(STR(?s)), 32) AS ?g) }} GROUP BY ?g";
        var question = new Question(["g", "n", "rows"], _ => "") { Prologue = Prologue, Literals = [] };
        if (await queries.ReadAsync(question, select) is not { IsWhole: true } reply)
        {
            return null;
        }

        var rows = new List<LabelRow>();
        long counted = 0;
        foreach (var group in reply.Rows)
        {
            counted += CatalogQueries.Number(reply.TextAt(group, 1));
            rows.AddRange(Unpack(reply.TextAt(group, 2)));
        }

        return new LabelRows(rows, rows.Count == counted);
    }

    private IEnumerable<LabelRow> Unpack(string packed)
    {
        foreach (var row in packed.Split(' '))
        {
            if (row.Split(',') is [var node, var kind, var text, var tag])
            {
                var name = Uri.UnescapeDataString(node);
                var term = IsBlank(name) ? VirtuosoDialect.BlankOf(name) : Term.Iri(name);
                var value = Uri.UnescapeDataString(text);
                yield return RowOf(term, kind, IsBlank(value) ? "" : value, tag);
            }
        }
    }

    private bool IsBlank(string name) =>
        queries.Engine == Engine.Virtuoso && name.StartsWith("nodeID://", StringComparison.Ordinal);
}
