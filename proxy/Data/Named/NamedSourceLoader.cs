using Portolan.Exploration.Functions;
using Portolan.Graphs;
using Portolan.Proxy.Routes.Evaluation;
using Portolan.Proxy.Routes.Gateway;
using Portolan.Proxy.Server.Access;
using Portolan.Proxy.Server.Hosting;
using Portolan.Proxy.Settings;
using Portolan.Proxy.Transport;
using Portolan.Sources.Caching;
using Portolan.Sources.Catalog;
using Portolan.Sources.Closures;
using Portolan.Sources.Endpoints;
using Portolan.Sources.LinkedData;
using Portolan.Sources.Mirrors;
using Portolan.Sources.Redis;

namespace Portolan.Proxy.Data.Named;

/// <summary>Makes each named source's settings: its own for the classes that describe a source, and the proxy's for the rest.</summary>
/// <param name="mainTexts">What the operator set for the main source.</param>
internal sealed class NamedSourceLoader(
    ProxySettings main,
    IReadOnlyDictionary<string, IReadOnlyList<string>> mainTexts,
    List<string> faults
)
{
    private static readonly Type[] OwnClasses =
    [
        typeof(CacheSettings),
        typeof(CatalogSettings),
        typeof(ClosureSettings),
        typeof(CrawlSettings),
        typeof(CredentialSettings),
        typeof(EvaluationSettings),
        typeof(GatewaySettings),
        typeof(LinkedDataSettings),
        typeof(MirrorSettings),
        typeof(QuerySettings),
        typeof(SourceSettings),
        typeof(UpstreamSettings),
    ];

    // Beside these, only numbers are inherited. So no credential, URL or header can pass to another source.
    private static readonly string[] Inherited =
    [
        "catalog",
        "evaluate",
        "jsonld-context",
        "skip-bad-lines",
        "user-agent",
    ];

    private static readonly Setting[] OwnSettings = [.. Setting.All.Where(IsOwn)];

    public Dictionary<string, ProxySettings> Load(SourceDeclarations declarations) =>
        declarations.Names.ToDictionary(name => name, name => Load(name, declarations));

    private static bool IsOwn(Setting setting) =>
        setting.Name switch
        {
            "allow-updates" => true,
            "forward" => false,
            _ => OwnClasses.Contains(setting.Owner),
        };

    private ProxySettings Load(string name, SourceDeclarations declarations)
    {
        var instances = new Dictionary<Type, ISettings>(main.Instances)
        {
            [typeof(AccessSettings)] = new AccessSettings(),
            [typeof(RedisSettings)] = RedisOf(name),
        };
        foreach (var type in OwnClasses)
        {
            instances[type] = Discovery.Create<ISettings>(type);
        }

        var inherited = new SettingSource(InheritedTexts, key => $"--{key}");
        new SettingsReader([.. declarations.PlacesOf(name), inherited], faults).Assign(
            OwnSettings,
            instances
        );
        var settings = main with { Instances = instances };
        settings.Get<SourceSettings>().Name = name;
        settings.Get<CacheSettings>().Directory ??= Path.Combine(
            main.Get<CacheSettings>().Folder,
            "sources",
            name
        );
        faults.AddRange(
            FaultsOf(settings, declarations.KeysOf(name)).Select(fault => $"Source \"{name}\": {fault}")
        );
        return settings;
    }

    private static IEnumerable<string> FaultsOf(ProxySettings settings, IEnumerable<string> keys)
    {
        foreach (var key in keys.Except(OwnSettings.SelectMany(setting => setting.Keys)))
        {
            yield return $"{TermSyntax.Quote(key)} is not a setting of a source. Keys are spelled as the flags are.";
        }

        if (settings.Get<SourceSettings>().IsSample)
        {
            yield return "It has settings, but no endpoint or file. Give it one with --source NAME=URL.";
        }

        foreach (var fault in OwnClasses.SelectMany(type => settings.Instances[type].Validate()))
        {
            yield return fault;
        }
    }

    private IReadOnlyList<string>? InheritedTexts(string key)
    {
        // To read all of one's own store is one thing, and to copy a public endpoint another.
        if (key == "catalog" && main.Get<CatalogSettings>().Mode == CatalogMode.Full)
        {
            return null;
        }

        var isInherited =
            Inherited.Contains(key)
            || Array.Exists(OwnSettings, setting => setting.Name == key && setting.IsNumber);
        return isInherited ? mainTexts.GetValueOrDefault(key) : null;
    }

    private RedisSettings RedisOf(string name)
    {
        var shared = main.Get<RedisSettings>();
        return new RedisSettings
        {
            Address = shared.Address,
            Password = shared.Password,
            Prefix = $"{shared.Prefix}:source:{name}",
            Timeout = shared.Timeout,
            Replicas = shared.Replicas,
        };
    }
}
