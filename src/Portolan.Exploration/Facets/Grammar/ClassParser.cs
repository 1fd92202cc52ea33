using System.Text.RegularExpressions;
using Portolan.Exploration.Operations;
using Portolan.Exploration.Regions;
using Portolan.Graphs;

namespace Portolan.Exploration.Facets.Grammar;

/// <summary>Reads a complex class by recursive descent.</summary>
/// <remarks>Each <c>under</c> is the property that leads to the part that is being read, if any does.</remarks>
internal sealed partial class ClassParser
{
    private readonly string _text;
    private readonly ExplorationSettings _settings;
    private readonly Func<ComplexProperty> _within;
    private readonly Func<BareName, Term> _resolve;
    private readonly ExpressionScanner _scanner;
    private readonly ConstantReader _constants;
    private int _depth;
    private int _size;

    /// <param name="within">Gives the property that <c>in</c> stands for.</param>
    /// <param name="resolve">Gives the term for a bare name.</param>
    /// <exception cref="PortolanException">The text is too long, or has a malformed PREFIX line.</exception>
    public ClassParser(
        string text,
        ExplorationSettings settings,
        Func<ComplexProperty> within,
        Func<BareName, Term> resolve
    )
    {
        RequireAtMost(text.Length, settings.MaxExpressionLength, "max-expression-length");
        _text = text;
        _settings = settings;
        _within = within;
        _resolve = resolve;
        _scanner = new ExpressionScanner(text);
        _constants = new ConstantReader(text, _scanner, ReadPrefixes(), settings.MaxExpressionDepth);
    }

    public static IReadOnlySet<string> Keywords { get; } =
        new HashSet<string>(
            ["a", "an", "and", "or", "not", "of", "with", "opt", "trans", "in", "true", "false", "prefix"],
            StringComparer.OrdinalIgnoreCase
        );

    [GeneratedRegex(@"\G[\p{L}_][\w\-]*")]
    public static partial Regex Name();

    public static void RequireAtMost(int size, int most, string setting)
    {
        if (size > most)
        {
            throw PortolanException.BadRequest($"The query is past the limit of {most} (--{setting}).");
        }
    }

    /// <exception cref="PortolanException">The text is not a complex class, or is past a limit.</exception>
    public ComplexClass Read()
    {
        var query = _scanner.AtEnd ? ComplexClass.Top : ReadUnion(under: null);
        if (!_scanner.AtEnd)
        {
            throw _scanner.Expected("and", "or", ":", "of", "with", "the end");
        }

        return query;
    }

    [GeneratedRegex(@"\G\?(?<name>\w*)")]
    private static partial Regex Variable();

    private static bool IsKeyword(string word) => Keywords.Contains(word) && word.All(char.IsLower);

    private Prefixes ReadPrefixes()
    {
        var prefixes = _settings.Prefixes;
        while (_scanner.TakeWord("PREFIX"))
        {
            prefixes = prefixes.With(_scanner.ReadPrefix(), _scanner.ReadIri(Prefixes.None));
        }

        return prefixes;
    }

    private bool TakeKeyword(string keyword)
    {
        var isNext = Name().Match(_text, _scanner.Position).Value == keyword && !_constants.AtIri;
        return isNext && _scanner.Take(keyword);
    }

    private ComplexClass ReadUnion(ComplexProperty? under)
    {
        List<ComplexClass> choices = [ReadIntersection(under)];
        while (TakeKeyword("or"))
        {
            choices.Add(ReadIntersection(under));
        }

        return ComplexClass.Or(choices);
    }

    private ComplexClass ReadIntersection(ComplexProperty? under)
    {
        List<ComplexClass> members = [ReadOperand(under)];
        while (TakeKeyword("and"))
        {
            members.Add(ReadOperand(under));
        }

        return ComplexClass.And(members);
    }

    private ComplexClass ReadOperand(ComplexProperty? under)
    {
        _depth++;
        _size++;
        RequireAtMost(_depth, _settings.MaxExpressionDepth, "max-expression-depth");
        RequireAtMost(_size, _settings.MaxExpressionSteps, "max-expression-steps");
        var operand = ReadPrimary(under);
        _depth--;
        return operand;
    }

    private ComplexClass ReadPrimary(ComplexProperty? under)
    {
        if (TakeKeyword("not"))
        {
            return new NotClass(ReadOperand(under));
        }

        if (TakeKeyword("a") || TakeKeyword("an"))
        {
            return new TypeClass(Resolve(ReadName(), NameRole.Class).Value);
        }

        if (_scanner.Take("("))
        {
            var inner = ReadUnion(under);
            _scanner.Expect(")", "and", "or");
            return inner;
        }

        if (_scanner.TakeMatch(Variable()) is { } variable)
        {
            var name = variable.Groups["name"].Value;
            return name.Length == 0 ? ComplexClass.Top : new VariableClass(name);
        }

        if ((_constants.TakeValue() ?? TakeBoolean()) is { } value)
        {
            return new ResourceClass(value);
        }

        return ReadResourceOrRestriction(under);
    }

    private Term? TakeBoolean()
    {
        if (TakeKeyword("true"))
        {
            return Term.Of(true);
        }

        return TakeKeyword("false") ? Term.Of(false) : null;
    }

    private ComplexClass ReadResourceOrRestriction(ComplexProperty? under)
    {
        var (optional, transitive) = ReadModifiers();
        if (TakeKeyword("in"))
        {
            return ReadRestrictionOn(_within());
        }

        var name = ReadName();
        if (TakeOrientation() is { } orientation)
        {
            var iri = Resolve(name, NameRole.Property).Value;
            return ReadRestrictionOn(new ComplexProperty(iri, orientation, optional, transitive));
        }

        if (optional || transitive)
        {
            throw _scanner.Expected(":", "of", "with");
        }

        return new ResourceClass(Resolve(name, NameRole.Resource, under));
    }

    private Restriction ReadRestrictionOn(ComplexProperty property) => new(property, ReadOperand(property));

    private (bool Optional, bool Transitive) ReadModifiers()
    {
        var optional = false;
        var transitive = false;
        while (true)
        {
            if (TakeKeyword("opt"))
            {
                optional = true;
            }
            else if (TakeKeyword("trans"))
            {
                transitive = true;
            }
            else
            {
                return (optional, transitive);
            }
        }
    }

    private Orientation? TakeOrientation()
    {
        if (_scanner.Take(":"))
        {
            return Orientation.Forward;
        }

        if (TakeKeyword("of"))
        {
            return Orientation.Backward;
        }

        return TakeKeyword("with") ? Orientation.Both : null;
    }

    private NameToken ReadName()
    {
        var position = _scanner.Position;
        if (_constants.AtIri)
        {
            return new NameToken(_constants.ReadIri(), position, IsBare: false);
        }

        if (_scanner.TakeMatch(Name()) is not { } word || IsKeyword(word.Value))
        {
            throw PortolanException.Syntax(position, "a name", "an IRI", "a literal", "?", "a", "not", "(");
        }

        return new NameToken(word.Value, position, IsBare: true);
    }

    private Term Resolve(NameToken name, NameRole role, ComplexProperty? under = null) =>
        name.IsBare ? _resolve(new BareName(name.Text, name.Position, role, under)) : Term.Iri(name.Text);

    /// <summary>An IRI or a bare name, whose role only what follows it can tell.</summary>
    private readonly record struct NameToken(string Text, int Position, bool IsBare);
}
