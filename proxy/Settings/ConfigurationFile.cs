using System.Text.Json;
using Portolan.Graphs;

namespace Portolan.Proxy.Settings;

/// <summary>The JSON file of settings. Without one, it is empty.</summary>
internal sealed record ConfigurationFile(string Name, IConfiguration Root)
{
    private const string DefaultName = "appsettings.json";
    private const string SourcesKey = "sources";

    /// <summary>Portolan's settings. The other sections, such as Kestrel and Logging, are ASP.NET's.</summary>
    public IConfigurationSection Settings => Root.GetSection("Portolan");

    /// <summary>A section of settings for each named source.</summary>
    public IConfigurationSection Sources => Settings.GetSection(SourcesKey);

    /// <param name="given">The path that the operator gave, if any.</param>
    public static ConfigurationFile Read(string? given, List<string> faults)
    {
        var empty = new ConfigurationFile(
            DefaultName,
            new ConfigurationBuilder().AddInMemoryCollection().Build()
        );
        string[] usual = [DefaultName, Path.Combine(AppContext.BaseDirectory, DefaultName)];
        if ((given ?? Array.Find(usual, File.Exists)) is not { } path)
        {
            return empty;
        }

        try
        {
            using var json = File.OpenRead(path);
            var file = new ConfigurationFile(path, new ConfigurationBuilder().AddJsonStream(json).Build());
            faults.AddRange(file.UnknownKeys());
            return file;
        }
        catch (Exception failure)
            when (SettingsReader.IsUnreadable(failure) || failure is JsonException or FormatException)
        {
            faults.Add($"{path} cannot be read: {failure.Message}");
            return empty;
        }
    }

    private IEnumerable<string> UnknownKeys() =>
        Settings
            .GetChildren()
            .Select(entry => entry.Key)
            .Except(
                Setting.All.SelectMany(setting => setting.Keys).Append(SourcesKey),
                StringComparer.OrdinalIgnoreCase
            )
            .Select(key =>
                $"{TermSyntax.Quote(key)} in {Name} is not a setting. Keys are spelled as the flags are."
            );
}
