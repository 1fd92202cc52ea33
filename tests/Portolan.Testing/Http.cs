namespace Portolan.Testing;

public static class Http
{
    public const string JsonResults = "application/sparql-results+json";

    public static FormUrlEncodedContent Form(IEnumerable<(string Name, string Value)> fields) =>
        new(fields.Select(field => KeyValuePair.Create(field.Name, field.Value)));

    /// <summary>The body of a response that must be a success. That of a failure goes into the exception.</summary>
    public static async Task<string> TextAsync(HttpResponseMessage response)
    {
        using (response)
        {
            var text = await response.Content.ReadAsStringAsync();
            return response.IsSuccessStatusCode
                ? text
                : throw new HttpRequestException(
                    $"{response.RequestMessage?.RequestUri} answered {(int)response.StatusCode}: {text}",
                    null,
                    response.StatusCode
                );
        }
    }
}
