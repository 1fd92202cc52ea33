using System.Text.Json;
using Portolan.EngineTests.Harness;
using Portolan.Testing;

namespace Portolan.EngineTests.Queries;

/// <summary>The reply to a query, and who gave it.</summary>
internal sealed record QueryReply(int Status, string Evaluated, string MediaType, string Body)
{
    public const string Prologue =
        "PREFIX : <http://t.example/> PREFIX rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#> "
        + "PREFIX xsd: <http://www.w3.org/2001/XMLSchema#>\n";

    public bool IsPortolans => Evaluated.StartsWith("portolan; reason=", StringComparison.Ordinal);

    /// <summary>Each solution as text, in the order given. Names are short, and all blank nodes look alike.</summary>
    public string[] Rows
    {
        get
        {
            Assert.True(Status == 200, Body);
            var document = JsonElement.Parse(Body);
            return document.TryGetProperty("boolean", out var answer)
                ? [answer.GetRawText()]
                : [.. document.GetProperty("results").GetProperty("bindings").EnumerateArray().Select(Show)];
        }
    }

    public string[] Bag => [.. Rows.Order(StringComparer.Ordinal)];

    private static string Show(JsonElement row) =>
        string.Join(
            ' ',
            row.EnumerateObject()
                .OrderBy(cell => cell.Name, StringComparer.Ordinal)
                .Select(cell => $"{cell.Name}={ShowTerm(cell.Value)}")
        );

    private static string ShowTerm(JsonElement term)
    {
        var value = term.GetProperty("value").GetString()!;
        if (term.TryGetProperty("datatype", out var datatype))
        {
            var type = datatype.GetString()!.Split('#')[^1];
            return type is "integer" ? value : $"{value}^^{type}";
        }

        return term.GetProperty("type").GetString() switch
        {
            "bnode" => "[]",
            "uri" => value.Replace("http://t.example/", ":", StringComparison.Ordinal),
            _ => $"'{value}'",
        };
    }
}

internal static class QueryReplies
{
    private static readonly HttpClient Client = new() { Timeout = TimeSpan.FromMinutes(5) };

    public static Task<ServedGraph> ServeAsync(EngineKind? kind, string turtle, params string[] flags) =>
        ServedGraph.StartAsync(kind, $"@prefix : <http://t.example/> .\n{turtle}", flags);

    /// <param name="headers">Each as <c>Name: value</c>.</param>
    public static Task<QueryReply> QueryAsync(
        this ServedGraph served,
        string query,
        params string[] headers
    ) =>
        PostAsync(
            served.Proxy.Url + "/sparql",
            [.. served.Dataset, ("query", QueryReply.Prologue + query)],
            headers
        );

    public static async Task<QueryReply> PostAsync(
        string url,
        (string, string)[] form,
        params string[] headers
    )
    {
        using var request = new HttpRequestMessage(HttpMethod.Post, url) { Content = Http.Form(form) };
        foreach (var header in headers.Select(header => header.Split(": ", 2)))
        {
            request.Headers.TryAddWithoutValidation(header[0], header[1]);
        }

        if (request.Headers.Accept.Count == 0)
        {
            request.Headers.Accept.ParseAdd(Http.JsonResults);
        }

        using var response = await Client.SendAsync(request);
        var evaluated = response.Headers.TryGetValues("Portolan-Evaluated", out var values)
            ? values.Single()
            : "";
        var mediaType = response.Content.Headers.ContentType?.MediaType ?? "";
        return new QueryReply(
            (int)response.StatusCode,
            evaluated,
            mediaType,
            await response.Content.ReadAsStringAsync()
        );
    }
}
