using System.Globalization;
using Portolan.Exploration.Names;
using Portolan.Graphs;

namespace Portolan.Exploration.Operations;

public enum ParameterKind
{
    Text,
    Flag,
    WholeNumber,
    Number,

    /// <summary>An IRI, prefixed name or other term, as <see cref="Prefixes.ReadTerm"/> reads it.</summary>
    Term,

    /// <summary>
    /// The text of a document: an uploaded file, a file named on the command line, or a value in a JSON body, where an
    /// object arrives as its JSON text. An operation that needs one is reached by POST.
    /// </summary>
    Document,
}

/// <summary>One parameter of an operation, with the ways to declare one.</summary>
public abstract record Parameter(string Name, string Description, ParameterKind Kind)
{
    public bool Required { get; init; }

    public bool Repeats { get; init; }

    /// <summary>The value when none is given, as a user would type it.</summary>
    public string? Default { get; init; }

    /// <summary>The only values allowed, if it is a choice.</summary>
    public IReadOnlyList<string> Choices { get; init; } = [];

    /// <summary>Where a value may hold a name in place of a term, if anywhere.</summary>
    internal NameSyntax? Naming { get; init; }

    public static Parameter<string> Text(string name, string description) =>
        new(name, description, ParameterKind.Text, (text, _) => text);

    public static Parameter<string> Document(string name, string description) =>
        new(name, description, ParameterKind.Document, (text, _) => text);

    public static Parameter<Term> Term(string name, string description) =>
        new(name, description, ParameterKind.Term, (text, settings) => settings.Prefixes.ReadTerm(text))
        {
            Naming = NameSyntax.Node,
        };

    public static Parameter<string> Iri(string name, string description) =>
        new(name, description, ParameterKind.Term, (text, settings) => settings.Prefixes.ReadIri(text));

    public static Parameter<bool> Flag(string name, string description, bool byDefault = false) =>
        new(name, description, ParameterKind.Flag, (text, _) => ReadFlag(text))
        {
            Default = byDefault ? "true" : "false",
        };

    public static Parameter<int> WholeNumber(
        string name,
        string description,
        int? byDefault = null,
        int minimum = 0
    ) =>
        new(name, description, ParameterKind.WholeNumber, (text, _) => ReadWholeNumber(text, minimum))
        {
            Default = byDefault?.ToString(CultureInfo.InvariantCulture),
        };

    public static Parameter<double> Number(
        string name,
        string description,
        double? byDefault = null,
        double minimum = 0
    ) =>
        new(name, description, ParameterKind.Number, (text, _) => ReadNumber(text, minimum))
        {
            Default = byDefault?.ToString(CultureInfo.InvariantCulture),
        };

    /// <summary>A choice among an enum's members, which are typed in kebab case: <c>InDegree</c> is <c>in-degree</c>.</summary>
    public static Parameter<T> Choice<T>(string name, string description, T? byDefault = null)
        where T : struct, Enum
    {
        var members = Enum.GetValues<T>().ToDictionary(Spell);
        return new(name, description, ParameterKind.Text, (text, _) => ReadChoice(text, members))
        {
            Choices = [.. members.Keys],
            Default = byDefault is { } member ? Spell(member) : null,
        };
    }

    /// <summary>An enum's member as users type it.</summary>
    public static string Spell<T>(T member)
        where T : struct, Enum =>
        System.Text.Json.JsonNamingPolicy.KebabCaseLower.ConvertName(member.ToString());

    /// <summary>A class, by its IRI or its name.</summary>
    internal static Parameter<string> Class(string name, string description) =>
        Iri(name, description) with
        {
            Naming = NameSyntax.Class,
        };

    /// <summary>A predicate, by its IRI or its name.</summary>
    internal static Parameter<string> Predicate(string name, string description) =>
        Iri(name, description) with
        {
            Naming = NameSyntax.Predicate,
        };

    internal abstract object Read(string text, ExplorationSettings settings);

    private static T ReadChoice<T>(string text, Dictionary<string, T> members)
    {
        if (!members.TryGetValue(text, out var member))
        {
            throw Invalid(text, [.. members.Keys]);
        }

        return member;
    }

    private static bool ReadFlag(string text) =>
        text.ToLowerInvariant() switch
        {
            "true" or "1" => true,
            "false" or "0" => false,
            _ => throw Invalid(text, "true", "false"),
        };

    private static int ReadWholeNumber(string text, int minimum)
    {
        if (!int.TryParse(text, CultureInfo.InvariantCulture, out var value) || value < minimum)
        {
            throw Invalid(text, $"a whole number from {minimum} to {int.MaxValue}");
        }

        return value;
    }

    private static double ReadNumber(string text, double minimum)
    {
        var isNumber = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value);
        if (!isNumber || !double.IsFinite(value) || value < minimum)
        {
            throw Invalid(text, $"a number of at least {minimum}");
        }

        return value;
    }

    private static PortolanException Invalid(string text, params string[] expected) =>
        new(Fault.BadRequest, $"Expected {string.Join(" or ", expected)}, not {TermSyntax.Quote(text)}.")
        {
            Expected = expected,
        };
}

/// <param name="Parse">Reads a value, or throws a <see cref="PortolanException"/> that says what is wrong with it.</param>
public sealed record Parameter<T>(
    string Name,
    string Description,
    ParameterKind Kind,
    Func<string, ExplorationSettings, T> Parse
) : Parameter(Name, Description, Kind)
    where T : notnull
{
    internal override object Read(string text, ExplorationSettings settings) => Parse(text, settings);
}
