using System.Text;
using System.Xml;

namespace Portolan.Graphs;

/// <summary>Node and property elements, by the grammar of RDF 1.2 XML Syntax. Each method stops on the end of its element.</summary>
internal sealed class RdfXmlNodes(XmlReader xml, RdfDocument document, List<Statement> found)
{
    private readonly HashSet<string> _ids = [];

    private int Line => ((IXmlLineInfo)xml).LineNumber;

    /// <summary>Reads the next child of the element as a node, or else moves to the element's end.</summary>
    public Term? TryReadChildNode(RdfXmlElement parent) =>
        NextChild(parent) is { } child ? ReadNode(child) : null;

    public Term ReadNode(RdfXmlElement element)
    {
        var node = Identified(element) ?? Referenced(element, "about", "nodeID") ?? document.NewBlank();
        if (element.SyntaxName is not (null or "Description"))
        {
            element.Warn($"rdf:{element.SyntaxName} cannot name a node. It is read as the node's type.");
        }

        if (element.SyntaxName != "Description")
        {
            found.Add(new Statement(node, Rdf.Type, Term.Iri(element.Iri)));
        }

        AddAll(node, element.UseProperties());
        element.WarnOfUnused();
        ReadProperties(node, element);
        return node;
    }

    private static Term Syntax(string name) => Term.Iri(Rdf.Namespace + name);

    private static void CheckName(RdfXmlElement element, string attribute, string name)
    {
        var isName =
            name.Length > 0 && XmlConvert.IsStartNCNameChar(name[0]) && name.All(XmlConvert.IsNCNameChar);
        if (!isName)
        {
            element.Warn($"The value of rdf:{attribute} is not an XML name. It is kept as it is.");
        }
    }

    private void ReadProperties(Term subject, RdfXmlElement parent)
    {
        var members = 0;
        while (NextChild(parent) is { } element)
        {
            if (element.SyntaxName is not (null or "li"))
            {
                element.Warn(
                    $"rdf:{element.SyntaxName} cannot name a property. It is read as one all the same."
                );
            }

            var predicate = element.SyntaxName == "li" ? Syntax($"_{++members}") : Term.Iri(element.Iri);
            if (ReadValue(element) is { } value)
            {
                AddProperty(element, subject, predicate, value);
                element.WarnOfUnused();
            }
        }
    }

    private void AddProperty(RdfXmlElement element, Term subject, Term predicate, Term value)
    {
        found.Add(new Statement(subject, predicate, value));
        if (Identified(element) is { } statement)
        {
            AddAll(statement, [(Rdf.Type, Syntax("Statement")), (Syntax("subject"), subject)]);
            AddAll(statement, [(Syntax("predicate"), predicate), (Syntax("object"), value)]);
        }

        if (Referenced(element, "annotation", "annotationNodeID") is { } reifier)
        {
            var triple = document.TripleTerm(subject, predicate, value, element.Line);
            found.Add(new Statement(reifier, Rdf.Reifies, triple));
        }
    }

    /// <returns>The value of a property element, or null if the property does not count.</returns>
    private Term? ReadValue(RdfXmlElement element) =>
        element.Use("parseType") switch
        {
            null => ReadContent(element),
            "Resource" => ReadAnonymous(element),
            "Collection" => ReadCollection(element),
            "Triple" => ReadTripleTerm(element),
            _ => Term.Literal(XmlLiteral.Read(xml), datatype: Rdf.Namespace + "XMLLiteral"),
        };

    private Term ReadAnonymous(RdfXmlElement element)
    {
        var node = document.NewBlank();
        ReadProperties(node, element);
        return node;
    }

    private Term ReadCollection(RdfXmlElement element)
    {
        var items = new List<Term>();
        while (TryReadChildNode(element) is { } item)
        {
            items.Add(item);
        }

        return document.AddList(items, graph: null, found);
    }

