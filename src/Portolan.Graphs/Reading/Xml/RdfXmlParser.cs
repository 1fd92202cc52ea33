using System.Xml;

namespace Portolan.Graphs;

/// <summary>A document of RDF/XML, read one top-level description at a time.</summary>
internal sealed class RdfXmlParser(TextReader text, RdfDocument document)
{
    private readonly List<Statement> _found = [];

    public IEnumerable<Statement> Read()
    {
        using var xml = Guard(Open);
        var nodes = new RdfXmlNodes(xml, document, _found);
        var root = Guard(() => ReadRoot(xml));
        var hasMore = Guard(() => Enter(root, xml, nodes));
        while (true)
        {
            foreach (var statement in _found)
            {
                yield return statement;
            }

            _found.Clear();
            if (!hasMore)
            {
                break;
            }

            hasMore = Guard(() => nodes.TryReadChildNode(root) is not null);
        }

        // Reading to the end shows whatever follows the root.
        Guard(() => xml.Read() && xml.MoveToContent() != XmlNodeType.None);
    }

    private XmlReader Open()
    {
        // XML allows nothing before its declaration, but templates often leave a blank line there.
        var skippedLines = 0;
        while (text.Peek() is ' ' or '\t' or '\r' or '\n')
        {
            if (text.Read() == '\n')
            {
                skippedLines++;
            }
        }

        // Ontologies abbreviate their namespaces with entities, so a DTD is read, but only what stands in the document.
        var settings = new XmlReaderSettings
        {
            DtdProcessing = DtdProcessing.Parse,
            XmlResolver = XmlResolver.ThrowingResolver,
            MaxCharactersFromEntities = 100_000_000,
            LineNumberOffset = skippedLines,
        };
        return XmlReader.Create(text, settings);
    }

    private T Guard<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (XmlException failure) when (failure.InnerException is XmlException)
        {
            throw document.Fault(
                "The document refers to an external entity or DTD, and those are never loaded.",
                failure.LineNumber
            );
        }
        catch (XmlException failure)
        {
            throw document.Fault(failure.Message, failure.LineNumber);
        }
    }

    private RdfXmlElement ReadRoot(XmlReader xml)
    {
        xml.MoveToContent();
        if (!DeclaresRdf(xml) && IsOtherVocabulary(xml.NamespaceURI))
        {
            throw document.NotRdf(
                $"The root {xml.Name} is not that of RDF/XML.",
                ((IXmlLineInfo)xml).LineNumber
            );
        }

        return new RdfXmlElement(xml, parent: null, document);
    }

    private static bool DeclaresRdf(XmlReader xml) =>
        ((IXmlNamespaceResolver)xml).LookupPrefix(Rdf.Namespace) is not null;

    /// <summary>The namespace of an RDF vocabulary ends where a name can follow. Those of other XML seldom do.</summary>
    private static bool IsOtherVocabulary(string iri) =>
        iri
            is not [.., '#' or '/' or ':']
                or "http://www.w3.org/2005/sparql-results#"
                or "http://www.w3.org/2004/03/trix/trix-1/"
                or "http://www.openarchives.org/OAI/2.0/";

    /// <returns>Whether the root has descriptions inside that are yet to be read.</returns>
    private bool Enter(RdfXmlElement root, XmlReader xml, RdfXmlNodes nodes)
    {
        if (root.SyntaxName == "RDF")
        {
            return !root.IsEmpty;
        }

        if (root.Iri == Owl.Namespace + "Ontology" && !root.Has("about"))
        {
            throw document.Fault(RdfDocument.OwlAdvice);
        }

        if (!DeclaresRdf(xml))
        {
            root.Warn(
                $"The root {xml.Name} does not declare RDF's namespace. It is read as one description."
            );
        }

        nodes.ReadNode(root);
        return false;
    }
}
