using Portolan.Graphs;

namespace Portolan.Proxy.Data.Named;

/// <summary>On a verb, <c>--source</c> is both the setting NAME=URL and the parameter that names a source.</summary>
internal static class VerbSources
{
    public static bool IsLocation(string value) => value.Contains('=', StringComparison.Ordinal);

    /// <summary>
    /// The parameters without the locations. If that leaves no name, the verb reads every source that its command line adds,
    /// and the main one unless that is the sample.
    /// </summary>
    public static List<KeyValuePair<string, string>> Choose(
        List<KeyValuePair<string, string>> given,
        SourceSettings main
    )
    {
        const string Name = NamedSourceSettings.SourceFlag;
        var locations = given.FindAll(pair => pair.Key == Name && IsLocation(pair.Value));
        var others = given.FindAll(pair => !locations.Contains(pair));
        if (locations.Count == 0 || others.Exists(pair => pair.Key == Name))
        {
            return others;
        }

        var added = locations.Select(pair => pair.Value.Split('=')[0]).Distinct();
        var names = main.IsSample ? added : added.Prepend(NamedSource.DefaultName);
        return [.. others, .. names.Select(name => KeyValuePair.Create(Name, name))];
    }
}
