using System.Diagnostics;
using Portolan.Graphs;

namespace Portolan.Exploration.Regions;

/// <summary>Writes path expressions so that <see cref="ExpressionParser"/> reads back the same meaning.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class ExpressionPrinter
{
    private readonly Prefixes _prefixes;

    private ExpressionPrinter(Prefixes prefixes) => _prefixes = prefixes;

    /// <summary>The grammar's levels, loosest first.</summary>
    private enum Level
    {
        Alternative,
        Sequence,
        Step,
        Base,
    }

    public static string Print(PathExpression path, Prefixes prefixes) =>
        new ExpressionPrinter(prefixes).Print(path, Level.Alternative);

    private static string Repeat(RepeatedPath repeat) =>
        (repeat.Min, repeat.Max) switch
        {
            (0, null) => "*",
            (1, null) => "+",
            (0, 1) => "?",
            var (min, max) => min == max ? $"{{{min}}}" : $"{{{min},{max}}}",
        };

    private string Print(PathExpression path, Level least)
    {
        var (text, level) = path switch
        {
            PredicatePath predicate => (Predicate(predicate.Iri), Level.Base),
            WildcardPath => ("_", Level.Base),
            PatternPath step => (step.Pattern.ToString(), Level.Base),
            NegatedPath negated => ($"!({string.Join('|', Members(negated))})", Level.Base),
            InversePath inverse => ("^" + Print(inverse.Inner, Level.Base), Level.Step),
            RepeatedPath repeat => (Print(repeat.Inner, Level.Step) + Repeat(repeat), Level.Step),
            TestedPath tested => ($"{Print(tested.Inner, Level.Step)}[{Print(tested.Test)}]", Level.Step),
            SequencePath sequence => (
                string.Join('/', sequence.Parts.Select(part => Print(part, Level.Sequence))),
                Level.Sequence
            ),
            AlternativePath choice => (
                string.Join('|', choice.Choices.Select(part => Print(part, Level.Alternative))),
                Level.Alternative
            ),
            _ => throw new UnreachableException(),
        };
        return level < least ? $"({text})" : text;
    }

    private string Print(NodeTest test) =>
        test switch
        {
            AskTest ask => $"ASK {{{ask.Pattern}}}",
            ClassTest type => "a " + Name(type.Iri),
            ContainsTest contains => "contains " + TermSyntax.Quote(contains.Text),
            PathTest path => Print(path.Path, Level.Alternative),
            NotTest not => "not " + Operand(not.Inner),
            AndTest and => string.Join(" and ", and.Parts.Select(Operand)),
            OrTest or => string.Join(" or ", or.Choices.Select(Operand)),
            _ => throw new UnreachableException(),
        };

    private string Operand(NodeTest test) => test is AndTest or OrTest ? $"({Print(test)})" : Print(test);

    private IEnumerable<string> Members(NegatedPath negated) =>
        (negated.Forward ?? [])
            .Select(Predicate)
            .Concat((negated.Backward ?? []).Select(iri => "^" + Predicate(iri)));

    private string Predicate(string iri) => iri == Rdf.Type.Value ? "a" : Name(iri);

    private string Name(string iri) => _prefixes.Shorten(iri) ?? Term.Iri(iri).ToString();
}
