using Portolan.Proxy.Cli.Help;
using Portolan.Proxy.Settings;
using Portolan.Testing;

namespace Portolan.EngineTests.Contract;

/// <summary>The tables of the page on configuration are made from the settings' declarations.</summary>
public sealed class SettingsPageTests
{
    [Fact]
    public void Every_setting_is_listed_with_its_meaning_and_default()
    {
        var path = Repository.PathOf("docs/configuration.md");
        var page = File.ReadAllText(path);
        var introduction = page[..page.IndexOf("\n## ", StringComparison.Ordinal)];
        var expected = introduction + string.Concat(FlagGroup.OfSettings().Select(Section));
        if (Environment.GetEnvironmentVariable("UPDATE_SNAPSHOTS") == "1")
        {
            File.WriteAllText(path, expected);
        }

        Assert.Equal(expected, File.ReadAllText(path));
    }

    private static string Section(IGrouping<string, Setting> group) =>
        $"\n## {group.Key}\n\n| Flag | Meaning | Default |\n|---|---|---|\n{string.Concat(group.Select(Row))}";

    private static string Row(Setting setting)
    {
        var flag = setting.Secret ? setting.FileName : setting.Name;
        var repeats = setting.Repeats ? " Repeats." : "";
        var secret = setting.Secret ? $" From this file, or {Setting.VariableOf(setting.Name)}." : "";
        var value =
            setting.IsSwitch || setting.Default.Count == 0 ? "" : $"`{string.Join(", ", setting.Default)}`";
        return $"| `--{flag}` | {setting.Description.Replace("|", "\\|", StringComparison.Ordinal)}{repeats}{secret} | {value} |\n";
    }
}
