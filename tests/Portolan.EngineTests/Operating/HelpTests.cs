using Portolan.Proxy.Settings;
using Portolan.Testing;

namespace Portolan.EngineTests.Operating;

public sealed class HelpTests
{
    [Fact]
    public async Task The_help_names_every_verb_and_puts_every_setting_under_a_heading()
    {
        var help = await Command.OutputAsync(ProxyProcess.Binary, "--help");

        Assert.All(Setting.All, setting =>
            Assert.Contains($"--{(setting.Secret ? setting.FileName : setting.Name)}", help.Split(' ', '\n'))
        );
        Assert.Matches(@"\nData:\n.*--upstream --data", help);
        Assert.Matches(@"\nCaches and replicas:\n.*--cache-ttl", help);
        Assert.Contains("\n  map union  ", help);
        Assert.All(help.Split('\n'), line => Assert.InRange(line.Length, 0, 120));
    }

    [Fact]
    public async Task A_verb_has_help_although_its_flags_are_wrong()
    {
        var help = await Command.OutputAsync(ProxyProcess.Binary, "map", "--no-such-flag", "--help");

        Assert.Matches(@"(?s)\nOptions:\n  --seed TERM .*\nOptions of every operation:\n.*\nData:\n", help);
        Assert.Contains("pagerank", help);
    }

    [Fact]
    public async Task The_reference_describes_the_routes_that_are_no_operations_and_the_problem_document()
    {
        await using var proxy = await ProxyHost.StartAsync();

        var document = await proxy.GetJsonAsync("/openapi.json");

        var paths = document.GetProperty("paths").EnumerateObject().Select(path => path.Name).ToHashSet();
        var problem = document.GetProperty("components").GetProperty("schemas").GetProperty("Problem");
        Assert.Superset(new HashSet<string> { "/sparql/explain", "/catalog", "/sources", "/mcp" }, paths);
        Assert.Equal(
            "array",
            problem.GetProperty("properties").GetProperty("candidates").GetProperty("type").GetString()
        );
    }
}
