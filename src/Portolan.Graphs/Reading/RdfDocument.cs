namespace Portolan.Graphs;

/// <summary>What the parsers of all syntaxes share about one document: its name, its base and its blank nodes.</summary>
/// <param name="scope">Opens each blank node's label, to keep the documents of one archive apart.</param>
internal sealed class RdfDocument(string name, string? baseIri, ReadOptions options, string scope = "")
{
    /// <summary>How deep descriptions may nest, which keeps the parsers' stacks small.</summary>
    public const int MaxDepth = 256;

    public const string OwlAdvice = "This OWL syntax is not RDF. Save the ontology as RDF/XML or Turtle.";

    private const string Anonymous = "anon";

    private int _blanks;

    public static Term First { get; } = Term.Iri(Rdf.Namespace + "first");

    public static Term Rest { get; } = Term.Iri(Rdf.Namespace + "rest");

    public static Term Nil { get; } = Term.Iri(Rdf.Namespace + "nil");

    public string Name { get; } = name;

    public string? BaseIri { get; } = baseIri;

    public ReadOptions Options { get; } = options;

    /// <summary>The blank node that the document calls by this label, which is never one of <see cref="NewBlank"/>.</summary>
    public Term Blank(string label)
    {
        var looksAnonymous = label.StartsWith(Anonymous, StringComparison.Ordinal);
        return Term.Blank(looksAnonymous ? $"{scope}{Anonymous}-{label}" : scope + label);
    }

    public Term NewBlank() => Term.Blank($"{scope}{Anonymous}{++_blanks}");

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

    public Term TripleTerm(Term subject, Term predicate, Term target, int line)
    {
        var triple = Term.Triple(subject, predicate, target);
        return triple.Parts!.Depth <= TripleParts.MaxDepth ? triple : throw Fault(TripleParts.TooDeep, line);
    }

    public string Resolve(string reference, string? baseIri, int line) =>
        IriReference.Resolve(reference, baseIri)
        ?? throw Fault($"The IRI {TermSyntax.Quote(reference)} is relative, and there is no base.", line);

    public void DeclarePrefix(string prefix, string iri) => Options.Listener?.DeclaredPrefix(prefix, iri);

    public void Warn(string message, int line) => Options.Listener?.Warned(new Remark(Name, line, message));

    /// <param name="line">From 1, or 0 if the fault has no line.</param>
    public DocumentException Fault(string message, int line = 0) => new(new Remark(Name, line, message));

    /// <summary>A fault after which nothing more can be read.</summary>
    public PortolanException Fatal(string message, int line = 0) =>
        PortolanException.BadRequest(new Remark(Name, line, message).ToString());

    /// <summary>The fault of a document that is well formed, but some other kind of document.</summary>
    public NotRdfException NotRdf(string message, int line = 0) => new(new Remark(Name, line, message));
}
