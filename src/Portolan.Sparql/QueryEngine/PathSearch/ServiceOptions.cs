using System.Globalization;
using Portolan.Graphs;
using Portolan.Sparql.QueryEngine.Execution.Values;
using Portolan.Sparql.QueryEngine.Syntax;

namespace Portolan.Sparql.QueryEngine.PathSearch;

/// <summary>The triples that configure a vendor's path search, by the local name of their predicate.</summary>
/// <param name="space">The vendor's namespace.</param>
/// <param name="prefix">How its manual writes that namespace, for errors.</param>
internal sealed class ServiceOptions(IReadOnlyList<TriplePattern> triples, string space, string prefix)
{
    public PortolanException Refusal(string name, string fault) =>
        PortolanException.BadRequest($"{prefix}{name} {fault}.");

    /// <exception cref="PortolanException">A predicate is not among the names.</exception>
    public void RequireOnly(params string[] names)
    {
        foreach (var predicate in triples.Select(triple => triple.Predicate))
        {
            if (!names.Contains(LocalName(predicate)))
            {
                throw PortolanException.BadRequest(
                    $"Portolan's path search does not support {Spell(predicate)}. It takes: {string.Join(", ", names.Select(name => prefix + name))}."
                );
            }
        }
    }

    public List<VarOrTerm> All(string name) =>
        [.. triples.Where(triple => LocalName(triple.Predicate) == name).Select(triple => triple.Object)];

    public VarOrTerm? One(string name) =>
        All(name) switch
        {
            [] => null,
            [var only] => only,
            _ => throw Refusal(name, "can be given only once"),
        };

    public string? Variable(string name) => One(name) is { } value ? NameOf(value, name) : null;

    public string RequiredVariable(string name) => Variable(name) ?? throw Refusal(name, "is required");

    public List<string> Variables(string name) =>
        [.. All(name).Select(value => NameOf(value, name)).Distinct()];

    public T Choice<T>(string name, Dictionary<string, T> choices)
    {
        var value = One(name) ?? throw Refusal(name, "is required");
        if (!choices.TryGetValue(LocalName(value) ?? "", out var choice))
        {
            var supported = string.Join(", ", choices.Keys.Select(key => prefix + key));
            throw Refusal(name, $"{Spell(value)} is not supported. The choices are: {supported}");
        }

        return choice;
    }

    public bool? Flag(string name)
    {
        if (One(name) is not { } value)
        {
            return null;
        }

        var flag = value is Constant constant ? Datatypes.BooleanOf(constant.Term) : null;
        return flag ?? throw Refusal(name, $"takes true or false, not {Spell(value)}");
    }

    public int? WholeNumber(string name, int minimum)
    {
        if (One(name) is not { } value)
        {
            return null;
        }

        var digits = value is Constant { Term.IsLiteral: true } constant ? constant.Term.Value : "";
        if (!long.TryParse(digits, CultureInfo.InvariantCulture, out var number) || number < minimum)
        {
            throw Refusal(name, $"takes a whole number of at least {minimum}, not {Spell(value)}");
        }

        return (int)Math.Min(number, int.MaxValue);
    }

    private string NameOf(VarOrTerm value, string name) =>
        (value as Variable)?.Name ?? throw Refusal(name, $"takes a variable, not {Spell(value)}");

    private string? LocalName(VarOrTerm value)
    {
        var iri = value is Constant { Term.IsIri: true } constant ? constant.Term.Value : "";
        return iri.StartsWith(space, StringComparison.Ordinal) ? iri[space.Length..] : null;
    }

    private string Spell(VarOrTerm value) =>
        value switch
        {
            _ when LocalName(value) is { } name => prefix + name,
            Constant constant => constant.Term.ToString(),
            _ => $"?{((Variable)value).Name}",
        };
}
