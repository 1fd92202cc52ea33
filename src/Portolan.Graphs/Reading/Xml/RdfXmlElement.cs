using System.Xml;

namespace Portolan.Graphs;

/// <summary>The start tag of an element of RDF/XML, with its attributes sorted by what they mean.</summary>
internal sealed class RdfXmlElement
{
    public const string XmlNamespace = "http://www.w3.org/XML/1998/namespace";
    public const string XmlnsNamespace = "http://www.w3.org/2000/xmlns/";
    public const string ItsNamespace = "http://www.w3.org/2005/11/its";

    private static readonly HashSet<string> SyntaxAttributes =
    [
        "about",
        "ID",
        "nodeID",
        "resource",
        "datatype",
        "parseType",
        "annotation",
        "annotationNodeID",
    ];

    private static readonly HashSet<string> OtherSyntaxNames =
    [
        "RDF",
        "Description",
        "li",
        "aboutEach",
        "aboutEachPrefix",
        "bagID",
    ];

    private readonly RdfDocument _document;
    private readonly List<(string Name, string Value)> _syntax = [];
    private readonly List<(string Iri, string Value)> _properties = [];
    private readonly string _language;
    private string? _direction;

    public RdfXmlElement(XmlReader xml, RdfXmlElement? parent, RdfDocument document)
    {
        _document = document;
        Line = ((IXmlLineInfo)xml).LineNumber;
        if (xml.NamespaceURI is "")
        {
            var message = $"The element {xml.Name} has no namespace, so this is not RDF/XML.";
            throw parent is null ? document.NotRdf(message, Line) : document.Fault(message, Line);
        }

        Iri = xml.NamespaceURI + xml.LocalName;
        IsEmpty = xml.IsEmptyElement;
        BaseIri = parent is null ? document.BaseIri : parent.BaseIri;
        HasVersion = parent is { HasVersion: true };
        _direction = parent?._direction;
        _language = xml.XmlLang;
        while (xml.MoveToNextAttribute())
        {
            Take(xml);
        }

        xml.MoveToElement();
    }

    public string Iri { get; }

    public int Line { get; }

    public bool IsEmpty { get; }

    public string? BaseIri { get; private set; }

    /// <summary>Whether <c>rdf:version</c> is in scope, without which triple terms and directions do not count.</summary>
    public bool HasVersion { get; private set; }

    public bool HasProperties => _properties.Count > 0;

    /// <summary>The name within RDF's namespace, if it is one of the syntax's own words and no class or property.</summary>
    public string? SyntaxName => IsSyntax(Iri) ? Iri[Rdf.Namespace.Length..] : null;

    public static bool IsSyntax(string iri)
    {
        var name = iri.StartsWith(Rdf.Namespace, StringComparison.Ordinal) ? iri[Rdf.Namespace.Length..] : "";
        return SyntaxAttributes.Contains(name) || OtherSyntaxNames.Contains(name);
    }

    public bool Has(string attribute) => _syntax.Exists(each => each.Name == attribute);

    /// <summary>The value of a syntax attribute, which thereby counts as used.</summary>
    public string? Use(string attribute)
    {
        var index = _syntax.FindIndex(each => each.Name == attribute);
        if (index < 0)
        {
            return null;
        }

        var value = _syntax[index].Value;
        _syntax.RemoveAt(index);
        return value;
    }

    /// <summary>The attributes that are properties, which thereby count as used.</summary>
    public List<(Term Predicate, Term Value)> UseProperties()
    {
        var properties = _properties.ConvertAll(each =>
            (Term.Iri(each.Iri), each.Iri == Rdf.Type.Value ? Resolve(each.Value) : Text(each.Value))
        );
        _properties.Clear();
        return properties;
    }

    /// <summary>Warns of each attribute that the grammar had no use for.</summary>
    public void WarnOfUnused()
    {
        foreach (var (name, _) in _syntax)
        {
            Warn(
                $"rdf:{name} has no place on this element, beside its other attributes and content. It is ignored."
            );
        }

        foreach (var (iri, _) in _properties)
        {
            Warn($"The attribute <{iri}> has no place on this element. It is ignored.");
        }
    }

    public Term Resolve(string reference)
    {
        var iri = _document.Resolve(reference, BaseIri, Line);
        if (!TermSyntax.IsWritableIri(iri))
        {
            Warn("An IRI holds a character that IRIs may not. It is kept as it is.");
        }

        return Term.Iri(iri);
    }

    public Term Text(string text) =>
        Term.Text(text, LanguageTags.Checked(_language, _document, Line), HasVersion ? _direction : null);

    public void Warn(string message) => _document.Warn(message, Line);

    private void Take(XmlReader attribute)
    {
        var name = attribute.LocalName;
        switch (attribute.NamespaceURI)
        {
            case XmlnsNamespace:
                _document.DeclarePrefix(attribute.Prefix == "" ? "" : name, attribute.Value);
                break;
            case XmlNamespace when name == "base":
                BaseIri = _document.Resolve(attribute.Value, BaseIri, Line);
                break;
            case ItsNamespace when name == "dir":
                _direction = attribute.Value is "ltr" or "rtl" ? attribute.Value : null;
                break;
            case XmlNamespace:
            case ItsNamespace when name == "version":
            case "" when name.StartsWith("xml", StringComparison.OrdinalIgnoreCase):
                break;
            case Rdf.Namespace when name == "version":
                HasVersion = true;
                break;

            // Documents from before 2004 leave these attributes without a prefix.
            case Rdf.Namespace
            or "" when SyntaxAttributes.Contains(name):
                _syntax.Add((name, attribute.Value));
                break;
            case "" when name == "type":
                _properties.Add((Rdf.Type.Value, attribute.Value));
                break;
            case Rdf.Namespace when OtherSyntaxNames.Contains(name):
                Warn($"rdf:{name} is not an attribute of RDF/XML. It is ignored.");
                break;
            case "":
                Warn($"The attribute {name} has no namespace. It is ignored.");
                break;
            default:
                _properties.Add((attribute.NamespaceURI + name, attribute.Value));
                break;
        }
    }
}