    private Term? ReadTripleTerm(RdfXmlElement element)
    {
        if (!element.HasVersion)
        {
            element.Warn(
                "A triple term needs rdf:version=\"1.2\" on it or above it. The property is left out."
            );
            XmlLiteral.Read(xml);
            return null;
        }

        var start = found.Count;
        var hasOneNode = TryReadChildNode(element) is not null && NextChild(element) is null;
        if (!hasOneNode || found.Count != start + 1)
        {
            throw document.Fault("A triple term must hold exactly one triple.", element.Line);
        }

        var triple = found[start];
        found.RemoveAt(start);
        return document.TripleTerm(triple.Subject, triple.Predicate, triple.Target, element.Line);
    }

    private Term ReadContent(RdfXmlElement element)
    {
        var content = element.IsEmpty ? "" : ReadText();
        var hasChild = !element.IsEmpty && xml.NodeType == XmlNodeType.Element;
        var describesNode = element.Has("resource") || element.Has("nodeID") || element.HasProperties;
        if (!hasChild && !describesNode)
        {
            return element.Use("datatype") is { } datatype
                ? Term.Literal(content, datatype: element.Resolve(datatype).Value)
                : element.Text(content);
        }

        if (!string.IsNullOrWhiteSpace(content))
        {
            throw StrayText();
        }

        if (hasChild)
        {
            var child = ReadNode(Enter(element));
            return NextChild(element) is null
                ? child
                : throw document.Fault("A property holds more than one node.", Line);
        }

        var node = Referenced(element, "resource", "nodeID") ?? document.NewBlank();
        AddAll(node, element.UseProperties());
        return node;
    }

    /// <summary>Reads on to the next start or end of an element, and gives the text on the way.</summary>
    private string ReadText()
    {
        var text = new StringBuilder();
        while (xml.Read() && xml.NodeType is not (XmlNodeType.Element or XmlNodeType.EndElement))
        {
            if (xml.NodeType is not (XmlNodeType.Comment or XmlNodeType.ProcessingInstruction))
            {
                text.Append(xml.Value);
            }
        }

        return text.ToString();
    }

    /// <summary>Moves to the next child element, or else to the end of the parent.</summary>
    private RdfXmlElement? NextChild(RdfXmlElement parent)
    {
        if (parent.IsEmpty)
        {
            return null;
        }

        if (!string.IsNullOrWhiteSpace(ReadText()))
        {
            throw StrayText();
        }

        return xml.NodeType == XmlNodeType.Element ? Enter(parent) : null;
    }

    private RdfXmlElement Enter(RdfXmlElement parent)
    {
        if (xml.Depth > 2 * RdfDocument.MaxDepth + 1)
        {
            throw document.Fault($"Descriptions nest more than {RdfDocument.MaxDepth} deep.", Line);
        }

        return new RdfXmlElement(xml, parent, document);
    }

    private DocumentException StrayText() => document.Fault("Text stands where only elements may.", Line);

    private Term? Identified(RdfXmlElement element)
    {
        if (element.Use("ID") is not { } id)
        {
            return null;
        }

        CheckName(element, "ID", id);
        var node = element.Resolve("#" + id);
        if (!_ids.Add(node.Value))
        {
            element.Warn("An rdf:ID is used twice. Both places describe one node.");
        }

        return node;
    }

    private Term? Referenced(RdfXmlElement element, string iriAttribute, string labelAttribute)
    {
        if (element.Use(iriAttribute) is { } reference)
        {
            return element.Resolve(reference);
        }

        if (element.Use(labelAttribute) is not { } label)
        {
            return null;
        }

        CheckName(element, labelAttribute, label);
        return document.Blank(label);
    }

    private void AddAll(Term subject, IEnumerable<(Term Predicate, Term Value)> properties) =>
        found.AddRange(
            properties.Select(property => new Statement(subject, property.Predicate, property.Value))
        );
}
