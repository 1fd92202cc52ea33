using Portolan.Graphs;

namespace Portolan.Proxy.Settings;

/// <summary>Reads each setting from the first of some places that has it.</summary>
/// <param name="faults">Gets a sentence for each value that cannot be read.</param>
internal sealed class SettingsReader(IReadOnlyList<SettingSource> places, List<string> faults)
{
    private readonly Dictionary<string, IReadOnlyList<string>> _accepted = [];

    /// <summary>The texts that were found and are valid, by the names of their settings.</summary>
    public IReadOnlyDictionary<string, IReadOnlyList<string>> Accepted => _accepted;

    public static bool IsUnreadable(Exception failure) =>
        failure is IOException or UnauthorizedAccessException or ArgumentException;

    /// <summary>Gives each of the settings its value, in the instance of its class.</summary>
    public void Assign(IEnumerable<Setting> settings, IReadOnlyDictionary<Type, ISettings> instances)
    {
        foreach (var setting in settings)
        {
            if (Find(setting) is not var (origin, texts))
            {
                continue;
            }

            if (setting.Assign(instances[setting.Owner], texts) is { } fault)
            {
                faults.Add($"{origin}: {fault}");
                continue;
            }

            _accepted[setting.Name] = texts;
        }
    }

    private (string Origin, IReadOnlyList<string> Texts)? Find(Setting setting)
    {
        foreach (var place in places)
        {
            if (place.Values(setting.Name) is { } texts)
            {
                return (place.Spell(setting.Name), texts);
            }

            if (setting.Secret && place.Values(setting.FileName) is { } paths)
            {
                var origin = place.Spell(setting.FileName);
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
            faults.Add($"{origin}: the file is empty.");
        }
        catch (Exception failure) when (IsUnreadable(failure))
        {
            // The path is left out, as it may be the secret itself, given under the wrong name.
            faults.Add($"{origin}: the file cannot be read.");
        }

        return [];
    }
}
