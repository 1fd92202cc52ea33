using System.Collections;
using System.Globalization;

namespace Portolan.Proxy.Settings;

/// <summary>One place that settings come from.</summary>
/// <param name="Values">The texts under a setting's name, or null if it is not set here.</param>
/// <param name="Spell">What this place calls a setting, for a message that points at it.</param>
internal sealed record SettingSource(Func<string, IReadOnlyList<string>?> Values, Func<string, string> Spell)
{
    public static SettingSource Flags(IReadOnlyDictionary<string, IReadOnlyList<string>> flags) =>
        new(flags.GetValueOrDefault, name => $"--{name}");

    /// <summary>A list is one value a line, or the variables <c>NAME__0</c>, <c>NAME__1</c> and so on.</summary>
    /// <param name="variableOf">The name of a setting's variable.</param>
    public static SettingSource Environment(IDictionary variables, Func<string, string> variableOf) =>
        new(name => ReadVariable(variables, name, variableOf(name)), variableOf);

    public static SettingSource File(IConfigurationSection section, string fileName) =>
        new(name => ReadEntry(section.GetSection(name)), name => $"\"{name}\" in {fileName}");

    public static string[] Lines(string text) =>
        text.Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);

    private static List<string>? ReadEntry(IConfigurationSection entry)
    {
        if (entry.Value is { Length: > 0 } text)
        {
            return [text];
        }

        var items = entry.GetChildren().Select(item => item.Value ?? "").ToList();
        return items.Count > 0 ? items : null;
    }

    private static IReadOnlyList<string>? ReadVariable(IDictionary variables, string name, string variable)
    {
        var value = variables[variable];
        if (name == "urls")
        {
            value ??= variables["ASPNETCORE_URLS"];
        }

        if (value is string { Length: > 0 } text)
        {
            var repeats = Setting.All.Any(setting => setting.Name == name && setting.Repeats);
            return repeats ? Lines(text) : [text];
        }

        var numbered = new List<string>();
        while (variables[Numbered(variable, numbered.Count)] is string next)
        {
            numbered.Add(next);
        }

        return numbered.Count > 0 ? numbered : null;
    }

    private static string Numbered(string variable, int number) =>
        string.Create(CultureInfo.InvariantCulture, $"{variable}__{number}");
}
