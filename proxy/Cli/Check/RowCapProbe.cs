using System.Globalization;
using System.Text.Json.Nodes;
using Portolan.Graphs;
using Portolan.Sources.Endpoints;
using Portolan.Sparql;

namespace Portolan.Proxy.Cli.Check;

/// <summary>Asks for a known number of rows, made of two VALUES blocks and no data, and counts those that come.</summary>
internal static class RowCapProbe
{
    // Its square is just above the default of --bucket-rows, past which a cap makes no difference to a crawl.
    private const int Side = 224;
    private const int Asked = Side * Side;

    public static async Task<Finding> RunAsync(EndpointClient client, Visit visit)
    {
        var values = string.Join(' ', Enumerable.Range(0, Side).Select(number => $"\"{number}\""));
        var query = $"SELECT ?a WHERE {{ VALUES ?a {{ {values} }} VALUES ?b {{ {values} }} }}";
        var reply = await client.QueryAsync(visit, new GeneratedQuery(query, Persistence.Probe));
        if (reply.Result is not TableResult { Rows.Count: > 0 and var rows })
        {
            return new Finding(
                Topic.RowCap,
                Verdict.Unknown,
                "The endpoint gave no rows for a query that has some."
            );
        }

        if (rows >= Asked)
        {
            return new Finding(Topic.RowCap, Verdict.Ok, $"None up to {Count(Asked)} rows.")
            {
                Value = ValueOf(cap: null, isSignalled: null),
            };
        }

        return reply.AtCap ? Signalled(rows) : Silent(rows);
    }

    private static Finding Signalled(int cap) =>
        new(
            Topic.RowCap,
            Verdict.Ok,
            $"{Count(cap)} rows, and a header says when a result is truncated. --complete-results pages past it."
        )
        {
            Value = ValueOf(cap, isSignalled: true),
            Flags = [new("complete-results")],
        };

    private static Finding Silent(int cap) =>
        new(
            Topic.RowCap,
            Verdict.Warning,
            $"{Count(cap)} rows, and nothing says when a result is truncated. Portolan's own queries detect it and page; "
                + "forwarded queries lose rows unnoticed. Raise the endpoint's limit if you can."
        )
        {
            Value = ValueOf(cap, isSignalled: false),
        };

    private static JsonObject ValueOf(int? cap, bool? isSignalled) =>
        new()
        {
            ["rows"] = cap,
            ["signalled"] = isSignalled,
            ["asked"] = Asked,
        };

    private static string Count(int rows) => rows.ToString("N0", CultureInfo.InvariantCulture);
}
