using Portolan.Graphs;

namespace Portolan.Exploration.Operations;

/// <summary>The values given for an operation's parameters, all read and checked before any work starts.</summary>
public sealed class Arguments
{
    private readonly Dictionary<string, object[]> _values = [];

    /// <param name="given">Names and values as the user typed them. A name repeats where its parameter does.</param>
    /// <exception cref="PortolanException">A parameter is unknown, missing, repeated or malformed.</exception>
    public Arguments(
        IOperation operation,
        IEnumerable<KeyValuePair<string, string>> given,
        ExplorationSettings settings
    )
    {
        Operation = operation;
        Settings = settings;
        Given = [.. given];
        Declared =
        [
            .. operation.Parameters.Concat(CommonParameters.All).DistinctBy(parameter => parameter.Name),
        ];

        var texts = Given.ToLookup(pair => pair.Key, pair => pair.Value);
        string[] names = [.. Declared.Select(parameter => parameter.Name)];
        if (texts.FirstOrDefault(group => !names.Contains(group.Key)) is { Key: var unknown })
        {
            var message =
                $"{operation.Name} has no parameter {TermSyntax.Quote(unknown)}. It takes: {string.Join(", ", names)}.";
            throw new PortolanException(Fault.BadRequest, message) { Parameter = unknown, Expected = names };
        }

        foreach (var parameter in Declared)
        {
            _values[parameter.Name] = Read(parameter, [.. texts[parameter.Name]]);
        }
    }

    public IOperation Operation { get; }

    public ExplorationSettings Settings { get; }

    /// <summary>The names and values as they were typed.</summary>
    public IReadOnlyList<KeyValuePair<string, string>> Given { get; }

    /// <summary>The operation's own parameters, then the common ones.</summary>
    public IReadOnlyList<Parameter> Declared { get; }

    /// <summary>Whether the parameter has a value, given or by default.</summary>
    public bool Has(Parameter parameter) => _values[parameter.Name].Length > 0;

    /// <summary>The value of a parameter that <see cref="Has"/> one.</summary>
    public T Get<T>(Parameter<T> parameter)
        where T : notnull => (T)_values[parameter.Name][0];

    public T GetOr<T>(Parameter<T> parameter, T otherwise)
        where T : notnull => Has(parameter) ? Get(parameter) : otherwise;

    public IReadOnlyList<T> All<T>(Parameter<T> parameter)
        where T : notnull => [.. _values[parameter.Name].Cast<T>()];

    /// <summary>The values of a parameter whose type the caller does not know.</summary>
    internal IReadOnlyList<object> Values(Parameter parameter) => _values[parameter.Name];

    private object[] Read(Parameter parameter, string[] texts)
    {
        try
        {
            return texts switch
            {
                [] when parameter.Required => throw PortolanException.BadRequest(
                    $"It is required. {parameter.Description}"
                ),
                [] => parameter.Default is { } text ? [parameter.Read(text, Settings)] : [],
                [_, _, ..] when !parameter.Repeats => throw PortolanException.BadRequest(
                    "It can be given only once."
                ),
                _ => Array.ConvertAll(texts, text => parameter.Read(text, Settings)),
            };
        }
        catch (PortolanException fault)
        {
            throw new PortolanException(fault.Fault, $"{parameter.Name}: {fault.Message}", fault)
            {
                Parameter = parameter.Name,
                Position = fault.Position,
                Expected = fault.Expected,
            };
        }
    }
}
