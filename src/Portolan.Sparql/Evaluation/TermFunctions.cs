using System.Globalization;
using System.Xml;
using Portolan.Graphs;
using Portolan.Sparql.Syntax;

namespace Portolan.Sparql.Evaluation;

/// <summary>SPARQL's logic and its functions on terms, which must see each term exactly as it is spelled.</summary>
internal static class TermFunctions
{
    private static readonly HashSet<string> NumberTypes =
    [
        .. new[]
        {
            "integer",
            "decimal",
            "double",
            "float",
            "long",
            "int",
            "short",
            "byte",
            "nonNegativeInteger",
            "positiveInteger",
            "nonPositiveInteger",
            "negativeInteger",
            "unsignedLong",
            "unsignedInt",
            "unsignedShort",
            "unsignedByte",
        }.Select(name => Xsd.Namespace + name),
    ];

    public static double? NumberOf(Term term) =>
        term.Datatype is { } type
        && NumberTypes.Contains(type)
        && double.TryParse(
            term.Value.Replace("INF", "Infinity", StringComparison.Ordinal),
            NumberStyles.Float,
            CultureInfo.InvariantCulture,
            out var number
        )
            ? number
            : null;

    /// <summary>The effective boolean value (17.2.2), or null for an error.</summary>
    public static bool? Truth(Term? value) =>
        value switch
        {
            { Datatype: Xsd.Boolean, Value: var text } => text is "true" or "1",
            { IsLiteral: true, Datatype: null, Value: var text } => text.Length > 0,
            { Datatype: { } type } term when NumberTypes.Contains(type) => NumberOf(term) is > 0 or < 0,
            _ => null,
        };

    /// <summary>The function, if it gives each row a new value.</summary>
    public static Func<Term>? Generator(Call call) =>
        call.Name switch
        {
            "RAND" => () => Term.Of(Random.Shared.NextDouble()),
            "UUID" => () => Term.Iri($"urn:uuid:{Guid.NewGuid()}"),
            "STRUUID" => () => Term.Literal($"{Guid.NewGuid()}"),
            "BNODE" => () => Term.Blank($"n{Guid.NewGuid():N}"),
            _ => null,
        };

    /// <summary>The function, or null if SPARQL 1.1 has none of that name and number of arguments.</summary>
    public static Func<Term?[], Term?>? Find(Call call, Budget budget)
    {
        var values = new ValueFunctions();
        return (call.Name, call.Arguments.Count) switch
        {
            ("||", _) => operands => Either(operands.Select(Truth), decisive: true),
            ("&&", _) => operands => Either(operands.Select(Truth), decisive: false),
            ("IN", _) => operands =>
                Either(operands.Skip(1).Select(member => Equal(values, operands[0], member)), decisive: true),
            ("!", _) => operands => Of(!Truth(operands[0])),
            ("=", _) => operands => Of(Equal(values, operands[0], operands[1])),
            ("!=", _) => operands => Of(!Equal(values, operands[0], operands[1])),
            ("BOUND", 1) => operands => Of(operands[0] is not null),
            ("COALESCE", _) => operands => operands.FirstOrDefault(operand => operand is not null),
            ("IF", 3) => operands => Truth(operands[0]) is { } holds ? operands[holds ? 1 : 2] : null,
            var (name, count)
                when (
                    OnTerms(name, count)
                    ?? StringFunctions.Find(name, count, budget)
                    ?? values.Find(name, count)
                )
                    is { } strict => operands =>
                operands.Contains(null)
                    ? null
                    : strict(Array.ConvertAll(operands, operand => operand!.Value)),
            _ => null,
        };
    }

    private static Func<Term[], Term?>? OnTerms(string name, int count) =>
        (name, count) switch
        {
            ("SAMETERM", 2) => terms => Of(terms[0] == terms[1]),
            ("ISIRI" or "ISURI", 1) => terms => Of(terms[0].IsIri),
            ("ISBLANK", 1) => terms => Of(terms[0].IsBlank),
            ("ISLITERAL", 1) => terms => Of(terms[0].IsLiteral),
            ("ISNUMERIC", 1) => terms => Of(NumberOf(terms[0]) is not null),
            ("STR" or Xsd.Text, 1) => terms => terms[0].IsBlank ? null : Term.Literal(terms[0].Value),
            ("IRI" or "URI", 1) => terms =>
                terms[0] is { IsBlank: false, Datatype: null, Language: null }
                    ? Term.Iri(terms[0].Value)
                    : null,
            ("LANG", 1) => terms => terms[0].IsLiteral ? Term.Literal(terms[0].Language ?? "") : null,
            ("DATATYPE", 1) => terms =>
                terms[0].IsLiteral
                    ? Term.Iri(
                        terms[0].Datatype
                            ?? (terms[0].Language is null ? Xsd.Text : Rdf.Namespace + "langString")
                    )
                    : null,
            ("STRDT", 2) => terms =>
                IsPlain(terms[0]) && terms[1].IsIri
                    ? Term.Literal(terms[0].Value, datatype: terms[1].Value)
                    : null,
            ("STRLANG", 2) => terms =>
                terms.All(IsPlain)
                && Term.Literal(terms[0].Value, terms[1].Value) is var tagged
                && SparqlText.IsConstant(tagged)
                    ? tagged
                    : null,
            ("NOW", 0) => _ =>
                Term.Literal(
                    XmlConvert.ToString(DateTimeOffset.UtcNow),
                    datatype: Xsd.Namespace + "dateTime"
                ),
            _ => null,
        };

    private static bool IsPlain(Term term) => term is { IsLiteral: true, Datatype: null, Language: null };

    private static Term? Of(bool? truth) => truth is { } known ? Term.Of(known) : null;

    private static Term? Either(IEnumerable<bool?> operands, bool decisive) =>
        operands.ToList() is var truths && truths.Contains(decisive) ? Of(decisive)
        : truths.Contains(null) ? null
        : Of(!decisive);

    private static bool? Equal(ValueFunctions values, Term? left, Term? right) =>
        (left, right) switch
        {
            ({ Datatype: not null } one, { Datatype: not null } other) => Truth(
                values.Apply("=", [one, other])
            ),
            ({ } one, { } other) => one == other
                || (
                    one.Language is not null
                    && one.Value == other.Value
                    && one.Language.Equals(other.Language, StringComparison.OrdinalIgnoreCase)
                ),
            _ => null,
        };
}
