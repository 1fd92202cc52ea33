using System.Collections;
using Portolan.Graphs;
using Portolan.Proxy.Settings;

namespace Portolan.Proxy.Data.Named;

/// <summary>Finds the names of the sources, and for each the places that hold its settings.</summary>
internal sealed class SourceDeclarations
{
    private const string VariablePrefix = "PORTOLAN_SOURCES__";
    private const string VariableSeparator = "__";

    private readonly IDictionary _environment;
    private readonly ConfigurationFile _file;
    private readonly List<string> _faults;
    private readonly List<Assignment> _locations;
    private readonly List<Assignment> _assignments;

    public SourceDeclarations(
        NamedSourceSettings settings,
        IDictionary environment,
        ConfigurationFile file,
        List<string> faults
    )
    {
        _environment = environment;
        _file = file;
        _faults = faults;
        _locations = [.. settings.Locations.Select(ReadLocation).OfType<Assignment>()];
        _assignments = [.. settings.Assignments.Select(ReadAssignment).OfType<Assignment>()];
        Names = FindNames();
    }

    public IReadOnlyList<string> Names { get; }

    /// <summary>Where the source's settings are, in the order in which they count.</summary>
    public IEnumerable<SettingSource> PlacesOf(string name) =>
        [
            new(
                key => ValuesOf(_assignments, name, key),
                key => $"--{NamedSourceSettings.SettingFlag} {name}.{key}"
            ),
            new(key => ValuesOf(_locations, name, key), _ => $"--{NamedSourceSettings.SourceFlag} {name}"),
            SettingSource.Environment(_environment, key => VariableOf(name, key)),
            SettingSource.File(_file.Sources.GetSection(name), $"the source {name} of {_file.Name}"),
        ];

    /// <summary>The keys that the flags and the file give the source.</summary>
    public IEnumerable<string> KeysOf(string name) =>
        _assignments
            .Where(assignment => assignment.Source == name)
            .Select(assignment => assignment.Key)
            .Concat(
                _file.Sources.GetSection(name).GetChildren().Select(entry => entry.Key.ToLowerInvariant())
            );

    private static string VariableOf(string name, string key) =>
        $"{VariablePrefix}{Setting.AsVariable(name)}{VariableSeparator}{Setting.AsVariable(key)}";

    private static List<string>? ValuesOf(List<Assignment> assignments, string name, string key)
    {
        var values = assignments
            .Where(given => given.Source == name && given.Key == key)
            .Select(given => given.Value)
            .ToList();
        return values.Count > 0 ? values : null;
    }

    // A URL can hold a password, so a fault names its place and not its text.
    private Assignment? ReadLocation(string text, int index)
    {
        if (text.Split('=', 2) is not [var name, { Length: > 0 } location] || !NamedSource.IsName(name))
        {
            _faults.Add(
                $"--source: value {index + 1} is not NAME=URL or NAME=PATH. A name is a letter, then letters, digits, - and _."
            );
            return null;
        }

        if (!location.Contains("://", StringComparison.Ordinal))
        {
            return new Assignment(name, "data", location);
        }

        if (Uri.TryCreate(location, UriKind.Absolute, out var url) && url.IsFile)
        {
            return new Assignment(name, "data", url.LocalPath);
        }

        return new Assignment(name, "upstream", location);
    }

    private Assignment? ReadAssignment(string text, int index)
    {
        if (
            text.Split('=', 2) is not [var target, var value]
            || target.Split('.', 2) is not [var name, var key]
            || !NamedSource.IsName(name)
        )
        {
            _faults.Add($"--source-setting: value {index + 1} is not NAME.SETTING=VALUE.");
            return null;
        }

        if (Setting.All.Any(setting => setting.Name == key && setting.Secret))
        {
            _faults.Add(
                $"--source-setting {name}.{key} would show a secret in the list of processes. Use {name}.{key}-file or {VariableOf(name, key)}."
            );
            return null;
        }

        return new Assignment(name, key, value);
    }

    private List<string> FindNames()
    {
        var spelled = _locations
            .Concat(_assignments)
            .Select(assignment => assignment.Source)
            .Concat(_file.Sources.GetChildren().Select(section => section.Key))
            .Distinct()
            .ToList();
        var onlyInEnvironment = NamesInEnvironment()
            .ExceptBy(spelled.Select(Setting.AsVariable), Setting.AsVariable);
        var names = spelled.Concat(onlyInEnvironment).Where(CheckName).ToList();
        foreach (var alike in names.GroupBy(Setting.AsVariable).Where(group => group.Count() > 1))
        {
            _faults.Add(
                $"The sources {string.Join(" and ", alike)} would share their environment variables. Rename one."
            );
        }

        return names;
    }

    private IEnumerable<string> NamesInEnvironment() =>
        _environment
            .Keys.OfType<string>()
            .Where(variable => variable.StartsWith(VariablePrefix, StringComparison.Ordinal))
            .Select(variable =>
                variable[VariablePrefix.Length..].Split(VariableSeparator)[0].ToLowerInvariant()
            )
            .Order(StringComparer.Ordinal);

    private bool CheckName(string name)
    {
        if (name.Equals(NamedSource.DefaultName, StringComparison.OrdinalIgnoreCase))
        {
            _faults.Add("The name default is the main source's. Set that one up with --upstream or --data.");
            return false;
        }

        if (!NamedSource.IsName(name))
        {
            _faults.Add(
                $"{TermSyntax.Quote(name)} cannot name a source. A name is a letter, then letters, digits, - and _."
            );
            return false;
        }

        return true;
    }

    private sealed record Assignment(string Source, string Key, string Value);
}
