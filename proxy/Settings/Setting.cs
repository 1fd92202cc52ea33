using System.Globalization;
using System.Reflection;
using Portolan.Graphs;
using Portolan.Proxy.Server.Hosting;

namespace Portolan.Proxy.Settings;

/// <summary>One <see cref="SettingAttribute"/> property: its names, its default, and how its value is read from text.</summary>
internal sealed class Setting
{
    private readonly PropertyInfo _property;
    private readonly SettingAttribute _declaration;
    private readonly Type _type;

    private Setting(PropertyInfo property, SettingAttribute declaration)
    {
        _property = property;
        _declaration = declaration;
        _type = Nullable.GetUnderlyingType(property.PropertyType) ?? property.PropertyType;
    }

    public static IReadOnlyList<Setting> All { get; } =
    [
        .. from owner in Discovery.Implementations<ISettings>()
        from property in owner.GetProperties()
        from declaration in property.GetCustomAttributes<SettingAttribute>()
        select new Setting(property, declaration),
    ];

    public Type Owner => _property.ReflectedType!;

    public string Name => _declaration.Name;

    public string Description => _declaration.Description;

    public bool Secret => _declaration.Secret;

    /// <summary>The name under which a secret is given as the path of a file.</summary>
    public string FileName => $"{Name}-file";

    /// <summary>The names under which it may be given.</summary>
    public IReadOnlyList<string> Keys => Secret ? [Name, FileName] : [Name];

    public bool Repeats => _type == typeof(IReadOnlyList<string>);

    public bool IsSwitch => _type == typeof(bool);

    public bool IsNumber => _type == typeof(int) || _type == typeof(double);

    public IReadOnlyList<string> Choices =>
        _type.IsEnum ? [.. Enum.GetNames(_type).Select(name => name.ToLowerInvariant())] : [];

    /// <summary>The default as an operator would type it: no value, one, or several.</summary>
    public IReadOnlyList<string> Default =>
        _property.GetValue(Activator.CreateInstance(Owner)) switch
        {
            null or "" => [],
            IReadOnlyList<string> list => list,
            string text => [text],
            var value => [Convert.ToString(value, CultureInfo.InvariantCulture)!.ToLowerInvariant()],
        };

    private string Expectation =>
        Type.GetTypeCode(_type) switch
        {
            _ when _type.IsEnum => $"one of {string.Join(", ", Choices)}",
            TypeCode.Boolean => "true or false",
            TypeCode.Int32 => $"a whole number of at least {_declaration.Minimum}",
            _ => $"a number of at least {_declaration.Minimum}",
        };

    public static string VariableOf(string name) => $"PORTOLAN_{AsVariable(name)}";

    /// <summary>A name as the environment spells it.</summary>
    public static string AsVariable(string name) => name.Replace('-', '_').ToUpperInvariant();

    /// <summary>Sets the property. If the setting does not repeat, the last text counts.</summary>
    /// <returns>What is wrong with the text, or null.</returns>
    public string? Assign(ISettings settings, IReadOnlyList<string> texts)
    {
        var value = Repeats ? texts : Parse(texts[^1]);
        if (value is null)
        {
            return Secret
                ? $"expected {Expectation}."
                : $"expected {Expectation}, not {TermSyntax.Quote(texts[^1])}.";
        }

        _property.SetValue(settings, value);
        return null;
    }

    private static bool? ParseSwitch(string text) =>
        text.ToLowerInvariant() switch
        {
            "true" or "1" => true,
            "false" or "0" => false,
            _ => null,
        };

    private object? Parse(string text) =>
        Type.GetTypeCode(_type) switch
        {
            _ when _type.IsEnum => ParseChoice(text),
            TypeCode.Boolean => ParseSwitch(text),
            TypeCode.Int32 => ParseWhole(text),
            TypeCode.Double => ParseReal(text),
            _ => text,
        };

    private object? ParseChoice(string text)
    {
        var name = text.Replace("-", "");
        return Enum.GetValues(_type)
            .Cast<object>()
            .FirstOrDefault(member => name.Equals(member.ToString(), StringComparison.OrdinalIgnoreCase));
    }

    private int? ParseWhole(string text)
    {
        var isNumber = int.TryParse(text, CultureInfo.InvariantCulture, out var number);
        return isNumber && InRange(number) ? number : null;
    }

    private double? ParseReal(string text)
    {
        var isNumber = double.TryParse(
            text,
            NumberStyles.Float,
            CultureInfo.InvariantCulture,
            out var number
        );
        return isNumber && InRange(number) ? number : null;
    }

    private bool InRange(double number) => double.IsFinite(number) && number >= _declaration.Minimum;
}
