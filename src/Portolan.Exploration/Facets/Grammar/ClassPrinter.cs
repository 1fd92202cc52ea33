using Portolan.Graphs;

namespace Portolan.Exploration.Facets.Grammar;

/// <summary>A piece of a printed query.</summary>
/// <param name="Named">The term that it names, which has a label.</param>
/// <param name="Reversal">The query with its focus on this part, where Definition 11 gives one.</param>
internal sealed record QueryWord(string Text, Term? Named = null, ComplexClass? Reversal = null);

/// <summary>Writes complex classes so that <see cref="ClassParser"/> reads them back.</summary>
internal sealed class ClassPrinter(Prefixes prefixes, string? vocabulary, ComplexProperty? within)
{
    public string Print(ComplexClass query) => string.Concat(Words(query, null).Select(word => word.Text));

    /// <summary>The pieces of the text, white space included, with the reversal of each part.</summary>
    public IEnumerable<QueryWord> Words(ComplexClass query) => Words(query, ComplexClass.Top);

    /// <param name="rest">
    /// The accumulator of Definition 11: all else, as seen from here. Null under a union or complement.
    /// </param>
    private IEnumerable<QueryWord> Words(ComplexClass part, ComplexClass? rest)
    {
        var here = rest is null ? null : ComplexClass.And(part, rest);
        return part switch
        {
            TopClass => [new("?", null, here)],
            VariableClass variable => [new("?" + variable.Name, null, here)],
            ResourceClass resource => [new(Name(resource.Term), resource.Term, here)],
            TypeClass type => [new("a "), new(Name(Term.Iri(type.Iri)), Term.Iri(type.Iri), here)],
            NotClass not =>
            [
                new("not", null, here),
                new(" "),
                .. Operand(not.Inner, null, not.Inner is AndClass or OrClass),
            ],
            AndClass and => and
                .Members.SelectMany(
                    (member, i) =>
                        Operand(
                                member,
                                rest is null
                                    ? null
                                    : ComplexClass.And([rest, .. and.Members.Where((_, j) => j != i)]),
                                member is OrClass
                            )
                            .Prepend(new(" and "))
                )
                .Skip(1),
            OrClass or => or
                .Choices.SelectMany(choice => Words(choice, null).Prepend(new(" or ", null, here)))
                .Skip(1),
            _ => Words((Restriction)part, rest, here),
        };
    }

    private IEnumerable<QueryWord> Words(Restriction restriction, ComplexClass? rest, ComplexClass? here)
    {
        var (property, inner) = restriction;
        var beyond = rest is null ? null : new Restriction(property.Inverse, rest);

        // "p :" refers to its object, and "p of" and "p with" to their subject.
        var reversal =
            beyond is not null && property.Orientation == Orientation.Forward
                ? ComplexClass.And(beyond, inner)
                : here;
        QueryWord[] words =
            property == within
                ? [new("in", null, reversal), new(" ")]
                :
                [
                    new((property.Optional ? "opt " : "") + (property.Transitive ? "trans " : "")),
                    new(Name(Term.Iri(property.Iri)), Term.Iri(property.Iri), reversal),
                    new(
                        property.Orientation switch
                        {
                            Orientation.Forward => " : ",
                            Orientation.Backward => " of ",
                            _ => " with ",
                        }
                    ),
                ];
        return words
            .Where(word => word.Text.Length > 0)
            .Concat(Operand(inner, beyond, inner is AndClass or OrClass or NotClass));
    }

    private IEnumerable<QueryWord> Operand(ComplexClass part, ComplexClass? rest, bool enclosed) =>
        enclosed ? [new("("), .. Words(part, rest), new(")")] : Words(part, rest);

    private string Name(Term term) =>
        term switch
        {
            { IsIri: true }
                when vocabulary is not null
                    && term.Value.StartsWith(vocabulary, StringComparison.Ordinal)
                    && term.Value[vocabulary.Length..] is [_, ..] local
                    && ClassParser.Name().Match(local).Value == local
                    && !ClassParser.Keywords.Contains(local) => local,
            { IsIri: true } => prefixes.Shorten(term.Value) ?? term.ToString(),
            { Datatype: Xsd.Boolean, Value: "true" or "false" } => term.Value,
            { Datatype: Xsd.WholeNumber, Value: [_, ..] } when term.Value.All(char.IsAsciiDigit) =>
                term.Value,
            { Datatype: { } datatype } =>
                $"{TermSyntax.Quote(term.Value)}^^{prefixes.Shorten(datatype) ?? Term.Iri(datatype).ToString()}",
            _ => term.ToString(),
        };
}
