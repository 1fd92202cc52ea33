using System.Xml;

namespace Portolan.Graphs;

internal sealed class RdfXmlWriter(Prefixes prefixes)
{
    private const string EndOfDescription = "  </rdf:Description>\n";
    private const string ItsPrefix = "its";

    private readonly Dictionary<string, string> _namespaces = new() { [Rdf.Namespace] = "rdf" };
    private readonly Dictionary<Term, string> _elements = [];
    private bool _needsVersion;

    public IEnumerable<string> Write(IEnumerable<Statement> statements)
    {
        foreach (var (subject, predicate, target, _) in statements)
        {
            Prepare(subject, predicate, target);
        }

        var declarations = _namespaces.Select(pair =>
            $"\n    xmlns:{pair.Value}=\"{XmlText.Escape(pair.Key)}\""
        );
        var version = _needsVersion ? "\n    rdf:version=\"1.2\"" : "";
        return Descriptions(statements)
            .Prepend($"{XmlText.Declaration}<rdf:RDF{string.Concat(declarations)}{version}>\n")
            .Append("</rdf:RDF>\n");
    }

    private static int StartOfLocalName(Term predicate)
    {
        var iri = predicate.Value;
        var start = iri.Length - iri.Reverse().TakeWhile(XmlConvert.IsNCNameChar).Count();
        start += iri.Skip(start).TakeWhile(next => !XmlConvert.IsStartNCNameChar(next)).Count();
        if (start == 0 || start == iri.Length || RdfXmlElement.IsSyntax(iri))
        {
            throw new PortolanException(
                Fault.NotAcceptable,
                $"RDF/XML cannot write the predicate {predicate}. Ask for another format."
            );
        }

        return start;
    }

    // A label may start with a digit, and an XML name may not.
    private static string Reference(string attribute, Term resource) =>
        resource.IsBlank
            ? $"rdf:nodeID=\"b{XmlConvert.EncodeLocalName(resource.Value)}\""
            : $"rdf:{attribute}=\"{XmlText.Escape(resource.Value)}\"";

    private static string LiteralAttributes(Term literal) =>
        literal.Datatype is { } datatype
            ? $" rdf:datatype=\"{XmlText.Escape(datatype)}\""
            : XmlText.LanguageAttributes(literal);

    private static bool IsFreePrefix(string prefix) =>
        prefix is not ("" or "rdf" or ItsPrefix or ['n', '_', ..])
        && !prefix.StartsWith("xml", StringComparison.OrdinalIgnoreCase);

    /// <summary>Checks that XML can hold the triple, and names its predicate.</summary>
    private void Prepare(Term subject, Term predicate, Term target)
    {
        XmlText.Require(subject);
        XmlText.Require(target);
        _needsVersion |= target.IsTriple || target.Direction is not null;
        if (target.Parts is { } parts)
        {
            Prepare(parts.Subject, parts.Predicate, parts.Target);
        }

        if (_elements.ContainsKey(predicate))
        {
            return;
        }

        XmlText.Require(predicate);
        var split = StartOfLocalName(predicate);
        var start = predicate.Value[..split];
        var known = prefixes
            .Namespaces.FirstOrDefault(pair => pair.Value == start && IsFreePrefix(pair.Key))
            .Key;
        _namespaces.TryAdd(start, known ?? $"n_{_namespaces.Count}");
        _elements[predicate] = $"{_namespaces[start]}:{predicate.Value[split..]}";
    }

    private IEnumerable<string> Descriptions(IEnumerable<Statement> statements)
    {
        Term? open = null;
        foreach (var (subject, predicate, target, _) in statements)
        {
            if (subject != open)
            {
                if (open is not null)
                {
                    yield return EndOfDescription;
                }

                yield return $"  <rdf:Description {Reference("about", subject)}>\n";
                open = subject;
            }

            yield return $"    {Property(predicate, target)}\n";
        }

        if (open is not null)
        {
            yield return EndOfDescription;
        }
    }

    private string Property(Term predicate, Term target)
    {
        var element = _elements[predicate];
        if (target.Parts is { } parts)
        {
            return $"<{element} rdf:parseType=\"Triple\"><rdf:Description {Reference("about", parts.Subject)}>"
                + $"{Property(parts.Predicate, parts.Target)}</rdf:Description></{element}>";
        }

        return target.IsLiteral
            ? $"<{element}{LiteralAttributes(target)}>{XmlText.Escape(target.Value)}</{element}>"
            : $"<{element} {Reference("resource", target)}/>";
    }
}
