using Portolan.Graphs;

namespace Portolan.Exploration.Operations;

/// <summary>An answer as RDF.</summary>
internal static class AnswerStatements
{
    private static readonly Term Self = Term.Blank("pt-answer");

    // These say how to deliver an answer, not what it is.
    private static readonly Parameter[] Delivery =
    [
        CommonParameters.Format,
        CommonParameters.Query,
        CommonParameters.Meta,
    ];

    public static IEnumerable<Statement> Of(Answer answer, bool meta) =>
        (meta ? Describe(answer) : [])
            .Concat(answer.Content())
            .Concat(Marks(answer))
            .Concat(answer.Details());

    private static IEnumerable<Statement> Describe(Answer answer)
    {
        yield return new Statement(Self, Rdf.Type, Pt.Named(answer.Type));
        yield return About("formatVersion", Term.Of(Answer.FormatVersion));
        yield return About("complete", Term.Of(answer.Complete));
        if (answer.Budget?.Reason is { } reason)
        {
            yield return About("reason", Term.Literal(reason));
        }

        if (answer.Note is { } note)
        {
            yield return About("note", Term.Literal(note));
        }

        var result = Pt.Named("result");
        var results = answer
            .Nodes.Where(answer.Results.Contains)
            .Select(node => new Statement(Self, result, answer.Terms[node]));
        foreach (
            var statement in Parameters(answer.Arguments)
                .Distinct()
                .Concat(results)
                .Concat(answer.Description(Self))
        )
        {
            yield return statement;
        }
    }

    private static IEnumerable<Statement> Parameters(Arguments? arguments) =>
        from parameter in arguments?.Declared.Except(Delivery) ?? []
        where parameter.Kind != ParameterKind.Document
        from given in arguments!
            .Given.Where(pair => pair.Key == parameter.Name)
            .Zip(arguments.Values(parameter))
        select About(
            parameter.Name,
            given.Second switch
            {
                Term term => term,
                string iri when parameter.Kind == ParameterKind.Term => Term.Iri(iri),
                bool flag => Term.Of(flag),
                int number => Term.Of(number),
                double number => Term.Of(number),
                _ => Term.Literal(given.First.Value),
            }
        );

    private static IEnumerable<Statement> Marks(Answer answer)
    {
        var (terms, score) = (answer.Terms, Pt.Named("score"));
        var label = terms.Find(Rdfs.Label);
        var stated = answer
            .Edges.Where(edge => answer.ListsGraph && edge.Predicate == label)
            .Select(edge => (edge.Subject, terms[edge.Target]))
            .ToHashSet();
        foreach (
            var node in terms
                .Sort(answer.Labels.Keys)
                .Where(node => !stated.Contains((node, answer.Labels[node])))
        )
        {
            yield return new Statement(terms[node], Rdfs.Label, answer.Labels[node]);
        }

        foreach (
            var node in answer.Nodes.Where(node => answer.Scores.ContainsKey(node) && !terms[node].IsLiteral)
        )
        {
            yield return new Statement(terms[node], score, Term.Of(answer.Scores[node]));
        }
    }

    private static Statement About(string property, Term value) => new(Self, Pt.Named(property), value);
}
