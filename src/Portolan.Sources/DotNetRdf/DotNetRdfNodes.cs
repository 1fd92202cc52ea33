using Portolan.Graphs;
using VDS.RDF;
using Triple = VDS.RDF.Triple;

namespace Portolan.Sources.DotNetRdf;

/// <summary>Terms as dotNetRDF's nodes, and back. An IRI keeps its characters, as <see cref="Uri.OriginalString"/>.</summary>
internal static class DotNetRdfNodes
{
    public static Term TermOf(INode node) =>
        node switch
        {
            IUriNode iri when node.NodeType == NodeType.Uri => Term.Iri(iri.Uri.OriginalString),
            IBlankNode blank when node.NodeType == NodeType.Blank => Term.Blank(blank.InternalID),
            ILiteralNode literal => Term.Literal(
                literal.Value,
                literal.Language,
                literal.DataType?.OriginalString
            ),
            ITripleNode { Triple: var triple } => Term.Triple(
                TermOf(triple.Subject),
                TermOf(triple.Predicate),
                TermOf(triple.Object)
            ),
            _ => throw PortolanException.BadRequest(
                $"The graph holds a node of the type {node.NodeType}, which RDF does not have."
            ),
        };

    public static INode NodeOf(Term term) =>
        term switch
        {
            { IsIri: true } => new UriNode(UriOf(term.Value)),
            { IsBlank: true } => new BlankNode(term.Value),
            { Parts: { } parts } => new TripleNode(TripleOf(parts.Subject, parts.Predicate, parts.Target)),
            { Language: { } language } => new LiteralNode(term.Value, language, normalize: false),
            _ => new LiteralNode(term.Value, UriOf(term.Datatype ?? Xsd.Text), normalize: false),
        };

    public static Triple TripleOf(Term subject, Term predicate, Term target) =>
        new(NodeOf(subject), NodeOf(predicate), NodeOf(target));

    private static Uri UriOf(string iri)
    {
        if (!TermSyntax.IsAbsoluteIri(iri) || !Uri.TryCreate(iri, UriKind.Absolute, out var uri))
        {
            throw new PortolanException(
                Fault.Inexact,
                $"dotNetRDF cannot hold the IRI {TermSyntax.Quote(iri)}."
            );
        }

        return uri;
    }
}
