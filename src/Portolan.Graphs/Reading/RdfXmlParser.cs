using System.Xml;

namespace Portolan.Graphs;

/// <summary>RDF/XML, by the grammar of its specification's section 7.2.</summary>
internal sealed class RdfXmlParser(TextReader text, RdfDocument document)
{
    private const string XmlNamespace = "http://www.w3.org/XML/1998/namespace";

    // Ontologies abbreviate their namespaces with entities, so a DTD is read, but only what stands in the document.
    private readonly XmlReader _xml = XmlReader.Create(
        text,
        new XmlReaderSettings
        {
            DtdProcessing = DtdProcessing.Parse,
            XmlResolver = XmlResolver.ThrowingResolver,
            MaxCharactersFromEntities = 100_000_000,
            IgnoreComments = true,
            IgnoreProcessingInstructions = true,
        }
    );

    private readonly List<Statement> _found = [];
    private string? _rootBase;

    private int Line => ((IXmlLineInfo)_xml).LineNumber;

    private string Name =>
        _xml.NamespaceURI is ""
            ? throw document.Fault($"The element {_xml.Name} has no namespace, so this is not RDF/XML.", Line)
            : _xml.NamespaceURI + _xml.LocalName;

    public IEnumerable<Statement> Read()
    {
        for (var more = Guard(ReadRoot); ; more = Guard(ReadNext))
        {
            foreach (var statement in _found)
            {
                yield return statement;
            }

            _found.Clear();
            if (!more)
            {
                // Reading to the end shows whatever follows the root.
                Guard(() => _xml.Read() && _xml.MoveToContent() != XmlNodeType.None);
                yield break;
            }
        }
    }

    private static Term Syntax(string name) => Term.Iri(Rdf.Namespace + name);

    private bool Guard(Func<bool> read)
    {
        try
        {
            return read();
        }
        catch (XmlException failure)
        {
            throw failure.InnerException is XmlException
                ? document.Fault(
                    "The document refers to an external entity or DTD, and those are never loaded.",
                    Line
                )
                : document.Fault(failure.Message, failure.LineNumber);
        }
    }

    private bool ReadRoot()
    {
        _xml.MoveToContent();
        if (Name == Rdf.Namespace + "RDF")
        {
            _rootBase = BaseWithin(document.BaseIri);
            return !_xml.IsEmptyElement;
        }

        if (Name == Owl.Namespace + "Ontology" && Attribute("about") is null)
        {
            throw document.Fault(RdfDocument.OwlAdvice);
        }

        if (
            !((IXmlNamespaceResolver)_xml)
                .GetNamespacesInScope(XmlNamespaceScope.All)
                .Values.Contains(Rdf.Namespace)
        )
        {
            throw document.Fault($"The root {_xml.Name} is not that of RDF/XML.", Line);
        }

        ReadNode(document.BaseIri);
        return false;
    }

    private bool ReadNext()
    {
        var more = NextChild();
        if (more)
        {
            ReadNode(_rootBase);
        }

        return more;
    }

    /// <summary>Reads a node element, and stops on its end.</summary>
    private Term ReadNode(string? baseIri)
    {
        baseIri = BaseWithin(baseIri);
        var node = Identified(baseIri) ?? Referenced("about", baseIri) ?? document.NewBlank();
        if (Name != Rdf.Namespace + "Description")
        {
            _found.Add(new Statement(node, Rdf.Type, Term.Iri(Name)));
        }

        AddAll(node, PropertyAttributes(baseIri));
        ReadProperties(node, baseIri);
        return node;
    }

    private void ReadProperties(Term subject, string? outerBase)
    {
        if (_xml.Depth > 2 * RdfDocument.MaxDepth)
        {
            throw document.Fault($"Descriptions nest more than {RdfDocument.MaxDepth} deep.", Line);
        }

        for (var (empty, members) = (_xml.IsEmptyElement, 0); !empty && NextChild(); )
        {
            var baseIri = BaseWithin(outerBase);
            var predicate = Name == Rdf.Namespace + "li" ? Syntax($"_{++members}") : Term.Iri(Name);
            var reified = Identified(baseIri);
            var value = ReadValue(baseIri);
            _found.Add(new Statement(subject, predicate, value));
            if (reified is { } name)
            {
                AddAll(name, [(Rdf.Type, Syntax("Statement")), (Syntax("subject"), subject)]);
                AddAll(name, [(Syntax("predicate"), predicate), (Syntax("object"), value)]);
            }
        }
    }

