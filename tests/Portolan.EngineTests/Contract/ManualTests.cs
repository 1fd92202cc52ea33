using System.Text.RegularExpressions;
using Portolan.Testing;

namespace Portolan.EngineTests.Contract;

public sealed partial class ManualTests
{
    private static readonly string[] Pages =
    [
        Repository.PathOf("README.md"),
        .. Directory.GetFiles(Repository.PathOf("docs"), "*.md"),
    ];

    public static TheoryData<string> Commands =>
        [.. Blocks("sh").SelectMany(block => block.Replace("\\\n", "").TrimEnd().Split('\n'))];

    public static TheoryData<string> Queries => [.. Blocks("sparql")];

    [Theory]
    [MemberData(nameof(Commands))]
    public async Task A_command_answers_from_the_sample(string command)
    {
        await using var proxy = await ProxyHost.StartAsync();
        var script = $$"""
            curl() { command curl --noproxy '*' --silent --fail-with-body "$@"; }
            portolan() { '{{ProxyProcess.Binary}}' "$@"; }
            {{command.Replace("http://127.0.0.1:8080", proxy.Url)}}
            """;

        Assert.Matches(
            "portolan.example/sample/|/trails/|</svg>",
            await Command.OutputAsync("bash", "-c", script)
        );
    }

    [Theory]
    [MemberData(nameof(Queries))]
    public async Task A_query_has_results_in_the_sample(string query)
    {
        await using var proxy = await ProxyHost.StartAsync();

        if (query.Contains("CONSTRUCT"))
        {
            Assert.Contains("Lisp", await proxy.GetTextAsync("/sparql", ("query", query)));
        }
        else
        {
            var answer = await proxy.GetJsonAsync("/sparql", ("query", query));
            var width = answer.GetProperty("head").GetProperty("vars").GetArrayLength();
            Assert.Contains(answer.GetProperty("results").GetProperty("bindings").EnumerateArray(), row =>
                row.GetPropertyCount() == width
            );
        }
    }

    private static IEnumerable<string> Blocks(string language) =>
        Pages
            .Order()
            .SelectMany(page => Fence().Matches(File.ReadAllText(page)))
            .Where(block => block.Groups[1].Value == language)
            .Select(block => block.Groups[2].Value);

    [GeneratedRegex(@"```(\w+)\n(.*?)```", RegexOptions.Singleline)]
    private static partial Regex Fence();
}
