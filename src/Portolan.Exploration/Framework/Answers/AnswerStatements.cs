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

    public static IEnumerable<Statement> Of(Answer answer, bool meta)
    {
        var findings = answer
            .Content()
            .Concat(Labels(answer))
            .Concat(Scores(answer))
            .Concat(answer.Details())
            .Concat(answer.Provenance?.Details() ?? []);
        return meta ? Describe(answer).Concat(findings) : findings;
    }

    private static IEnumerable<Statement> Describe(Answer answer)
    {
        var result = Pt.Named("result");
        var results = answer
            .Nodes.Where(answer.Results.Contains)
            .Select(node => new Statement(Self, result, answer.Terms[node]));
        return Verdict(answer)
            .Concat(Parameters(answer.Arguments).Distinct())
            .Concat(results)
            .Concat(ResolvedNames(answer.Arguments))
            .Concat(answer.Description(Self))
            .Concat(answer.Provenance?.Description() ?? []);
    }

    private static IEnumerable<Statement> Verdict(Answer answer)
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

        if (answer.AsOfText is { } asOf)
        {
            yield return About("asOf", Term.Literal(asOf, datatype: Xsd.Namespace + "dateTime"));
        }

        if (answer.Sampled)
        {
            yield return About("sampled", Term.Of(true));
        }

        foreach (var predicate in answer.OwnLabelPredicates)
        {
            yield return About("labelPredicate", Term.Iri(predicate));
        }
    }

    private static IEnumerable<Statement> Parameters(Arguments? arguments)
    {
        if (arguments is null)
        {
            yield break;
        }

        foreach (var parameter in arguments.Declared.Except(Delivery))
        {
            if (parameter.Kind == ParameterKind.Document)
            {
                continue;
            }

            var texts = arguments.Given.Where(pair => pair.Key == parameter.Name).Select(pair => pair.Value);
            foreach (var (text, value) in texts.Zip(arguments.Values(parameter)))
            {
                yield return About(parameter.Name, TermOf(parameter, text, value));
            }
        }
    }

    private static Term TermOf(Parameter parameter, string text, object value) =>
        value switch
        {
            Term term => term,
            string iri when parameter.Kind == ParameterKind.Term => Term.Iri(iri),
            bool flag => Term.Of(flag),
            int number => Term.Of(number),
            double number => Term.Of(number),
            _ => Term.Literal(text),
        };

    private static IEnumerable<Statement> ResolvedNames(Arguments? arguments)
    {
        foreach (var (index, resolved) in (arguments?.Resolved ?? []).Index())
        {
            var node = Term.Blank($"pt-resolved{index + 1}");
            yield return About("resolved", node);
            yield return new Statement(node, Pt.Named("parameter"), Term.Literal(resolved.Parameter));
            yield return new Statement(node, Pt.Named("name"), Term.Literal(resolved.Name));
            yield return new Statement(node, Pt.Named("id"), resolved.Term);
        }
    }

    /// <summary>Those labels that are not among the answer's own edges.</summary>
    private static IEnumerable<Statement> Labels(Answer answer)
    {
        var terms = answer.Terms;
        var label = terms.Find(Rdfs.Label);
        var stated = answer
            .Edges.Where(edge => answer.ListsGraph && edge.Predicate == label)
            .Select(edge => (edge.Subject, terms[edge.Target]))
            .ToHashSet();
        foreach (var node in terms.Sort(answer.Labels.Keys))
        {
            if (!stated.Contains((node, answer.Labels[node])))
            {
                yield return new Statement(terms[node], Rdfs.Label, answer.Labels[node]);
            }
        }
    }

    private static IEnumerable<Statement> Scores(Answer answer)
    {
        var score = Pt.Named("score");
        return answer
            .Nodes.Where(node => answer.Scores.ContainsKey(node) && !answer.Terms[node].IsLiteral)
            .Select(node => new Statement(answer.Terms[node], score, Term.Of(answer.Scores[node])));
    }

    private static Statement About(string property, Term value) => new(Self, Pt.Named(property), value);
}
