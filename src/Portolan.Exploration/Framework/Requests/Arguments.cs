using Portolan.Exploration.Names;
using Portolan.Graphs;

namespace Portolan.Exploration.Operations;

/// <summary>
/// The values given for an operation's parameters, all read and checked before any work starts. A value that holds a name
/// becomes a term in <see cref="OperationCatalog.RunAsync"/>.
/// </summary>
public sealed class Arguments
{
    private readonly Dictionary<string, object[]> _values = [];
    private readonly List<KeyValuePair<string, string>> _given;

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
        _given = [.. given];
        Declared =
        [
            .. operation.Parameters.Concat(CommonParameters.All).DistinctBy(parameter => parameter.Name),
        ];

        RefuseUnknownParameters();
        var texts = Given.ToLookup(pair => pair.Key, pair => pair.Value);
        foreach (var parameter in Declared)
        {
            _values[parameter.Name] = Blaming(parameter, () => Read(parameter, [.. texts[parameter.Name]]));
        }

        RefuseTooManyNames();
    }

    public IOperation Operation { get; }

    public ExplorationSettings Settings { get; }

    /// <summary>The parameters and values as they were typed, but with the IRI of each name that has been resolved.</summary>
    public IReadOnlyList<KeyValuePair<string, string>> Given => _given;

    /// <summary>The operation's own parameters, then the common ones.</summary>
    public IReadOnlyList<Parameter> Declared { get; }

    internal List<ResolvedName> Resolved { get; } = [];

    /// <summary>Whether the answer is going to be drawn, and so needs labels unless the request declines them.</summary>
    internal bool IsForPicture { get; set; }

    /// <summary>Whether the parameter has a value, given or by default.</summary>
    public bool Has(Parameter parameter) => _values[parameter.Name].Length > 0;

    /// <summary>The value of a parameter that <see cref="Has"/> one.</summary>
    public T Get<T>(Parameter<T> parameter)
        where T : notnull => Typed(parameter, _values[parameter.Name][0]);

    public T GetOr<T>(Parameter<T> parameter, T otherwise)
        where T : notnull => Has(parameter) ? Get(parameter) : otherwise;

    public IReadOnlyList<T> All<T>(Parameter<T> parameter)
        where T : notnull => [.. _values[parameter.Name].Select(value => Typed(parameter, value))];

    /// <summary>The values of a parameter whose type the caller does not know.</summary>
    internal IReadOnlyList<object> Values(Parameter parameter) => _values[parameter.Name];

    internal List<(Parameter Parameter, NamedText Text)> Unresolved() =>
        [
            .. from parameter in Declared
            from text in _values[parameter.Name].OfType<NamedText>()
            select (parameter, text),
        ];

    /// <summary>Puts the text with its names resolved in the place of a value that held them.</summary>
    internal void Replace(Parameter parameter, NamedText named, string resolved)
    {
        var values = _values[parameter.Name];
        values[Array.IndexOf(values, named)] = Blaming(parameter, () => parameter.Read(resolved, Settings));
        _given[_given.IndexOf(new(parameter.Name, named.Text))] = new(parameter.Name, resolved);
    }

    /// <summary>Puts another term in the place of each node. What was typed stays in <see cref="Given"/>.</summary>
    internal void ReplaceNodes(Func<Term, Term> replace)
    {
        foreach (var values in _values.Values)
        {
            for (var i = 0; i < values.Length; i++)
            {
                if (values[i] is Term node)
                {
                    values[i] = replace(node);
                }
            }
        }
    }

    private static T Typed<T>(Parameter<T> parameter, object value)
        where T : notnull
    {
        if (value is NamedText named)
        {
            var name = TermSyntax.Quote(named.Names[0].Text);
            throw new PortolanException(
                Fault.BadRequest,
                $"{parameter.Name}: {name} is not an absolute IRI or a prefixed name."
            )
            {
                Parameter = parameter.Name,
            };
        }

        return (T)value;
    }

    private static T Blaming<T>(Parameter parameter, Func<T> read)
    {
        try
        {
            return read();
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

    private object[] Read(Parameter parameter, string[] texts)
    {
        if (texts.Length == 0 && parameter.Required)
        {
            throw PortolanException.BadRequest($"It is required. {parameter.Description}");
        }

        if (texts.Length == 0)
        {
            return parameter.Default is { } text ? [parameter.Read(text, Settings)] : [];
        }

        if (texts.Length > 1 && !parameter.Repeats)
        {
            throw PortolanException.BadRequest("It can be given only once.");
        }

        return Array.ConvertAll(texts, text => Read(parameter, text));
    }

    private object Read(Parameter parameter, string text)
    {
        var mayHoldNames = parameter.Naming is not null && text.Length <= Settings.MaxExpressionLength;
        if (!mayHoldNames || parameter.Naming!.NamesIn(text, Settings.Prefixes) is not [_, ..] names)
        {
            return parameter.Read(text, Settings);
        }

        // A syntax error is reported before any name is looked up.
        var named = new NamedText(text, names);
        parameter.Read(named.WithPlaceholders(), Settings);
        return named;
    }

    private void RefuseUnknownParameters()
    {
        string[] names = [.. Declared.Select(parameter => parameter.Name)];
        if (Given.Select(pair => pair.Key).Except(names).FirstOrDefault() is not { } unknown)
        {
            return;
        }

        var message =
            $"{Operation.Name} has no parameter {TermSyntax.Quote(unknown)}. It takes: {string.Join(", ", names)}.";
        throw new PortolanException(Fault.BadRequest, message) { Parameter = unknown, Expected = names };
    }

    private void RefuseTooManyNames()
    {
        var names = Unresolved()
            .SelectMany(value => value.Text.Names)
            .DistinctBy(name => (name.Text, name.Role));
        if (names.Count() > Settings.MaxNames)
        {
            throw PortolanException.BadRequest(
                $"The request has more than {Settings.MaxNames} names in place of terms (the limit max-names)."
            );
        }
    }
}