    private Term ReadValue(string? baseIri)
    {
        switch (Attribute("parseType"))
        {
            case null:
                return ReadContent(baseIri);
            case "Resource":
                var node = document.NewBlank();
                ReadProperties(node, baseIri);
                return node;
            case "Collection":
                var items = new List<Term>();
                for (var empty = _xml.IsEmptyElement; !empty && NextChild(); )
                {
                    items.Add(ReadNode(baseIri));
                }

                return document.AddList(items, null, _found);
            default:
                using (var literal = _xml.ReadSubtree())
                {
                    literal.Read();
                    return Term.Literal(literal.ReadInnerXml(), datatype: Rdf.Namespace + "XMLLiteral");
                }
        }
    }

    private Term ReadContent(string? baseIri)
    {
        var (language, properties, resource) = (
            _xml.XmlLang,
            PropertyAttributes(baseIri),
            Referenced("resource", baseIri)
        );
        var depth = _xml.Depth;
        var datatype = Attribute("datatype") is { } reference
            ? document.Resolve(reference, baseIri, Line)
            : null;
        var content =
            _xml.IsEmptyElement
            || !_xml.Read()
            || _xml.NodeType is XmlNodeType.Element or XmlNodeType.EndElement
                ? null
                : _xml.ReadContentAsString();
        if (_xml.NodeType == XmlNodeType.Element && _xml.Depth > depth)
        {
            var node = string.IsNullOrWhiteSpace(content) ? ReadNode(baseIri) : throw StrayText();
            return NextChild() ? throw document.Fault("A property holds more than one node.", Line) : node;
        }

        if ((resource ?? (properties.Count > 0 ? document.NewBlank() : null)) is not { } described)
        {
            return Term.Literal(content ?? "", datatype is null ? language : null, datatype);
        }

        AddAll(described, properties);
        return string.IsNullOrWhiteSpace(content) ? described : throw StrayText();
    }

    /// <summary>Moves to the next child element, or else to the end of the parent.</summary>
    private bool NextChild() =>
        _xml.Read()
        && _xml.MoveToContent() switch
        {
            XmlNodeType.Element => true,
            XmlNodeType.EndElement => false,
            _ => throw StrayText(),
        };

    private PortolanException StrayText() => document.Fault("Text stands where only elements may.", Line);

    // Documents from before 2004 leave these attributes without a prefix.
    private string? Attribute(string name) =>
        _xml.GetAttribute(name, Rdf.Namespace) ?? _xml.GetAttribute(name);

    private string? BaseWithin(string? outer) =>
        _xml.GetAttribute("base", XmlNamespace) is { } own ? document.Resolve(own, outer, Line) : outer;

    private Term? Identified(string? baseIri) =>
        Attribute("ID") is { } id ? Term.Iri(document.Resolve("#" + id, baseIri, Line)) : null;

    private Term? Referenced(string attribute, string? baseIri) =>
        Attribute(attribute) is { } reference ? Term.Iri(document.Resolve(reference, baseIri, Line))
        : Attribute("nodeID") is { } label ? RdfDocument.Blank(label)
        : null;

    private List<(Term Predicate, Term Value)> PropertyAttributes(string? baseIri)
    {
        var (properties, language) = (new List<(Term, Term)>(), _xml.XmlLang);
        while (_xml.MoveToNextAttribute())
        {
            var isSyntax =
                _xml.NamespaceURI is "" or XmlNamespace or "http://www.w3.org/2000/xmlns/"
                || (
                    _xml.NamespaceURI == Rdf.Namespace
                    && _xml.LocalName is "about" or "ID" or "nodeID" or "resource" or "datatype"
                );
            if (!isSyntax)
            {
                properties.Add(
                    (
                        Term.Iri(Name),
                        Name == Rdf.Type.Value
                            ? Term.Iri(document.Resolve(_xml.Value, baseIri, Line))
                            : Term.Literal(_xml.Value, language)
                    )
                );
            }
        }

        _xml.MoveToElement();
        return properties;
    }

    private void AddAll(Term subject, IEnumerable<(Term Predicate, Term Value)> properties) =>
        _found.AddRange(
            properties.Select(property => new Statement(subject, property.Predicate, property.Value))
        );
}
