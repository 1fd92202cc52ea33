using Portolan.Exploration.Names;
using Portolan.Exploration.Operations;
using Portolan.Graphs;

namespace Portolan.Exploration.Regions;

/// <summary>
/// Reads path expressions. Its recursion, and all later recursion on an expression, is bounded by the depth limit.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class ExpressionParser
{
    private readonly ExpressionScanner _scanner;
    private readonly ExplorationSettings _settings;
    private Prefixes _prefixes;
    private int _open;
    private int _patterns;

    private ExpressionParser(string text, ExplorationSettings settings, Prefixes prefixes)
    {
        _scanner = new ExpressionScanner(text);
        _settings = settings;
        _prefixes = prefixes;
    }

    /// <param name="prefixes">The prefixes in force before the expression's own. Without them, the configured ones.</param>
    /// <exception cref="PortolanException">The text is not an expression, or is past a limit.</exception>
    public static PathExpression Parse(
        string text,
        ExplorationSettings settings,
        Prefixes? prefixes = null
    ) =>
        new ExpressionParser(text, settings, prefixes ?? settings.Prefixes).Whole(
            parser => parser.Path(),
            "/",
            "|",
            "a repeat",
            "["
        );

    /// <summary>Declares a parameter whose value is an expression.</summary>
    public static Parameter<PathExpression> Parameter(string name, string description) =>
        new(name, description, ParameterKind.Text, (text, settings) => Parse(text, settings))
        {
            Naming = NameSyntax.PathExpression,
        };

    /// <summary>Declares a parameter whose value is a test, as between the brackets of an expression.</summary>
    internal static Parameter<NodeTest> TestParameter(string name, string description) =>
        new(name, description, ParameterKind.Text, ParseTest) { Naming = NameSyntax.PathExpression };

    /// <summary>Declares a parameter whose value is one <c>{ … }</c>.</summary>
    internal static Parameter<PatternPath> PatternParameter(string name, string description) =>
        new(name, description, ParameterKind.Text, ParsePattern) { Naming = NameSyntax.PathExpression };

    private static NodeTest ParseTest(string text, ExplorationSettings settings) =>
        new ExpressionParser(text, settings, settings.Prefixes).Whole(
            parser => parser.TestInOptionalBrackets(),
            "and",
            "or"
        );

    private static PatternPath ParsePattern(string text, ExplorationSettings settings)
    {
        var start = new ExpressionParser(text, settings, settings.Prefixes).ReadPrefixes();
        var hasBraces = text.AsSpan(start).StartsWith('{');
        var braced = hasBraces ? text : $"{text[..start]}{{{text[start..]}\n}}";
        return new ExpressionParser(braced, settings, settings.Prefixes).Whole(parser => parser.Pattern());
    }

    private static PortolanException PastLimit(string what, string setting) =>
        PortolanException.BadRequest($"The expression {what} (the limit {setting}).");

    /// <summary>Reads the PREFIX lines and then all the rest, within the limits.</summary>
    /// <param name="continuations">What could come where the text should end.</param>
    private T Whole<T>(Func<ExpressionParser, T> read, params string[] continuations)
        where T : notnull
    {
        if (_scanner.Text.Length > _settings.MaxExpressionLength)
        {
            throw PastLimit(
                $"is longer than {_settings.MaxExpressionLength} characters",
                "max-expression-length"
            );
        }

        ReadPrefixes();
        var whole = read(this);
        if (!_scanner.AtEnd)
        {
            throw _scanner.Expected([.. continuations, "the end"]);
        }

        if (ExpressionSize.Of(whole) > _settings.MaxExpressionSteps)
        {
            throw PastLimit(
                $"has more than {_settings.MaxExpressionSteps} steps once its repeats are written out",
                "max-expression-steps"
            );
        }

        return whole;
    }

    /// <returns>Where the text goes on.</returns>
    private int ReadPrefixes()
    {
        while (_scanner.TakeWord("PREFIX"))
        {
            _prefixes = _prefixes.With(_scanner.ReadPrefix(), _scanner.ReadIri(Prefixes.None));
        }

        return _scanner.Position;
    }

    /// <param name="first">The base of the first step, if the caller has read it.</param>
    private PathExpression Path(PathExpression? first = null)
    {
        List<PathExpression> choices = [Sequence(first)];
        while (_scanner.Take("|"))
        {
            choices.Add(Sequence());
        }

        return choices is [var only] ? only : new AlternativePath(choices);
    }

    private PathExpression Sequence(PathExpression? first = null)
    {
        List<PathExpression> parts = [Step(first)];
        while (_scanner.Take("/"))
        {
            parts.Add(Step());
        }

        return parts is [var only] ? only : new SequencePath(parts);
    }

    private PathExpression Step(PathExpression? first = null)
    {
        var step = first ?? DirectedBase();
        while (Suffix(step) is { } longer)
        {
            step = longer;
            CheckDepth(ExpressionSize.DepthOf(step));
        }

        return step;
    }

    private PathExpression DirectedBase() => _scanner.Take("^") ? new InversePath(Base()) : Base();

    private PathExpression Base()
    {
        if (_scanner.Take("("))
        {
            return Enclosed(() => Path(), ")");
        }

        if (_scanner.Take("!"))
        {
            return NegatedSet();
        }

        if (_scanner.Peek() == '{')
        {
            return Pattern();
        }

        if (_scanner.Take("<_>") || _scanner.TakeWord("_"))
        {
            return new WildcardPath();
        }

        return new PredicatePath(Predicate("an IRI", "a prefixed name", "a", "_", "^", "!", "(", "{"));
    }

    private PatternPath Pattern()
    {
        _patterns++;
        return new PatternPath(_scanner.ReadEdgePattern(_prefixes, _patterns));
    }

    private string Predicate(params string[] expected) =>
        _scanner.TakeWord("a") ? Rdf.Type.Value : _scanner.ReadIri(_prefixes, expected);

    private NegatedPath NegatedSet()
    {
        List<string> forward = [];
        List<string> backward = [];
        if (!_scanner.Take("("))
        {
            ReadMember();
        }
        else if (!_scanner.Take(")"))
        {
            do
            {
                ReadMember();
            } while (_scanner.Take("|"));

            _scanner.Expect(")", "|");
        }

        var goesForward = forward.Count > 0 || backward.Count == 0;
        return new NegatedPath(goesForward ? forward : null, backward.Count > 0 ? backward : null);

        void ReadMember()
        {
            var members = _scanner.Take("^") ? backward : forward;
            members.Add(Predicate("a predicate"));
        }
    }

    private PathExpression? Suffix(PathExpression inner)
    {
        if (_scanner.Take("*"))
        {
            return new RepeatedPath(inner, 0, null);
        }

        if (_scanner.Take("+"))
        {
            return new RepeatedPath(inner, 1, null);
        }

        if (_scanner.Take("?"))
        {
            return new RepeatedPath(inner, 0, 1);
        }

        if (_scanner.Take("{"))
        {
            return Repeat(inner, ",", "}");
        }

        if (_scanner.Take("["))
        {
            return new TestedPath(inner, Enclosed(Test, "]"));
        }

        var isAngledRepeat = _scanner.Text.AsSpan(_scanner.Position) is ['<', >= '0' and <= '9', ..];
        return isAngledRepeat && _scanner.Take("<") ? Repeat(inner, "-", ">") : null;
    }

    private RepeatedPath Repeat(PathExpression inner, string separator, string close)
    {
        var min = _scanner.ReadNumber();
        if (!_scanner.Take(separator))
        {
            _scanner.Expect(close, separator);
            return new RepeatedPath(inner, min, min);
        }

        var position = _scanner.Position;
        var max = _scanner.TakeNumber();
        _scanner.Expect(close);
        if (max < min)
        {
            throw PortolanException.Syntax(position, $"a number of at least {min}");
        }

        return new RepeatedPath(inner, min, max);
    }

    private NodeTest TestInOptionalBrackets() => _scanner.Take("[") ? Enclosed(Test, "]") : Test();

    private NodeTest Test() => Joined("or", Conjunction, choices => new OrTest(choices));

    private NodeTest Conjunction() => Joined("and", Negation, parts => new AndTest(parts));

    private NodeTest Joined(string word, Func<NodeTest> operand, Func<List<NodeTest>, NodeTest> join)
    {
        List<NodeTest> operands = [operand()];
        while (_scanner.TakeWord(word))
        {
            operands.Add(operand());
        }

        return operands is [var only] ? only : join(operands);
    }

    private NodeTest Negation() => _scanner.TakeWord("not") ? new NotTest(Nested(Negation)) : SimpleTest();

    private NodeTest SimpleTest()
    {
        if (_scanner.TakeWord("ASK"))
        {
            _scanner.TakeWord("WHERE");
            return new AskTest(_scanner.ReadGroup(_prefixes), _prefixes);
        }

        if (_scanner.TakeWord("contains"))
        {
            return new ContainsTest(_scanner.ReadString());
        }

        if (_scanner.TakeWord("a"))
        {
            return _scanner.AtIri
                ? new ClassTest(_scanner.ReadIri(_prefixes))
                : new PathTest(Path(new PredicatePath(Rdf.Type.Value)));
        }

        if (!_scanner.Take("("))
        {
            return new PathTest(Path());
        }

        // Parentheses hold a test or the first step of a path, and only their content tells which.
        var enclosed = Enclosed(Test, ")");
        return enclosed is PathTest group ? new PathTest(Path(group.Path)) : enclosed;
    }

    private T Enclosed<T>(Func<T> read, string close)
    {
        var inner = Nested(read);
        _scanner.Expect(close, inner is NodeTest ? ["and", "or"] : ["/", "|"]);
        return inner;
    }

    private T Nested<T>(Func<T> read)
    {
        _open++;
        CheckDepth(_open);
        var inner = read();
        _open--;
        return inner;
    }

    private void CheckDepth(int depth)
    {
        if (depth > _settings.MaxExpressionDepth)
        {
            throw PastLimit(
                $"is nested more than {_settings.MaxExpressionDepth} deep",
                "max-expression-depth"
            );
        }
    }
}
