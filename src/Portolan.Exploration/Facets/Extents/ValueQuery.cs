using Portolan.Exploration.Operations;
using Portolan.Graphs;
using Portolan.Sparql;

namespace Portolan.Exploration.Facets.Extents;

/// <summary>Has the endpoint count the instances of a query by the values at the end of a chain.</summary>
internal sealed class ValueQuery(FacetScope scope, NormalForm form, IReadOnlyList<ComplexProperty> chain)
{
    private const int MaxStringsPerQuery = 200;

    private readonly ChainPattern _chain = new(scope, form, chain);

    private string End => _chain.End;

    /// <inheritdoc cref="IExtent.ValuesAsync"/>
    public async Task<List<ValueCount>> RunAsync(Paging page, string? text)
    {
        if (!scope.Engine.HasInexactLiterals())
        {
            return await ReadPageAsync(page, text);
        }

        // A string may take two rows, one for each of its spellings, and each has only a part of its count.
        var twice = page with { Limit = (int)Math.Min(2L * page.Limit, int.MaxValue) };
        var rows = await ReadPageAsync(twice, text);
        var counts = rows.DistinctBy(row => row.Value).Take(page.Limit).ToDictionary(row => row.Value);
        foreach (var strings in counts.Keys.Where(IsPlainString).ToList().Chunk(MaxStringsPerQuery))
        {
            foreach (var whole in await CountInBothSpellingsAsync(strings))
            {
                counts[whole.Value] = whole;
            }
        }

        return CommonestFirst(counts.Values);
    }

    private bool IsPlainString(int value) =>
        scope.Terms[value] is { IsLiteral: true, Language: null, Datatype: null };

    private async Task<List<ValueCount>> ReadPageAsync(Paging page, string? text)
    {
        var pattern = GroupedPattern.Of(
            $"{_chain.Where()} FILTER(!isBlank(?{End})){Holding(text)}",
            scope.Engine
        );
        var counted =
            $"SELECT ?{End} ({ChainPattern.CountOfInstances} AS ?n) WHERE {{ {pattern} }} GROUP BY ?{End}";
        var sorted =
            $"SELECT ?{End} ?n WHERE {{ {{ {counted} }} }} ORDER BY DESC(?n) {QueryText.ByText(End)} ?{End}";
        return CommonestFirst(await SelectAsync(End, QueryText.Paged(scope, sorted, $"?{End} ?n", page)));
    }

    private Task<List<ValueCount>> CountInBothSpellingsAsync(int[] strings)
    {
        var spellings = strings
            .Select(value => SparqlText.Constant(scope.Terms[value]))
            .Select(plain => $"{plain}, {plain}^^<{Xsd.Text}>");
        var pattern =
            $"{_chain.Where()} FILTER(?{End} IN ({string.Join(", ", spellings)})) BIND(STR(?{End}) AS ?text)";
        return SelectAsync(
            "text",
            $"SELECT ?text ({ChainPattern.CountOfInstances} AS ?n) WHERE {{ {pattern} }} GROUP BY ?text"
        );
    }

    /// <summary>Keeps the values that hold the text, or have a label that does.</summary>
    private string Holding(string? text)
    {
        if (text is null)
        {
            return "";
        }

        var wanted = SparqlText.Quote(text.ToLowerInvariant());
        var holds = $"CONTAINS(LCASE(STR(?{End})), {wanted}) || CONTAINS(LCASE(STR(?name)), {wanted})";
        return $" {QueryText.OptionalLabel(scope, End)} FILTER({holds})";
    }

    private async Task<List<ValueCount>> SelectAsync(string valueVariable, string query)
    {
        var rows = await scope.SelectAsync([valueVariable, "n"], query);
        return
        [
            .. rows.Where(row => row[0] != IGraphSource.Unbound)
                .Select(row => new ValueCount(row[0], scope.Terms.NumberAt(row[1]))),
        ];
    }

    private List<ValueCount> CommonestFirst(IEnumerable<ValueCount> values) =>
        [
            .. values
                .OrderByDescending(each => each.Count)
                .ThenBy(each => scope.Terms[each.Value].Id, StringComparer.Ordinal),
        ];
}
