using System.Globalization;
using Newtonsoft.Json.Linq;
using VDS.RDF.JsonLd;
using Json = Newtonsoft.Json;

namespace Portolan.Graphs;

/// <summary>JSON-LD. dotNetRDF expands the document, and the statements are taken from that, where IRIs are still text.</summary>
internal sealed class JsonLdParser(TextReader text, RdfDocument document)
{
    private readonly List<Statement> _found = [];

    public IEnumerable<Statement> Read()
    {
        var json = Parse();
        foreach (var node in Expand(json))
        {
            AddNode(node, graph: null);
        }

        return _found.Count > 0 || !json.HasValues || json.SelectTokens("$..['@context']").Any()
            ? _found
            : throw document.Fault("This JSON has no @context and no IRIs as keys, so it is not JSON-LD.");
    }

    private static Term Literal(JToken value)
    {
        var (content, type) = (value["@value"]!, (string?)value["@type"]);
        return content.Type switch
        {
            _ when type == "@json" => Term.Literal(
                content.ToString(Json.Formatting.None),
                datatype: Rdf.Namespace + "JSON"
            ),
            JTokenType.String => Term.Literal((string)content!, (string?)value["@language"], type),
            JTokenType.Boolean => Term.Literal(
                (bool)content ? "true" : "false",
                datatype: type ?? Xsd.Boolean
            ),
            _ when type == Xsd.FloatingNumber
                    || (double)content % 1 != 0
                    || Math.Abs((double)content) >= 1e21 => Term.Literal(
                ((double)content).ToString("0.0###############E0", CultureInfo.InvariantCulture),
                datatype: type ?? Xsd.FloatingNumber
            ),
            _ => Term.Literal(
                ((decimal)content).ToString("0", CultureInfo.InvariantCulture),
                datatype: type ?? Xsd.WholeNumber
            ),
        };
    }

    private JToken Parse()
    {
        using var reader = new Json.JsonTextReader(text)
        {
            DateParseHandling = Json.DateParseHandling.None,
            MaxDepth = RdfDocument.MaxDepth,
            CloseInput = false,
        };
        try
        {
            var json = JToken.Load(reader);
            return reader.Read()
                ? throw document.Fault("Text follows the end of the JSON.", reader.LineNumber)
                : json;
        }
        catch (Json.JsonReaderException failure)
        {
            throw document.Fault(failure.Message, failure.LineNumber);
        }
    }

    private JArray Expand(JToken json)
    {
        Uri? remote = null;
        try
        {
            return JsonLdProcessor.Expand(
                json,
                new JsonLdProcessorOptions
                {
                    Base = Uri.TryCreate(document.BaseIri, UriKind.Absolute, out var own) ? own : null,
                    DocumentLoader = (address, _) => throw new IOException($"{remote = address}"),
                }
            );
        }
        catch (Exception failure) when (failure is not OutOfMemoryException)
        {
            throw document.Fault(
                remote is null
                    ? $"This is not valid JSON-LD. {failure.Message}"
                    : $"The context {TermSyntax.Quote(remote.OriginalString)} is never loaded. Put its content in the document."
            );
        }
    }

    private Term AddNode(JToken node, Term? graph)
    {
        var subject = (string?)node["@id"] is { } id ? Resource(id) : document.NewBlank();
        foreach (
            var (name, values) in ((JObject)node).Properties().Select(member => (member.Name, member.Value))
        )
        {
            switch (name)
            {
                case "@type":
                    _found.AddRange(
                        values.Select(type => new Statement(
                            subject,
                            Rdf.Type,
                            Resource((string)type!),
                            graph
                        ))
                    );
                    break;
                case "@graph" or "@included":
                    values.ToList().ForEach(inner => AddNode(inner, name == "@graph" ? subject : graph));
                    break;
                case "@reverse":
                    foreach (
                        var (property, source) in values
                            .Children<JProperty>()
                            .SelectMany(each => each.Value, (each, source) => (each.Name, source))
                    )
                    {
                        Add(AddNode(source, graph), property, subject);
                    }

                    break;
                case [not ('@' or '_'), ..]:
                    values.ToList().ForEach(value => Add(subject, name, AddValue(value, graph)));
                    break;
            }
        }

        return subject;

        void Add(Term from, string property, Term to) =>
            _found.Add(new Statement(from, Term.Iri(property), to, graph));
    }

    private Term AddValue(JToken value, Term? graph) =>
        value["@value"] is not null ? Literal(value)
        : value["@list"] is { } items
            ? document.AddList([.. items.Select(item => AddValue(item, graph))], graph, _found)
        : AddNode(value, graph);

    private Term Resource(string id) =>
        id is ['_', ':', .. var label]
            ? RdfDocument.Blank(label)
            : Term.Iri(document.Resolve(id, document.BaseIri, line: 0));
}
