namespace Portolan.Graphs;

/// <summary>
/// Declares a property as an operator's setting, once: the flag, the key of <c>appsettings.json</c>, the environment
/// variable and the line in the manual all come from here, and the default is the property's initial value.
/// </summary>
/// <remarks>
/// The property may be a string, bool, int, double or enum, nullable or not, or an <c>IReadOnlyList&lt;string&gt;</c>
/// for a flag that repeats. Times are in seconds and sizes in megabytes, unless the description says otherwise.
/// </remarks>
/// <param name="name">The flag without its dashes, such as <c>cache-ttl</c>.</param>
[AttributeUsage(AttributeTargets.Property)]
public sealed class SettingAttribute(string name, string description) : Attribute
{
    public string Name { get; } = name;

    public string Description { get; } = description;

    /// <summary>The least value of a number.</summary>
    public double Minimum { get; init; } = 1;

    /// <summary>Whether the value must stay out of logs, errors and the command line.</summary>
    public bool Secret { get; init; }
}

/// <summary>A class of <see cref="SettingAttribute"/> properties, with a constructor that takes nothing.</summary>
public interface ISettings
{
    /// <summary>Each fault that the declarations alone cannot show, as a sentence that names the flag.</summary>
    IEnumerable<string> Validate() => [];
}
