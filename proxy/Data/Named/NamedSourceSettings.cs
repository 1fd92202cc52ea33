using Portolan.Graphs;
using Portolan.Proxy.Settings;

namespace Portolan.Proxy.Data.Named;

/// <summary>The sources beside the main one.</summary>
internal sealed class NamedSourceSettings : ISettings
{
    public const string SourceFlag = "source";
    public const string SettingFlag = "source-setting";

    [Setting(SourceFlag, "A further endpoint or RDF file that requests may name, as NAME=URL or NAME=PATH.")]
    public IReadOnlyList<string> Locations { get; set; } = [];

    [Setting(SettingFlag, "A setting of one --source, as NAME.SETTING=VALUE, such as wd.crawl-rate=2.")]
    public IReadOnlyList<string> Assignments { get; set; } = [];

    /// <summary>Each source's whole settings, by its name.</summary>
    public IReadOnlyDictionary<string, ProxySettings> Loaded { get; set; } =
        new Dictionary<string, ProxySettings>();
}
