using System.Text.Json;
using Portolan.Graphs;
using Portolan.Testing;
using Solution = System.Collections.Generic.Dictionary<string, Portolan.Graphs.Term>;

namespace Portolan.Conformance.Queries;

internal enum Verdict
{
    Right,
    Wrong,
    Refused,
}

internal sealed record Outcome(QueryTest Test, Verdict Verdict, string Detail = "");

/// <summary>Runs tests against a SPARQL URL, as any client would.</summary>
internal sealed class QueryTester(TestData data, string url)
{
    private static readonly HttpClient Client = new() { Timeout = TimeSpan.FromMinutes(2) };

    public async Task<Outcome> RunAsync(QueryTest test)
    {
        var expected = ExpectedOf(test, out var isGraph);
        using var request = new HttpRequestMessage(HttpMethod.Post, url)
        {
            Content = Http.Form(data.RequestOf(test)),
        };
        var (mediaType, read) = FormatOf(test, isGraph);
        request.Headers.Accept.ParseAdd(mediaType);
        try
        {
            using var response = await Client.SendAsync(request);
            var body = await response.Content.ReadAsStringAsync();
            if (!response.IsSuccessStatusCode)
            {
                return new Outcome(test, Verdict.Refused, $"{(int)response.StatusCode} {body}");
            }

            var actual = read(body);
            return ResultComparison.Agree(expected, actual, File.ReadAllText(test.Query))
                ? new Outcome(test, Verdict.Right)
                : new Outcome(test, Verdict.Wrong, Difference(expected, actual));
        }
        catch (Exception failure)
            when (failure is HttpRequestException or JsonException or PortolanException or ArgumentException)
        {
            return new Outcome(test, Verdict.Wrong, failure.Message);
        }
    }

    private static (string MediaType, Func<string, List<Solution>> Read) FormatOf(
        QueryTest test,
        bool isGraph
    ) =>
        Path.GetExtension(test.Expected) switch
        {
            ".csv" => ("text/csv", ResultTable.FromCsv),
            _ when isGraph => ("text/turtle", body => ResultTable.FromGraph(RdfReader.Parse(body))),
            _ => (Http.JsonResults, ResultTable.FromJson),
        };

    private static string Difference(List<Solution> expected, List<Solution> actual)
    {
        var wanted = expected.ConvertAll(ResultComparison.Show);
        var given = actual.ConvertAll(ResultComparison.Show);
        return $"{given.Count} rows for {wanted.Count}. Lacks: {string.Join("; ", wanted.Except(given))}. "
            + $"Has instead: {string.Join("; ", given.Except(wanted))}";
    }

    private List<Solution> ExpectedOf(QueryTest test, out bool isGraph)
    {
        isGraph = false;
        return Path.GetExtension(test.Expected) switch
        {
            ".srx" => ResultTable.FromXml(File.ReadAllText(test.Expected)),
            ".srj" => ResultTable.FromJson(File.ReadAllText(test.Expected)),
            ".csv" => ResultTable.FromCsv(File.ReadAllText(test.Expected)),
            ".tsv" => ResultTable.FromTsv(File.ReadAllText(test.Expected)),
            _ => ResultTable.FromRdf(data.Read(test.Expected), out isGraph),
        };
    }
}
