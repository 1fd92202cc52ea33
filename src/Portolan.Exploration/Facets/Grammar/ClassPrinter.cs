using System.Diagnostics;
using Portolan.Graphs;

namespace Portolan.Exploration.Facets.Grammar;

/// <summary>A piece of a printed query.</summary>
/// <param name="Named">The term that it names, which has a label.</param>
/// <param name="Reversal">The query with its focus on this part, where Definition 11 gives one.</param>
internal sealed record QueryWord(string Text, Term? Named = null, ComplexClass? Reversal = null);

/// <summary>Writes complex classes so that <see cref="ClassParser"/> reads them back.</summary>
/// <remarks>
/// Each <c>context</c> is the accumulator of Definition 11: the rest of the query, as seen from the part that is being
/// written. It is null where no reversal is wanted, and under a union or complement, where there is none.
/// </remarks>
internal sealed class ClassPrinter(Prefixes prefixes, string? vocabulary, ComplexProperty? within)
{
    public string Print(ComplexClass query) =>
        string.Concat(WordsOf(query, context: null).Select(word => word.Text));

    /// <summary>The pieces of the text, white space included, with the reversal of each part.</summary>
    public IEnumerable<QueryWord> Words(ComplexClass query) => WordsOf(query, ComplexClass.Top);

    private static ComplexClass? FocusedOn(ComplexClass part, ComplexClass? context) =>
        context is null ? null : ComplexClass.And(part, context);

    private static IEnumerable<QueryWord> Join(
        QueryWord separator,
        IEnumerable<IEnumerable<QueryWord>> parts
    ) => parts.SelectMany(words => words.Prepend(separator)).Skip(1);

    private static string Connective(Orientation orientation) =>
        orientation switch
        {
            Orientation.Forward => " : ",
            Orientation.Backward => " of ",
            _ => " with ",
        };

    private IEnumerable<QueryWord> WordsOf(ComplexClass part, ComplexClass? context)
    {
        var reversal = FocusedOn(part, context);
        return part switch
        {
            TopClass => [new("?", Reversal: reversal)],
            VariableClass variable => [new("?" + variable.Name, Reversal: reversal)],
            ResourceClass resource => [NameWord(resource.Term, reversal)],
            TypeClass type => [new("a "), NameWord(Term.Iri(type.Iri), reversal)],
            Restriction restriction => RestrictionWords(restriction, context),
            NotClass complement => ComplementWords(complement, reversal),
            AndClass intersection => IntersectionWords(intersection, context),
            OrClass union => Join(
                new(" or ", Reversal: reversal),
                union.Choices.Select(choice => WordsOf(choice, context: null))
            ),
            _ => throw new UnreachableException(),
        };
    }

    private IEnumerable<QueryWord> ComplementWords(NotClass complement, ComplexClass? reversal)
    {
        var operand = OperandWords(
            complement.Inner,
            context: null,
            bracketed: complement.Inner is AndClass or OrClass
        );
        return [new("not", Reversal: reversal), new(" "), .. operand];
    }

    private IEnumerable<QueryWord> IntersectionWords(AndClass intersection, ComplexClass? context)
    {
        return Join(new(" and "), intersection.Members.Select(MemberWords));

        IEnumerable<QueryWord> MemberWords(ComplexClass member, int position)
        {
            var others = intersection.Members.Where((_, other) => other != position);
            var memberContext = context is null ? null : ComplexClass.And(others.Prepend(context));
            return OperandWords(member, memberContext, bracketed: member is OrClass);
        }
    }

    private IEnumerable<QueryWord> RestrictionWords(Restriction restriction, ComplexClass? context)
    {
        var (property, inner) = restriction;
        var innerContext = context is null ? null : new Restriction(property.Inverse, context);

        // "p :" refers to its object, and "p of" and "p with" to their subject.
        var refersToInner = innerContext is not null && property.Orientation == Orientation.Forward;
        var reversal = refersToInner
            ? ComplexClass.And(innerContext!, inner)
            : FocusedOn(restriction, context);
        var operand = OperandWords(inner, innerContext, bracketed: inner is AndClass or OrClass or NotClass);
        return PropertyWords(property, reversal).Concat(operand);
    }

    private IEnumerable<QueryWord> PropertyWords(ComplexProperty property, ComplexClass? reversal)
    {
        if (property == within)
        {
            return [new("in", Reversal: reversal), new(" ")];
        }

        QueryWord[] words =
        [
            NameWord(Term.Iri(property.Iri), reversal),
            new(Connective(property.Orientation)),
        ];
        var modifiers = (property.Optional ? "opt " : "") + (property.Transitive ? "trans " : "");
        return property.IsClosure ? words.Prepend(new(modifiers)) : words;
    }

    private IEnumerable<QueryWord> OperandWords(ComplexClass part, ComplexClass? context, bool bracketed) =>
        bracketed ? [new("("), .. WordsOf(part, context), new(")")] : WordsOf(part, context);

    private QueryWord NameWord(Term term, ComplexClass? reversal) => new(Spell(term), term, reversal);

    private string Spell(Term term) =>
        term switch
        {
            { IsIri: true } => BareNameOf(term.Value) ?? SpellIri(term.Value),
            { Datatype: Xsd.Boolean, Value: "true" or "false" } => term.Value,
            { Datatype: Xsd.WholeNumber, Value.Length: > 0 } when term.Value.All(char.IsAsciiDigit) =>
                term.Value,
            { Datatype: { } datatype } => $"{TermSyntax.Quote(term.Value)}^^{SpellIri(datatype)}",
            _ => term.ToString(),
        };

    private string SpellIri(string iri) => prefixes.Shorten(iri) ?? Term.Iri(iri).ToString();

    /// <returns>Null unless the parser would read the name back as this IRI.</returns>
    private string? BareNameOf(string iri)
    {
        if (vocabulary is null || !iri.StartsWith(vocabulary, StringComparison.Ordinal))
        {
            return null;
        }

        var name = iri[vocabulary.Length..];
        var isOneName = name.Length > 0 && ClassParser.Name().Match(name).Value == name;
        return isOneName && !ClassParser.Keywords.Contains(name) ? name : null;
    }
}
