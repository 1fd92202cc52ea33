using System.Collections;
using Portolan.Exploration.Facets;
using Portolan.Exploration.Operations;
using Portolan.Graphs;
using Portolan.Proxy.Hosting;
using Portolan.Proxy.Sources;
using Portolan.Sources.Files;

namespace Portolan.Proxy.Settings;

/// <summary>Reads each setting from the first place that has it: the flags, the environment, the configuration file.</summary>
internal sealed class SettingsLoader
{
    /// <summary>The flag that names the configuration file.</summary>
    public const string ConfigFlag = "config";

    private const string DefaultFile = "appsettings.json";
    private const string Section = "Portolan";
    private const string SamplePrefix = "ex=https://portolan.example/sample/";

    private readonly List<string> _faults;

    private SettingsLoader(IEnumerable<string> faults) => _faults = [.. faults];

    /// <param name="knownFaults">What was wrong with the command line, to be listed with the rest.</param>
    /// <exception cref="SettingsException">A setting is wrong.</exception>
    public static ProxySettings Load(
        IReadOnlyDictionary<string, IReadOnlyList<string>> flags,
        IDictionary environment,
        IEnumerable<string> knownFaults
    ) =>
        new SettingsLoader(knownFaults).Load([
            SettingSource.Flags(flags),
            SettingSource.Environment(environment),
        ]);

    private ProxySettings Load(List<SettingSource> sources)
    {
        var path = ConfigurationPath(sources);
        var file = ReadConfiguration(path);
        sources.Add(SettingSource.File(file.GetSection(Section), path ?? DefaultFile));

        var instances = Discovery
            .Implementations<ISettings>()
            .ToDictionary(type => type, Discovery.Create<ISettings>);
        foreach (var setting in Setting.All)
        {
            if (Find(setting, sources) is not var (origin, texts))
            {
                continue;
            }

            if (setting.Assign(instances[setting.Owner], texts) is { } fault)
            {
                _faults.Add($"{origin}: {fault}");
            }
        }

        var settings = new ProxySettings(instances, file);
        if (settings.Get<SourceSettings>().IsSample)
        {
            var exploration = settings.Get<ExplorationSettings>();
            exploration.ExtraPrefixes = [SamplePrefix, .. exploration.ExtraPrefixes];
            settings.Get<FacetSettings>().Part ??= "^ex:partOf";
        }

        // A setting may use a prefix that only the data declares.
        if (FaultsOf(settings).Any())
        {
            AddOpeningPrefixes(settings);
        }

        _faults.AddRange(FaultsOf(settings));
        return _faults.Count == 0 ? settings : throw new SettingsException(_faults);
    }

    private static string? ConfigurationPath(List<SettingSource> sources)
    {
        var given = sources
            .Select(source => source.Values(ConfigFlag)?[^1])
            .FirstOrDefault(path => path is not null);
        string[] usual = [DefaultFile, Path.Combine(AppContext.BaseDirectory, DefaultFile)];
        return given ?? Array.Find(usual, File.Exists);
    }

    private static IEnumerable<string> FaultsOf(ProxySettings settings) =>
        settings.Instances.Values.SelectMany(instance => instance.Validate());

    private void AddOpeningPrefixes(ProxySettings settings)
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
        catch (Exception failure) when (failure is PortolanException || IsUnreadable(failure))
        {
            _faults.Add(failure.Message);
        }

        FilePrefixes.AddTo(settings.Get<ExplorationSettings>(), report.Prefixes, terms: null);
    }

    private IConfigurationRoot ReadConfiguration(string? path)
    {
        try
        {
            using var json = path is null ? new MemoryStream("{}"u8.ToArray()) : (Stream)File.OpenRead(path);
            var file = new ConfigurationBuilder().AddJsonStream(json).Build();
            var known = Setting.All.SelectMany(setting =>
                setting.Secret ? [setting.Name, setting.FileName] : new[] { setting.Name }
            );
            _faults.AddRange(
                file.GetSection(Section)
                    .GetChildren()
                    .Select(entry => entry.Key)
                    .Except(known, StringComparer.OrdinalIgnoreCase)
                    .Select(key =>
                        $"{TermSyntax.Quote(key)} in {path} is not a setting. Keys are spelled as the flags are."
                    )
            );
            return file;
        }
        catch (Exception failure)
            when (IsUnreadable(failure) || failure is System.Text.Json.JsonException or FormatException)
        {
            _faults.Add($"{path} cannot be read: {failure.Message}");
            return new ConfigurationBuilder().Build();
        }
    }

    private (string Origin, IReadOnlyList<string> Texts)? Find(Setting setting, List<SettingSource> sources)
    {
        foreach (var source in sources)
        {
            if (source.Values(setting.Name) is { } texts)
            {
                return (source.Spell(setting.Name), texts);
            }

            if (setting.Secret && source.Values(setting.FileName) is { } paths)
            {
                var origin = source.Spell(setting.FileName);
                var secrets = paths.SelectMany(path => ReadSecret(setting, path, origin)).ToList();
                return secrets.Count > 0 ? (origin, secrets) : null;
            }
        }

        return null;
    }

    private string[] ReadSecret(Setting setting, string path, string origin)
    {
        try
        {
            var text = File.ReadAllText(path).TrimEnd('\r', '\n');
            if (!string.IsNullOrWhiteSpace(text))
            {
                return setting.Repeats ? SettingSource.Lines(text) : [text];
            }

            // An empty file of keys must not leave the proxy open.
            _faults.Add($"{origin}: the file is empty.");
        }
        catch (Exception failure) when (IsUnreadable(failure))
        {
            // The path is left out, as it may be the secret itself, given under the wrong name.
            _faults.Add($"{origin}: the file cannot be read.");
        }

        return [];
    }

    private static bool IsUnreadable(Exception failure) =>
        failure is IOException or UnauthorizedAccessException or ArgumentException;
}
