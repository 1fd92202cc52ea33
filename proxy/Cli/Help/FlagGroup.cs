using System.CommandLine;
using Portolan.Exploration.Operations;
using Portolan.Proxy.Settings;

namespace Portolan.Proxy.Cli.Help;

/// <summary>A heading of the help, with the flags under it.</summary>
internal sealed record FlagGroup(string Title, IReadOnlyList<Option> Flags)
{
    private const string Own = "Options";
    private const string Common = "Options of every operation";
    private const string Data = "Data";
    private const string Other = "Operations and their limits";

    // In the order of the help. Each names settings classes, without the word Settings.
    private static readonly (string Title, string[] Classes)[] Topics =
    [
        (Own, []),
        (Common, []),
        (Data, ["Source", "NamedSource"]),
        ("Listening", ["Host"]),
        ("Clients' keys, tokens and rates", ["Access"]),
        ("The endpoint's credentials and budget", ["Credential", "Upstream"]),
        ("SPARQL queries", ["Gateway", "Evaluation", "Query", "Closure", "Mirror"]),
        ("Caches and replicas", ["Cache", "Redis"]),
        ("The catalogue", ["Catalog"]),
        ("Generated queries and Linked Data", ["Crawl", "LinkedData"]),
        (Other, []),
        ("Agents (MCP)", ["Mcp"]),
        ("Load shedding", ["Overload"]),
        ("Logs, metrics and probes", ["Observability"]),
    ];

    public static IEnumerable<FlagGroup> Of(Command command)
    {
        var byTitle = command
            .Options.Where(option => !option.Hidden)
            .ToLookup(option => TitleOf(option.Name[2..], command));
        return Topics
            .Where(topic => byTitle.Contains(topic.Title))
            .Select(topic => new FlagGroup(topic.Title, [.. byTitle[topic.Title]]));
    }

    /// <summary>All settings under their headings, in the order of the help.</summary>
    public static IEnumerable<IGrouping<string, Setting>> OfSettings() =>
        Setting
            .All.GroupBy(TitleOf)
            .OrderBy(group => Array.FindIndex(Topics, topic => topic.Title == group.Key));

    private static string TitleOf(string flag, Command command)
    {
        if (command is OperationCommand && CommonParameters.All.Any(parameter => parameter.Name == flag))
        {
            return Common;
        }

        if (flag == SettingsLoader.ConfigFlag)
        {
            return Data;
        }

        if (
            Setting.All.FirstOrDefault(setting => setting.Name == flag || setting.FileName == flag)
            is not { } found
        )
        {
            return Own;
        }

        return TitleOf(found);
    }

    private static string TitleOf(Setting setting)
    {
        var owner = setting.Owner.Name.Replace("Settings", "", StringComparison.Ordinal);
        return Array.Find(Topics, topic => topic.Classes.Contains(owner)).Title ?? Other;
    }
}
