using System.Xml;

namespace Portolan.Graphs;

internal static class RdfXmlWriter
{
    public static IEnumerable<string> Write(IEnumerable<Statement> statements, Prefixes prefixes)
    {
        var (namespaces, elements) = (
            new Dictionary<string, string> { [Rdf.Namespace] = "rdf" },
            new Dictionary<Term, string>()
        );
        foreach (var (subject, predicate, target, _) in statements)
        {
            XmlText.Require(subject);
            XmlText.Require(target);
            if (!elements.ContainsKey(predicate))
            {
                var (start, local) = Split(predicate);
                var known = prefixes
                    .Namespaces.FirstOrDefault(pair =>
                        pair.Value == start && pair.Key is not ("" or "rdf" or ['n', '_', ..])
                    )
                    .Key;
                namespaces.TryAdd(start, known ?? $"n_{namespaces.Count}");
                elements[predicate] = $"{namespaces[start]}:{local}";
            }
        }

        var declarations = string.Concat(
            namespaces.Select(pair => $"\n    xmlns:{pair.Value}=\"{XmlText.Escape(pair.Key)}\"")
        );
        return Descriptions(statements, elements)
            .Prepend($"{XmlText.Declaration}<rdf:RDF{declarations}>\n")
            .Append("</rdf:RDF>\n");
    }

    private static (string Namespace, string Local) Split(Term predicate)
    {
        var iri = predicate.Value;
        var start = iri.Length - iri.Reverse().TakeWhile(XmlConvert.IsNCNameChar).Count();
        start += iri.Skip(start).TakeWhile(next => !XmlConvert.IsStartNCNameChar(next)).Count();
        return start < iri.Length
            ? (iri[..start], iri[start..])
            : throw new PortolanException(
                Fault.NotAcceptable,
                $"RDF/XML cannot write the predicate {predicate}. Ask for another format."
            );
    }

    private static IEnumerable<string> Descriptions(
        IEnumerable<Statement> statements,
        Dictionary<Term, string> elements
    )
    {
        const string End = "  </rdf:Description>\n";
        Term? open = null;
        foreach (var (subject, predicate, target, _) in statements)
        {
            if (subject != open)
            {
                yield return $"{(open is null ? "" : End)}  <rdf:Description {Reference("about", subject)}>\n";
                open = subject;
            }

            var element = elements[predicate];
            var tag =
                target.Language is { } language ? $" xml:lang=\"{XmlText.Escape(language)}\""
                : target.Datatype is { } datatype ? $" rdf:datatype=\"{XmlText.Escape(datatype)}\""
                : "";
            yield return target.IsLiteral
                ? $"    <{element}{tag}>{XmlText.Escape(target.Value)}</{element}>\n"
                : $"    <{element} {Reference("resource", target)}/>\n";
        }

        yield return open is null ? "" : End;
    }

    // A label may start with a digit, and an XML name may not.
    private static string Reference(string attribute, Term resource) =>
        resource.IsBlank
            ? $"rdf:nodeID=\"b{XmlConvert.EncodeLocalName(resource.Value)}\""
            : $"rdf:{attribute}=\"{XmlText.Escape(resource.Value)}\"";
}
