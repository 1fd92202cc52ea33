using System.Collections;
using Portolan.Exploration.Facets;
using Portolan.Exploration.Operations;
using Portolan.Graphs;
using Portolan.Proxy.Data;
using Portolan.Proxy.Data.Named;
using Portolan.Proxy.Server.Hosting;
using Portolan.Sources.Files;

namespace Portolan.Proxy.Settings;

/// <summary>Reads each setting from the first place that has it: the flags, the environment, the configuration file.</summary>
internal static class SettingsLoader
{
    /// <summary>The flag that names the configuration file.</summary>
    public const string ConfigFlag = "config";

    private const string SamplePrefix = "ex=https://portolan.example/sample/";

    /// <param name="knownFaults">What was wrong with the command line, to be listed with the rest.</param>
    /// <exception cref="SettingsException">A setting is wrong.</exception>
    public static ProxySettings Load(
        IReadOnlyDictionary<string, IReadOnlyList<string>> flags,
        IDictionary environment,
        IEnumerable<string> knownFaults
    )
    {
        List<string> faults = [.. knownFaults];
        List<SettingSource> places =
        [
            SettingSource.Flags(flags),
            SettingSource.Environment(environment, Setting.VariableOf),
        ];
        var path = places
            .Select(place => place.Values(ConfigFlag)?[^1])
            .FirstOrDefault(given => given is not null);
        var file = ConfigurationFile.Read(path, faults);
        places.Add(SettingSource.File(file.Settings, file.Name));

        var instances = Discovery
            .Implementations<ISettings>()
            .ToDictionary(type => type, Discovery.Create<ISettings>);
        var reader = new SettingsReader(places, faults);
        reader.Assign(Setting.All, instances);
        var settings = new ProxySettings(instances, file.Root);
        if (settings.Get<SourceSettings>().IsSample)
        {
            DescribeSample(settings);
        }

        // A setting may use a prefix that only the data declares.
        if (FaultsOf(settings).Any())
        {
            AddOpeningPrefixes(settings, faults);
        }

        faults.AddRange(FaultsOf(settings));
        var named = settings.Get<NamedSourceSettings>();
        var declarations = new SourceDeclarations(named, environment, file, faults);
        named.Loaded = new NamedSourceLoader(settings, reader.Accepted, faults).Load(declarations);
        if (faults.Count > 0)
        {
            throw new SettingsException(faults);
        }

        return settings;
    }

    private static IEnumerable<string> FaultsOf(ProxySettings settings) =>
        settings.Instances.Values.SelectMany(instance => instance.Validate());

    private static void DescribeSample(ProxySettings settings)
    {
        var exploration = settings.Get<ExplorationSettings>();
        exploration.ExtraPrefixes = [SamplePrefix, .. exploration.ExtraPrefixes];
        settings.Get<FacetSettings>().Part ??= "^ex:partOf";
    }

    private static void AddOpeningPrefixes(ProxySettings settings, List<string> faults)
    {
        var source = settings.Get<SourceSettings>();
        if (source.Validate().Any())
        {
            return;
        }

        var report = new LoadReport(mostListed: 0);
        try
        {
            new FileLoader(source.ReadOptions(report)).ReadOpenings(source.Files);
        }
        catch (Exception failure) when (failure is PortolanException || SettingsReader.IsUnreadable(failure))
        {
            faults.Add(failure.Message);
        }

        FilePrefixes.AddTo(settings.Get<ExplorationSettings>(), report.Prefixes, terms: null);
    }
}
