namespace Portolan.Graphs;

public static class Rdf
{
    public const string Namespace = "http://www.w3.org/1999/02/22-rdf-syntax-ns#";

    public static Term Type { get; } = Term.Iri(Namespace + "type");

    internal static Term Reifies { get; } = Term.Iri(Namespace + "reifies");
}

public static class Rdfs
{
    public const string Namespace = "http://www.w3.org/2000/01/rdf-schema#";

    public static Term Label { get; } = Term.Iri(Namespace + "label");

    public static Term Comment { get; } = Term.Iri(Namespace + "comment");

    public static Term SubClassOf { get; } = Term.Iri(Namespace + "subClassOf");

    public static Term SubPropertyOf { get; } = Term.Iri(Namespace + "subPropertyOf");
}

public static class Owl
{
    public const string Namespace = "http://www.w3.org/2002/07/owl#";
}

public static class Xsd
{
    public const string Namespace = "http://www.w3.org/2001/XMLSchema#";
    public const string Text = Namespace + "string";
    public const string Boolean = Namespace + "boolean";
    public const string WholeNumber = Namespace + "integer";
    public const string FloatingNumber = Namespace + "double";
}

/// <summary>Portolan's own vocabulary.</summary>
public static class Pt
{
    public const string Namespace = "urn:portolan:";

    public static Term Reaches { get; } = Named("reaches");

    public static Term Named(string localName) => Term.Iri(Namespace + localName);
}
