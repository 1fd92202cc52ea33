namespace Portolan.Graphs;

/// <summary>What the parsers of all syntaxes share about one document: its name, its base and its blank nodes.</summary>
internal sealed class RdfDocument(string name, string? baseIri)
{
    /// <summary>How deep descriptions may nest, which keeps the parsers' stacks small.</summary>
    public const int MaxDepth = 256;

    public const string OwlAdvice = "This OWL syntax is not RDF. Save the ontology as RDF/XML or Turtle.";

    private const string Anonymous = "anon";

    private int _blanks;

    public static Term First { get; } = Term.Iri(Rdf.Namespace + "first");

    public static Term Rest { get; } = Term.Iri(Rdf.Namespace + "rest");

    public static Term Nil { get; } = Term.Iri(Rdf.Namespace + "nil");

    public string? BaseIri { get; } = baseIri;

    /// <summary>The blank node that the document calls by this label, which is never one of <see cref="NewBlank"/>.</summary>
    public static Term Blank(string label) =>
        Term.Blank(label.StartsWith(Anonymous, StringComparison.Ordinal) ? $"{Anonymous}-{label}" : label);

    public Term NewBlank() => Term.Blank($"{Anonymous}{++_blanks}");

    /// <summary>Adds the statements of an RDF list, and gives its head.</summary>
    public Term AddList(IReadOnlyList<Term> items, Term? graph, List<Statement> statements)
    {
        Term[] cells = [.. items.Select(_ => NewBlank()), Nil];
        for (var i = 0; i < items.Count; i++)
        {
            statements.Add(new Statement(cells[i], First, items[i], graph));
            statements.Add(new Statement(cells[i], Rest, cells[i + 1], graph));
        }

        return cells[0];
    }

    public string Resolve(string reference, string? baseIri, int line) =>
        IriReference.Resolve(reference, baseIri)
        ?? throw Fault($"The IRI {TermSyntax.Quote(reference)} is relative, and there is no base.", line);

    /// <param name="line">From 1, or 0 if the fault has no line.</param>
    public PortolanException Fault(string message, int line = 0) =>
        PortolanException.BadRequest(line > 0 ? $"{name}, line {line}: {message}" : $"{name}: {message}");
}
