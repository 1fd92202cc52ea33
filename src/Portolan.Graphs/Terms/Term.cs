namespace Portolan.Graphs;

public enum TermKind : byte
{
    Iri,
    Blank,
    Literal,
}

/// <summary>
/// An RDF term, held as the characters it came in as. Nothing is resolved, unescaped or case-folded, so
/// <c>Zürich</c> and <c>Z%C3%BCrich</c> are two terms.
/// </summary>
public readonly record struct Term
{
    // A literal's language tag after an '@', or its datatype IRI. Null for a plain string.
    private readonly string? _tag;

    private Term(TermKind kind, string value, string? tag)
    {
        Kind = kind;
        Value = value;
        _tag = tag;
    }

    public TermKind Kind { get; }

    /// <summary>The IRI, the blank node's label, or the literal's lexical form.</summary>
    public string Value { get; }

    public bool IsIri => Kind == TermKind.Iri;

    public bool IsBlank => Kind == TermKind.Blank;

    public bool IsLiteral => Kind == TermKind.Literal;

    public string? Language => _tag is ['@', ..] ? _tag[1..] : null;

    /// <summary>The datatype of a typed literal. Null for plain and language-tagged strings.</summary>
    public string? Datatype => _tag is ['@', ..] ? null : _tag;

    /// <summary>The term's name in JSON answers: a bare IRI, <c>_:name</c>, or a literal as in N-Triples.</summary>
    public string Id => IsIri ? Value : ToString();

    public static Term Iri(string iri) => new(TermKind.Iri, iri, null);

    public static Term Blank(string label) => new(TermKind.Blank, label, null);

    /// <summary>A literal. As in RDF 1.1, one typed <c>xsd:string</c> is the plain string.</summary>
    public static Term Literal(string text, string? language = null, string? datatype = null) =>
        new(
            TermKind.Literal,
            text,
            !string.IsNullOrEmpty(language) ? "@" + language
                : datatype is "" or Xsd.Text ? null
                : datatype
        );

    public static Term Of(bool value) => Literal(value ? "true" : "false", datatype: Xsd.Boolean);

    public static Term Of(long value) =>
        Literal(System.Xml.XmlConvert.ToString(value), datatype: Xsd.WholeNumber);

    public static Term Of(double value) =>
        Literal(System.Xml.XmlConvert.ToString(value), datatype: Xsd.FloatingNumber);

    /// <summary>The term as in N-Triples.</summary>
    public override string ToString() => TermSyntax.Write(this);
}
