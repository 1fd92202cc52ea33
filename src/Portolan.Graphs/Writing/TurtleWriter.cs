namespace Portolan.Graphs;

/// <summary>Turtle, and TriG where statements name a graph. Neighbouring statements share their subject and predicate.</summary>
internal sealed class TurtleWriter(Prefixes prefixes)
{
    public IEnumerable<string> Write(IEnumerable<Statement> statements)
    {
        var unused = prefixes.Namespaces.ToList();
        foreach (var (subject, predicate, target, graph) in statements)
        {
            Use(subject);
            Use(predicate == Rdf.Type ? subject : predicate);
            Use(target.Datatype is { } datatype ? Term.Iri(datatype) : target);
            Use(graph ?? subject);
        }

        foreach (var (prefix, iri) in prefixes.Namespaces.Except(unused))
        {
            yield return $"@prefix {prefix}: <{iri}> .\n";
        }

        Statement? last = null;
        foreach (var next in statements)
        {
            yield return Opening(last, next);
            yield return Name(next.Target);
            last = next;
        }

        yield return Closing(last, graph: null);

        void Use(Term term)
        {
            for (var i = unused.Count - 1; i >= 0 && term.IsIri; i--)
            {
                if (term.Value.StartsWith(unused[i].Value, StringComparison.Ordinal))
                {
                    unused.RemoveAt(i);
                }
            }
        }
    }

    private static string Closing(Statement? last, Term? graph) =>
        last is null ? "" : last.Value.Graph is not null && last.Value.Graph != graph ? " .\n}\n" : " .\n";

    private string Opening(Statement? last, Statement next)
    {
        var (indent, verb) = (next.Graph is null ? "" : "  ", next.Predicate == Rdf.Type ? "a" : Name(next.Predicate));
        if (last is { } same && same.Subject == next.Subject && same.Graph == next.Graph)
        {
            return same.Predicate == next.Predicate ? $",\n{indent}    " : $" ;\n{indent}  {verb} ";
        }

        var block = next.Graph is { } graph && last?.Graph != graph ? $"{Name(graph)} {{\n" : "";
        return $"{Closing(last, next.Graph)}\n{block}{indent}{Name(next.Subject)} {verb} ";
    }

    private string Name(Term term) => term switch
    {
        { IsIri: true } => prefixes.Shorten(term.Value) ?? term.ToString(),
        { Datatype: Xsd.Boolean, Value: "true" or "false" } => term.Value,
        { Datatype: Xsd.WholeNumber, Value: [_, ..] } when term.Value.All(char.IsAsciiDigit) => term.Value,
        { Datatype: { } datatype } => $"{TermSyntax.Quote(term.Value)}^^{Name(Term.Iri(datatype))}",
        _ => term.ToString(),
    };
}
