using System.Text.RegularExpressions;
using Portolan.Exploration.Operations;
using Portolan.Exploration.Regions;
using Portolan.Graphs;

namespace Portolan.Exploration.Facets.Grammar;

internal enum NameRole
{
    Resource,
    Class,
    Property,
}

/// <summary>A name without a prefix, where it stands in a query.</summary>
/// <param name="Under">For a resource, the property that leads to it.</param>
internal sealed record BareName(string Text, int Position, NameRole Role, ComplexProperty? Under = null);

/// <summary>Reads complex classes.</summary>
/// <param name="resolve">Gives the term for a bare name.</param>
internal sealed partial class ClassParser(
    string text,
    ExplorationSettings settings,
    Func<ComplexProperty> within,
    Func<BareName, Term> resolve
)
{
    private readonly ExpressionScanner _scanner = new(text);
    private Prefixes _prefixes = settings.Prefixes;
    private int _depth;
    private int _size;

    public static IReadOnlySet<string> Keywords { get; } =
        new HashSet<string>(
            ["a", "an", "and", "or", "not", "of", "with", "opt", "trans", "in", "true", "false", "prefix"],
            StringComparer.OrdinalIgnoreCase
        );

    /// <exception cref="PortolanException">The text is not a complex class, or is past a limit.</exception>
    public ComplexClass Read()
    {
        Require(text.Length, settings.MaxExpressionLength, "max-expression-length");
        while (_scanner.TakeWord("PREFIX"))
        {
            _prefixes = _prefixes.With(_scanner.ReadPrefix(), _scanner.ReadIri(Prefixes.None));
        }

        var query = _scanner.AtEnd ? ComplexClass.Top : Union(null);
        return _scanner.AtEnd ? query : throw _scanner.Expected("and", "or", ":", "of", "with", "the end");
    }

    [GeneratedRegex(@"\G[\p{L}_][\w\-]*")]
    public static partial Regex Name();

    [GeneratedRegex(@"\G[+-]?[0-9]+(\.[0-9]+)?([eE][+-]?[0-9]+)?")]
    private static partial Regex Number();

    [GeneratedRegex(@"\G\?\w*")]
    private static partial Regex Variable();

    [GeneratedRegex(@"\G@[A-Za-z]+(-[A-Za-z0-9]+)*")]
    private static partial Regex LanguageTag();

    [GeneratedRegex(@"\G(?<prefix>\p{L}[\w.\-]*)?:\w")]
    private static partial Regex Prefixed();

    private static void Require(int size, int most, string limit)
    {
        if (size > most)
        {
            throw PortolanException.BadRequest($"The query is past the limit of {most} (--{limit}).");
        }
    }

    private bool Take(string keyword) =>
        Name().Match(text, _scanner.Position).Value == keyword && !AtIri() && _scanner.Take(keyword);

    /// <summary>In <c>name:John</c> the colon is the property's, unless <c>name</c> is a prefix.</summary>
    private bool AtIri() =>
        _scanner.Peek() == '<'
        || (
            Prefixed().Match(text, _scanner.Position) is { Success: true } name
            && _prefixes.Namespaces.ContainsKey(name.Groups["prefix"].Value)
        );

    private ComplexClass Union(ComplexProperty? under)
    {
        List<ComplexClass> choices = [];
        do
        {
            List<ComplexClass> members = [];
            do
            {
                members.Add(Single(under));
            } while (Take("and"));
            choices.Add(ComplexClass.And(members));
        } while (Take("or"));
        return choices is [var only]
            ? only
            : new OrClass([.. choices.SelectMany(choice => choice is OrClass ? choice.Parts : [choice])]);
    }

    private ComplexClass Single(ComplexProperty? under)
    {
        Require(++_depth, settings.MaxExpressionDepth, "max-expression-depth");
        Require(++_size, settings.MaxExpressionSteps, "max-expression-steps");
        var result =
            Take("not") ? new NotClass(Single(under))
            : Take("a") || Take("an") ? new TypeClass(Iri(NameRole.Class))
            : _scanner.Take("(") ? Closed(Union(under))
            : _scanner.TakeMatch(Variable()) is { Value: var name }
                ? name == "?" ? ComplexClass.Top
                    : new VariableClass(name[1..])
            : Literal() is { } literal ? new ResourceClass(literal)
            : NameOrRestriction(under);
        _depth--;
        return result;
    }

    private ComplexClass Closed(ComplexClass inner)
    {
        _scanner.Expect(")", "and", "or");
        return inner;
    }

    private Term? Literal()
    {
        if (_scanner.Peek() is '"' or '\'')
        {
            var value = _scanner.ReadString();
            return _scanner.TakeMatch(LanguageTag()) is { } tag
                ? Term.Literal(value, tag.Value[1..])
                : Term.Literal(value, datatype: _scanner.Take("^^") ? _scanner.ReadIri(_prefixes) : null);
        }

        return Take("true") ? Term.Of(true)
            : Take("false") ? Term.Of(false)
            : _scanner.TakeMatch(Number()) is not { } number ? null
            : Term.Literal(
                number.Value,
                datatype: Xsd.Namespace
                    + (
                        number.Groups[2].Success ? "double"
                        : number.Groups[1].Success ? "decimal"
                        : "integer"
                    )
            );
    }

    private ComplexClass NameOrRestriction(ComplexProperty? under)
    {
        var (optional, transitive) = (false, false);
        for (bool opt; (opt = Take("opt")) || Take("trans"); )
        {
            (optional, transitive) = (optional || opt, transitive || !opt);
        }

        if (Take("in"))
        {
            return Restrict(within());
        }

        var name = Named();
        Orientation? orientation =
            _scanner.Take(":") ? Orientation.Forward
            : Take("of") ? Orientation.Backward
            : Take("with") ? Orientation.Both
            : null;
        return orientation is { } way
                ? Restrict(
                    new ComplexProperty(name(NameRole.Property, null).Value, way, optional, transitive)
                )
            : optional || transitive ? throw _scanner.Expected(":", "of", "with")
            : new ResourceClass(name(NameRole.Resource, under));

        Restriction Restrict(ComplexProperty property) => new(property, Single(property));
    }

    private string Iri(NameRole role) => Named()(role, null).Value;

    /// <summary>Reads a name, whose role only what follows it can tell.</summary>
    private Func<NameRole, ComplexProperty?, Term> Named()
    {
        var position = _scanner.Position;
        if (AtIri())
        {
            var iri = Term.Iri(_scanner.ReadName(_prefixes));
            return (_, _) => iri;
        }

        return
            _scanner.TakeMatch(Name()) is { Value: var bare }
            && !(Keywords.Contains(bare) && bare.All(char.IsLower))
            ? (role, under) => resolve(new BareName(bare, position, role, under))
            : throw PortolanException.Syntax(position, "a name", "an IRI", "a literal", "?", "a", "not", "(");
    }
}
