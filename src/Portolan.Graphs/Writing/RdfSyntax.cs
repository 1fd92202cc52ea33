namespace Portolan.Graphs;

public enum RdfSyntax
{
    Turtle,
    NTriples,
    JsonLd,
    RdfXml,
    TriG,
    NQuads,
}
