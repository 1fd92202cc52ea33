using System.Xml;
using Portolan.Graphs;
using Portolan.Sparql.QueryEngine.Execution.Values;
using Portolan.Sparql.QueryEngine.Syntax;

namespace Portolan.Sparql.QueryEngine.Execution.Functions;

/// <summary>SPARQL's functions, for one query. Null is an error, or an unbound variable.</summary>
internal sealed class BuiltInFunctions(Budget budget, string? baseIri)
{
    private readonly StringFunctions _strings = new(budget);
    private readonly RegexFunctions _regexes = new(budget);
    private readonly DateTime _started = DateTime.UtcNow;

    // Within one solution, BNODE gives the same node for the same string.
    private readonly Dictionary<(int[] Solution, string Label), Term> _blankNodes = [];

    public static Term NewBlankNode() => Term.Blank($"n{Guid.NewGuid():N}");

    /// <param name="solution">Tells one solution from another, by reference.</param>
    public Term? Apply(BuiltIn function, Term?[] arguments, int[] solution)
    {
        switch (function)
        {
            case BuiltIn.Bound:
                return Term.Of(arguments[0] is not null);
            case BuiltIn.Coalesce:
                return Array.Find(arguments, argument => argument is not null);
            case BuiltIn.If:
                return Datatypes.TruthOf(arguments[0]) switch
                {
                    true => arguments[1],
                    false => arguments[2],
                    null => null,
                };
        }

        if (Array.Exists(arguments, argument => argument is null))
        {
            return null;
        }

        return ApplyToTerms(function, Array.ConvertAll(arguments, argument => argument!.Value), solution);
    }

    private Term? ApplyToTerms(BuiltIn function, Term[] arguments, int[] solution) =>
        function switch
        {
            BuiltIn.Rand => Term.Of(Random.Shared.NextDouble()),
            BuiltIn.Uuid => Term.Iri($"urn:uuid:{Guid.NewGuid()}"),
            BuiltIn.StrUuid => Term.Literal($"{Guid.NewGuid()}"),
            BuiltIn.Now => Term.Literal(
                XmlConvert.ToString(_started, XmlDateTimeSerializationMode.Utc),
                datatype: Datatypes.DateTime
            ),
            BuiltIn.BNode => arguments is [var label] ? BlankNodeOf(label, solution) : NewBlankNode(),
            BuiltIn.Iri => TermFunctions.ToIri(arguments[0], baseIri),
            BuiltIn.Concat => _strings.Concatenate(arguments),
            BuiltIn.Regex => _regexes.Matches(arguments),
            BuiltIn.Replace => _regexes.Replace(arguments),
            >= BuiltIn.StrLen and <= BuiltIn.LangMatches => StringFunctions.Apply(function, arguments),
            >= BuiltIn.Abs and <= BuiltIn.Floor => NumberFunctions.Apply(function, arguments[0]),
            >= BuiltIn.Year and <= BuiltIn.Tz => TimeFunctions.Apply(function, arguments[0]),
            >= BuiltIn.Md5 and <= BuiltIn.Sha512 => StringFunctions.Hash(function, arguments[0]),
            _ => TermFunctions.Apply(function, arguments),
        };

    private Term? BlankNodeOf(Term label, int[] solution)
    {
        if (!label.IsSimpleString())
        {
            return null;
        }

        _blankNodes.TryAdd((solution, label.Value), NewBlankNode());
        return _blankNodes[(solution, label.Value)];
    }
}
