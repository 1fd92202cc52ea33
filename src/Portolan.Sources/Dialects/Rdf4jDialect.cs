namespace Portolan.Sources.Dialects;

/// <summary>
/// RDF4J, and GraphDB, which is built on it. They evaluate one branch of a union after the other, so a marker can prove a
/// reply whole. That matters on GraphDB, which cuts a result at its time or row limit with no other sign.
/// </summary>
internal sealed class Rdf4jDialect : Dialect
{
    public override ReplyProof Proof => ReplyProof.Marker;
}
