using System.Text.Json;
using Portolan.EngineTests.Harness;

namespace Portolan.EngineTests.Facets;

/// <summary>What a client does with <c>/facets</c>.</summary>
internal static class FacetRoutes
{
    public static Task<JsonElement> FacetsAsync(
        this ServedGraph served,
        string query,
        params (string, string)[] more
    ) => served.Proxy.GetJsonAsync("/facets", [.. served.Dataset, ("q", query), .. more]);

    public static async Task<int> CountAsync(
        this ServedGraph served,
        string query,
        params (string, string)[] more
    )
    {
        var view = await served.FacetsAsync(query, [("limit", "0"), .. more]);
        return view.Number("count");
    }

    /// <summary>Each term of the index, at any depth, with its count.</summary>
    public static string[] Counts(this JsonElement view) =>
        [.. FacetPaperTests.Terms(view).Select(term => $"{term.Text("term")} = {term.Number("count")}")];

    public static IEnumerable<JsonElement> Links(this JsonElement view, string kind) =>
        view.Items("links").Where(link => link.Text("kind") == kind);

    /// <summary>The zoom-in links whose count on arrival is not the one that was offered. An instance's is 1.</summary>
    public static async Task<List<string>> MiscountedZoomsAsync(
        this ServedGraph served,
        JsonElement view,
        params (string, string)[] more
    )
    {
        var offers = FacetPaperTests
            .Terms(view)
            .ToDictionary(term => term.Text("term"), term => term.Number("count"));
        var faults = new List<string>();
        foreach (var link in view.Links("zoom-in"))
        {
            var offered = offers.GetValueOrDefault(link.Text("term"), 1);
            var found = await served.CountAsync(link.Text("query"), more);
            if (found != offered)
            {
                faults.Add($"{link.Text("query")}: {offered} offered, {found} found");
            }
        }

        return faults;
    }
}
