using System.Collections.Immutable;
using System.Text;
using System.Xml;

namespace Portolan.Graphs;

/// <summary>The content of an element in Exclusive XML Canonicalization, with comments, as RDF/XML asks of a literal.</summary>
internal static class XmlLiteral
{
    /// <summary>Reads from the start of an element to its end.</summary>
    public static string Read(XmlReader xml)
    {
        if (xml.IsEmptyElement)
        {
            return "";
        }

        var text = new StringBuilder();
        var depth = xml.Depth;

        // For each open element, the namespaces that it or an ancestor has written.
        var scopes = new Stack<ImmutableDictionary<string, string>>();
        scopes.Push(
            ImmutableDictionary<string, string>.Empty.Add("", "").Add("xml", RdfXmlElement.XmlNamespace)
        );
        while (xml.Read() && xml.Depth > depth)
        {
            switch (xml.NodeType)
            {
                case XmlNodeType.Element when xml.IsEmptyElement:
                    AppendStartTag(xml, scopes.Peek(), text);
                    text.Append("</").Append(xml.Name).Append('>');
                    break;
                case XmlNodeType.Element:
                    scopes.Push(AppendStartTag(xml, scopes.Peek(), text));
                    break;
                case XmlNodeType.EndElement:
                    scopes.Pop();
                    text.Append("</").Append(xml.Name).Append('>');
                    break;
                case XmlNodeType.Comment:
                    text.Append("<!--").Append(xml.Value).Append("-->");
                    break;
                case XmlNodeType.ProcessingInstruction:
                    text.Append("<?").Append($"{xml.Name} {xml.Value}".TrimEnd(' ')).Append("?>");
                    break;
                default:
                    text.Append(Escaped(xml.Value).Replace(">", "&gt;"));
                    break;
            }
        }

        return text.ToString();
    }

    private static ImmutableDictionary<string, string> AppendStartTag(
        XmlReader xml,
        ImmutableDictionary<string, string> written,
        StringBuilder text
    )
    {
        var used = new SortedDictionary<string, string>(StringComparer.Ordinal)
        {
            [xml.Prefix] = xml.NamespaceURI,
        };
        var attributes = new SortedDictionary<string, (string Name, string Value)>(StringComparer.Ordinal);
        while (xml.MoveToNextAttribute())
        {
            if (xml.NamespaceURI == RdfXmlElement.XmlnsNamespace)
            {
                continue;
            }

            attributes[$"{xml.NamespaceURI} {xml.LocalName}"] = (xml.Name, xml.Value);
            if (xml.Prefix != "")
            {
                used[xml.Prefix] = xml.NamespaceURI;
            }
        }

        xml.MoveToElement();
        text.Append('<').Append(xml.Name);
        foreach (var (prefix, iri) in used.Where(pair => !written.Contains(pair.Key, pair.Value)))
        {
            AppendAttribute(prefix == "" ? "xmlns" : $"xmlns:{prefix}", iri, text);
        }

        foreach (var (name, value) in attributes.Values)
        {
            AppendAttribute(name, value, text);
        }

        text.Append('>');
        return written.SetItems(used);
    }

    private static void AppendAttribute(string name, string value, StringBuilder text)
    {
        var escaped = Escaped(value).Replace("\"", "&quot;").Replace("\t", "&#x9;").Replace("\n", "&#xA;");
        text.Append(' ').Append(name).Append("=\"").Append(escaped).Append('"');
    }

    private static StringBuilder Escaped(string value) =>
        new StringBuilder(value).Replace("&", "&amp;").Replace("<", "&lt;").Replace("\r", "&#xD;");
}
