namespace Portolan.Graphs;

public enum TermKind : byte
{
    Iri,
    Blank,
    Literal,

    /// <summary>A triple that is itself the value of a statement, as in RDF 1.2.</summary>
    Triple,
}

/// <summary>
/// An RDF term, held as the characters it came in as. Nothing is resolved, unescaped or case-folded, so
/// <c>Zürich</c> and <c>Z%C3%BCrich</c> are two terms.
/// </summary>
public readonly record struct Term
{
    // For a literal, its language and direction after an '@', or its datatype IRI. For a triple term, its parts.
    private readonly object? _detail;

    private Term(TermKind kind, string value, object? detail)
    {
        Kind = kind;
        Value = value;
        _detail = detail;
    }

    public TermKind Kind { get; }

    /// <summary>The IRI, the blank node's label, the literal's lexical form, or the triple term as in N-Triples.</summary>
    public string Value { get; }

    public bool IsIri => Kind == TermKind.Iri;

    public bool IsBlank => Kind == TermKind.Blank;

    public bool IsLiteral => Kind == TermKind.Literal;

    public bool IsTriple => Kind == TermKind.Triple;

    /// <summary>The language of a text, without its direction.</summary>
    public string? Language =>
        Direction is null ? LanguageAndDirection : LanguageAndDirection![..^"--ltr".Length];

    /// <summary>The base direction of a text: <c>ltr</c>, <c>rtl</c> or null.</summary>
    public string? Direction =>
        _detail switch
        {
            string and ['@', _, .., '-', '-', 'l', 't', 'r'] => "ltr",
            string and ['@', _, .., '-', '-', 'r', 't', 'l'] => "rtl",
            _ => null,
        };

    /// <summary>The datatype of a typed literal. Null for plain and language-tagged strings.</summary>
    public string? Datatype => _detail is string tag && !tag.StartsWith('@') ? tag : null;

    /// <summary>The subject, predicate and object of a triple term. Null for any other term.</summary>
    public TripleParts? Parts => _detail as TripleParts;

    /// <summary>The term's name in JSON answers: a bare IRI, or any other term as in N-Triples.</summary>
    public string Id => IsIri ? Value : ToString();

    /// <summary>What follows the '@' of a text, such as <c>en</c> or <c>ar--rtl</c>. <see cref="Literal"/> takes it back.</summary>
    internal string? LanguageAndDirection => _detail is string tag && tag.StartsWith('@') ? tag[1..] : null;

    /// <summary>Whether this is a blank node, or a triple term with one inside.</summary>
    internal bool HasBlank => IsBlank || Parts is { HasBlank: true };

    public static Term Iri(string iri) => new(TermKind.Iri, iri, null);

    public static Term Blank(string label) => new(TermKind.Blank, label, null);

    /// <summary>A literal. As in RDF 1.1, one typed <c>xsd:string</c> is the plain string.</summary>
    /// <param name="language">A language tag, which may end in the direction <c>--ltr</c> or <c>--rtl</c>.</param>
    public static Term Literal(string text, string? language = null, string? datatype = null)
    {
        if (!string.IsNullOrEmpty(language))
        {
            return new(TermKind.Literal, text, "@" + language);
        }

        return new(TermKind.Literal, text, datatype is "" or Xsd.Text ? null : datatype);
    }

    /// <summary>A triple term. Any term may be its subject, since RDF-star stores hold such triples.</summary>
    public static Term Triple(Term subject, Term predicate, Term target) =>
        new(
            TermKind.Triple,
            $"<<( {subject} {predicate} {target} )>>",
            new TripleParts(subject, predicate, target)
        );

    public static Term Of(bool value) => Literal(value ? "true" : "false", datatype: Xsd.Boolean);

    public static Term Of(long value) =>
        Literal(System.Xml.XmlConvert.ToString(value), datatype: Xsd.WholeNumber);

    public static Term Of(double value) =>
        Literal(System.Xml.XmlConvert.ToString(value), datatype: Xsd.FloatingNumber);

    /// <summary>The term as in N-Triples.</summary>
    public override string ToString() => TermSyntax.Write(this);

    /// <summary>A text in a language. Without a language it has no direction either.</summary>
    internal static Term Text(string text, string? language, string? direction)
    {
        var isDirected = !string.IsNullOrEmpty(language) && !string.IsNullOrEmpty(direction);
        return Literal(text, isDirected ? $"{language}--{direction}" : language);
    }

    /// <summary>Replaces the term, or if it is a triple term, each IRI, blank node and literal inside it.</summary>
    internal Term Map(Func<Term, Term> replace)
    {
        if (Parts is not { } parts)
        {
            return replace(this);
        }

        return Triple(parts.Subject.Map(replace), parts.Predicate.Map(replace), parts.Target.Map(replace));
    }

    /// <summary>The term, or if it is a triple term, each IRI, blank node and literal inside it.</summary>
    internal IEnumerable<Term> Leaves()
    {
        if (Parts is not { } parts)
        {
            return [this];
        }

        return [.. parts.Subject.Leaves(), .. parts.Predicate.Leaves(), .. parts.Target.Leaves()];
    }

    /// <summary>This literal with one copy of its language or datatype for all that share it, which saves memory.</summary>
    internal Term WithSharedTag(HashSet<string> tags)
    {
        if (_detail is not string tag || tags.Add(tag))
        {
            return this;
        }

        tags.TryGetValue(tag, out var shared);
        return new(Kind, Value, shared);
    }
}
