using System.Globalization;
using System.Text.Json.Nodes;
using Portolan.Exploration.Operations;
using Portolan.Sources.Catalog;

namespace Portolan.Proxy.Routes.Catalog;

/// <summary>The JSON of <c>/catalog</c> and <c>portolan catalog</c>.</summary>
internal static class StatusDocument
{
    public static string Of(CatalogStatus status)
    {
        var json = new JsonObject
        {
            ["state"] = Parameter.Spell(status.State),
            ["progress"] = Math.Round(status.Progress, 3),
            ["labels"] = status.Labels,
            ["asOf"] = status.AsOf?.UtcDateTime.ToString(
                "yyyy-MM-dd'T'HH:mm:ss.fff'Z'",
                CultureInfo.InvariantCulture
            ),
        };
        if (status.Triples is { } triples)
        {
            json["triples"] = triples;
            json["sampled"] = status.Sampled;
            json["requests"] = status.Requests;
        }

        if (status.Error is { } error)
        {
            json["error"] = error;
        }

        return json.ToJsonString();
    }
}
