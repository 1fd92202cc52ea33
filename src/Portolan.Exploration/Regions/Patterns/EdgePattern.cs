using Portolan.Graphs;
using Portolan.Sparql;
using Portolan.Sparql.QueryEngine.Algebra;
using Portolan.Sparql.QueryEngine.Planning;
using Portolan.Sparql.QueryEngine.Syntax;

namespace Portolan.Exploration.Regions;

/// <summary>A SPARQL group whose solutions are edges. A source only ever gets what is written from its algebra.</summary>
internal sealed class EdgePattern
{
    public const string Weight = "weight";

    /// <summary>The longest path of the heaviest edges still fits a decimal.</summary>
    public const decimal MaxWeight = 1e20m;

    /// <exception cref="PortolanException">The group does not bind both variables, or does more than read the data.</exception>
    public EdgePattern(Group syntax, IReadOnlyCollection<string> variables, string from, string to)
    {
        Syntax = syntax;
        Variables = variables;
        From = from;
        To = to;
        Algebra = Translate(new SelectBody(syntax));
        RequireStandard();
        RequireBound(from);
        RequireBound(to);
    }

    public Group Syntax { get; }

    /// <summary>At least every variable in it, the anonymous ones too.</summary>
    public IReadOnlyCollection<string> Variables { get; }

    public string From { get; }

    public string To { get; }

    public QueryAlgebra Algebra { get; }

    public Operator Where => Algebra.Root.Input;

    /// <summary>The variable that gives an edge's predicate, if there is one.</summary>
    public string? Predicate { get; init; }

    /// <summary>Tells it from the other patterns of its expression, from 1 up.</summary>
    public int Number { get; init; } = 1;

    public bool HasWeight => Where.InScope.Contains(Weight);

    /// <summary>Reads the group that lies between two offsets of the text. It leads from <c>?from</c> to <c>?to</c>.</summary>
    public static EdgePattern Parse(string text, Range group, Prefixes prefixes, int number)
    {
        // The spaces keep an error's position that of the whole text.
        var reader = new TokenReader(new string(' ', group.Start.Value) + text[group], prefixes);
        reader.RequireShallowBrackets();
        var syntax = new PatternParser(reader).ReadGroup();
        var pattern = new EdgePattern(syntax, reader.Variables, "from", "to")
        {
            Predicate = "predicate",
            Number = number,
        };
        if (reader.Deviation is { } deviation)
        {
            throw NotStandard(deviation);
        }

        return pattern;
    }

    /// <summary>The variable that a step in this direction starts from.</summary>
    public string OriginOf(Direction direction) => direction == Direction.Out ? From : To;

    /// <summary>A SELECT over this pattern's variables.</summary>
    public QueryAlgebra Translate(SelectBody body) =>
        Translator.Translate(
            new Query(new Prologue(Prefixes.None), QueryForm.Select, Dataset.Default, body)
            {
                Variables = Variables,
            }
        );

    /// <summary>The group as standard SPARQL, with whole IRIs.</summary>
    public override string ToString() =>
        $"{{ {new SparqlWriter(Algebra.ExistsPatterns, Engine.Generic).Write(Where)} }}";

    private static PortolanException NotStandard(string deviation) =>
        PortolanException.BadRequest($"The step's pattern is not standard SPARQL 1.1: {deviation}.");

    private void RequireStandard()
    {
        var foreign = Algebra.Operators.OfType<VendorPattern>().FirstOrDefault();
        if (foreign?.IsService == true || Algebra.CallsPortolanWithin(Algebra.Root))
        {
            throw PortolanException.BadRequest(
                "A step's pattern cannot call a SERVICE, or Portolan's functions."
            );
        }

        var unreadable = foreign?.Source
            ?? Algebra.Expressions.OfType<VendorExpression>().FirstOrDefault()?.Source;
        if (unreadable is not null)
        {
            throw unreadable.Error;
        }

        if (
            Algebra.Expressions.OfType<FunctionCall>().FirstOrDefault(call => call.Iri is null) is { } unknown
        )
        {
            throw NotStandard($"there is no function {unknown.Spelling}");
        }

        if (Algebra.Deviation is { } deviation)
        {
            throw NotStandard(deviation);
        }

        if (Classification.Of($"ASK {this}").Write is { } write)
        {
            throw PortolanException.BadRequest($"A step's pattern can only read, and this one has {write}.");
        }
    }

    private void RequireBound(string variable)
    {
        if (!Where.InScope.Contains(variable))
        {
            throw PortolanException.BadRequest(
                $"A step's pattern leads from ?{From} to ?{To}, and this one does not bind ?{variable}."
            );
        }
    }
}
