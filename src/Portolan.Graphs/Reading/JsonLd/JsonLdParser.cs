using Newtonsoft.Json;
using Newtonsoft.Json.Linq;
using VDS.RDF.JsonLd;

namespace Portolan.Graphs;

/// <summary>JSON-LD. dotNetRDF expands the document, and the statements are taken from that, where IRIs are still text.</summary>
internal sealed class JsonLdParser(TextReader text, RdfDocument document)
{
    private readonly JsonLdContexts _contexts = new(document);
    private readonly List<Statement> _found = [];

    /// <summary>The JSON values in a text: one, or one a line.</summary>
    public static IEnumerable<JToken> ReadValues(TextReader text, RdfDocument document)
    {
        using var reader = new JsonTextReader(text)
        {
            DateParseHandling = DateParseHandling.None,
            MaxDepth = RdfDocument.MaxDepth,
            CloseInput = false,
            SupportMultipleContent = true,
        };
        while (ReadValue(reader, document) is { } json)
        {
            yield return json;
        }
    }

    public IEnumerable<Statement> Read()
    {
        var isJsonLd = false;
        foreach (var json in ReadValues(text, document))
        {
            isJsonLd |= _contexts.Begin(json) || !json.HasValues;
            JsonLdStar.Disguise(json);
            foreach (var node in Expand(json))
            {
                AddNode(node, graph: null);
            }

            isJsonLd |= _found.Count > 0;
            if (!isJsonLd)
            {
                throw document.NotRdf("This JSON has no @context and no IRIs as keys, so it is not JSON-LD.");
            }

            foreach (var statement in _found)
            {
                yield return statement;
            }

            _found.Clear();
        }
    }

    private static JToken? ReadValue(JsonTextReader reader, RdfDocument document)
    {
        try
        {
            do
            {
                if (!reader.Read())
                {
                    return null;
                }
            } while (reader.TokenType == JsonToken.Comment);

            return reader.TokenType is JsonToken.StartObject or JsonToken.StartArray
                ? JToken.Load(reader)
                : throw document.Fault("Text follows the end of the JSON.", reader.LineNumber);
        }
        catch (JsonReaderException failure)
        {
            throw document.Fault(failure.Message, failure.LineNumber);
        }
    }

    private static JArray ValuesOf(JToken node, string key) => node[key] as JArray ?? [];

    private JArray Expand(JToken json)
    {
        var options = new JsonLdProcessorOptions
        {
            Base = Uri.TryCreate(document.BaseIri, UriKind.Absolute, out var own) ? own : null,
            DocumentLoader = (address, _) => _contexts.Load(address),
        };
        try
        {
            return JsonLdProcessor.Expand(json, options);
        }
        catch (Exception failure) when (failure is not OutOfMemoryException)
        {
            throw _contexts.Failure ?? Invalid(failure.Message);
        }
    }

    private Term AddNode(JToken json, Term? graph)
    {
        if (json is not JObject node)
        {
            throw Invalid("A value stands where a node must.");
        }

        var subject = Identify(node, graph);
        foreach (var member in node.Properties())
        {
            AddMember(subject, member, graph);
        }

        return subject;
    }

    /// <summary>A triple term cannot be a subject, so one that is described stands for a reifier of it, as in Turtle.</summary>
    private Term Identify(JObject node, Term? graph)
    {
        if (node[JsonLdStar.Embedded] is not JArray embedded)
        {
            return node["@id"] is JValue { Value: string id } ? Resource(id) : document.NewBlank();
        }

        var triple = TripleTerm(embedded, graph);
        if (node.Properties().All(member => member.Name is JsonLdStar.Embedded or JsonLdStar.Annotation))
        {
            return triple;
        }

        var reifier = document.NewBlank();
        _found.Add(new Statement(reifier, Rdf.Reifies, triple, graph));
        return reifier;
    }

    private Term TripleTerm(JArray embedded, Term? graph)
    {
        var start = _found.Count;
        foreach (var node in embedded)
        {
            AddNode(node, graph);
        }

        if (_found.Count != start + 1)
        {
            throw Invalid("An embedded node must hold exactly one triple.");
        }

        var triple = _found[start];
        _found.RemoveAt(start);
        return document.TripleTerm(triple.Subject, triple.Predicate, triple.Target, line: 0);
    }

    private void AddMember(Term subject, JProperty member, Term? graph)
    {
        foreach (var value in JsonLdStar.Items(member.Value))
        {
            switch (member.Name)
            {
                case "@type" when value is JValue { Value: string type }:
                    _found.Add(new Statement(subject, Rdf.Type, Resource(type), graph));
                    break;
                case "@graph":
                    AddNode(value, subject);
                    break;
                case "@included":
                    AddNode(value, graph);
                    break;
                case "@reverse":
                    AddReverse(subject, value, graph);
                    break;
                case JsonLdStar.Embedded or JsonLdStar.Annotation or ['@' or '_', ..]:
                    break;
                default:
                    Add(new Statement(subject, Term.Iri(member.Name), AddValue(value, graph), graph), value);
                    break;
            }
        }
    }

    private void AddReverse(Term target, JToken properties, Term? graph)
    {
        foreach (var property in properties.Children<JProperty>())
        {
            foreach (var source in JsonLdStar.Items(property.Value))
            {
                Add(new Statement(AddNode(source, graph), Term.Iri(property.Name), target, graph), source);
            }
        }
    }

    /// <summary>Adds a statement, and a reifier for each annotation on the value that it came from.</summary>
    private void Add(Statement statement, JToken value)
    {
        _found.Add(statement);
        foreach (var annotation in ValuesOf(value, JsonLdStar.Annotation))
        {
            var triple = document.TripleTerm(
                statement.Subject,
                statement.Predicate,
                statement.Target,
                line: 0
            );
            _found.Add(
                new Statement(AddNode(annotation, statement.Graph), Rdf.Reifies, triple, statement.Graph)
            );
        }
    }

    private Term AddValue(JToken json, Term? graph)
    {
        if (json is not JObject value)
        {
            throw Invalid("A value could not be expanded.");
        }

        if (value[JsonLdStar.Annotated] is JArray { First: { } annotated })
        {
            return AddValue(annotated, graph);
        }

        if (value.ContainsKey("@value"))
        {
            return JsonLdLiterals.Of(value, document);
        }

        if (value["@list"] is { } items)
        {
            return document.AddList(
                [.. JsonLdStar.Items(items).Select(item => AddValue(item, graph))],
                graph,
                _found
            );
        }

        return AddNode(value, graph);
    }

    private Term Resource(string id) =>
        id is ['_', ':', .. var label]
            ? document.Blank(label)
            : Term.Iri(document.Resolve(id, document.BaseIri, line: 0));

    private DocumentException Invalid(string reason) =>
        document.Fault($"This is not valid JSON-LD. {reason}");
}
