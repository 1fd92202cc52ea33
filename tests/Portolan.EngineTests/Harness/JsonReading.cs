using System.Text.Json;

namespace Portolan.EngineTests.Harness;

internal static class JsonReading
{
    public static string Text(this JsonElement json, string name) => json.GetProperty(name).GetString()!;

    public static int Number(this JsonElement json, string name) => json.GetProperty(name).GetInt32();

    public static bool Flag(this JsonElement json, string name) =>
        json.TryGetProperty(name, out var flag) && flag.GetBoolean();

    public static JsonElement[] Items(this JsonElement json, string name) =>
        [.. json.GetProperty(name).EnumerateArray()];

    /// <summary>One member of each object in an array, or with no member the array's own strings.</summary>
    public static string[] Texts(this JsonElement json, string name, string? member = null) =>
        Array.ConvertAll(json.Items(name), item => member is null ? item.GetString()! : item.Text(member));

    /// <summary>SPARQL results as a line for each row, with its values in the order of the variables' names.</summary>
    public static string[] Rows(this JsonElement results) =>
        results.TryGetProperty("boolean", out var truth)
            ? [$"{truth}"]
            :
            [
                .. results
                    .GetProperty("results")
                    .Items("bindings")
                    .Select(row =>
                        string.Join(
                            ' ',
                            row.EnumerateObject()
                                .OrderBy(cell => cell.Name, StringComparer.Ordinal)
                                .Select(cell => $"{cell.Name}={cell.Value.Text("value")}")
                        )
                    ),
            ];

    public static string Header(this HttpResponseMessage response, string name) =>
        response.Headers.TryGetValues(name, out var values) ? string.Join(", ", values) : "";
}
