using System.Runtime.InteropServices;
using System.Text;

namespace Portolan.Graphs;

/// <summary>Turtle, and TriG where statements name a graph. Neighbouring statements share their subject and predicate.</summary>
internal sealed class TurtleWriter(Prefixes prefixes)
{
    // A document of more statements declares every prefix, rather than be read twice to learn which it uses.
    private const int MostScanned = 10_000;
    private const int Batch = 64;

    public IEnumerable<string> Write(IEnumerable<Statement> statements)
    {
        foreach (var (prefix, iri) in prefixes.Namespaces.Except(UnusedBy(statements)))
        {
            yield return $"@prefix {prefix}: {Term.Iri(iri)} .\n";
        }

        Statement? last = null;
        var text = new StringBuilder();
        foreach (var batch in InBatches(statements))
        {
            // Measuring the batch also fetches its scattered texts from memory all at once, instead of one after another.
            text.Clear().EnsureCapacity(LengthOf(batch));
            foreach (var next in batch)
            {
                text.Append(Opening(last, next)).Append(Name(next.Target));
                last = next;
            }

            yield return text.ToString();
        }

        yield return Closing(last, graph: null);
    }

    private List<KeyValuePair<string, string>> UnusedBy(IEnumerable<Statement> statements)
    {
        var unused = prefixes.Namespaces.ToList();
        foreach (var (index, (subject, predicate, target, graph)) in statements.Index())
        {
            if (index == MostScanned)
            {
                return [];
            }

            Use(subject);
            Use(target);
            if (predicate != Rdf.Type)
            {
                Use(predicate);
            }

            if (graph is { } name)
            {
                Use(name);
            }
        }

        return unused;

        void Use(Term term)
        {
            if (term.Parts is var (subject, predicate, target))
            {
                Use(subject);
                Use(predicate);
                Use(target);
            }
            else if ((term.IsIri ? term.Value : term.Datatype) is { } iri)
            {
                unused.RemoveAll(prefix => iri.StartsWith(prefix.Value, StringComparison.Ordinal));
            }
        }
    }

    /// <summary>The statements a few at a time, in a list that is used again.</summary>
    private static IEnumerable<List<Statement>> InBatches(IEnumerable<Statement> statements)
    {
        var batch = new List<Statement>(Batch);
        foreach (var statement in statements)
        {
            batch.Add(statement);
            if (batch.Count == Batch)
            {
                yield return batch;
                batch.Clear();
            }
        }

        yield return batch;
    }

    private static int LengthOf(List<Statement> batch)
    {
        var length = 0;
        foreach (ref var statement in CollectionsMarshal.AsSpan(batch))
        {
            length += statement.Target.Value.Length;
        }

        return length;
    }

    private static string Closing(Statement? last, Term? graph)
    {
        if (last is not { } statement)
        {
            return "";
        }

        var endsBlock = statement.Graph is not null && statement.Graph != graph;
        return endsBlock ? " .\n}\n" : " .\n";
    }

    private string Opening(Statement? last, Statement next)
    {
        var indent = next.Graph is null ? "" : "  ";
        var verb = next.Predicate == Rdf.Type ? "a" : Name(next.Predicate);
        if (last is { } same && same.Subject == next.Subject && same.Graph == next.Graph)
        {
            return same.Predicate == next.Predicate ? $",\n{indent}    " : $" ;\n{indent}  {verb} ";
        }

        var block = next.Graph is { } graph && last?.Graph != graph ? $"{Name(graph)} {{\n" : "";
        return $"{Closing(last, next.Graph)}\n{block}{indent}{Name(next.Subject)} {verb} ";
    }

    private string Name(Term term) =>
        term switch
        {
            { IsIri: true } => prefixes.Shorten(term.Value) ?? term.ToString(),
            { Parts: { } parts } =>
                $"<<( {Name(parts.Subject)} {Name(parts.Predicate)} {Name(parts.Target)} )>>",
            { Datatype: Xsd.Boolean, Value: "true" or "false" } => term.Value,
            { Datatype: Xsd.WholeNumber, Value: [_, ..] } when term.Value.All(char.IsAsciiDigit) =>
                term.Value,
            { Datatype: { } datatype } => $"{TermSyntax.Quote(term.Value)}^^{Name(Term.Iri(datatype))}",
            _ => term.ToString(),
        };
}
