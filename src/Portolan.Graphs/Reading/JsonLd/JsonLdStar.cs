using Newtonsoft.Json.Linq;

namespace Portolan.Graphs;

/// <summary>
/// Carries the embedded nodes and annotations of JSON-LD-star through a JSON-LD 1.1 processor, as properties that no
/// document has. <see cref="JsonLdParser"/> finds them again in the expanded form.
/// </summary>
internal static class JsonLdStar
{
    /// <summary>Holds what was an object in place of an <c>@id</c>: a triple term.</summary>
    public const string Embedded = Pt.Namespace + "json-ld:embedded";

    public const string Annotation = Pt.Namespace + "json-ld:annotation";

    /// <summary>Holds a value object that had an annotation, since a value object can have no property.</summary>
    public const string Annotated = Pt.Namespace + "json-ld:annotated";

    public static IEnumerable<JToken> Items(JToken json) => json is JArray ? json.Children() : new[] { json };

    public static void Disguise(JToken json)
    {
        foreach (var item in Items(json).ToList())
        {
            if (item is JArray)
            {
                Disguise(item);
            }
            else if (item is JObject node)
            {
                Disguise(node);
            }
        }
    }

    private static void Disguise(JObject node)
    {
        foreach (var member in node.Properties().Where(each => each.Name is not ("@context" or "@value")))
        {
            Disguise(member.Value);
        }

        if (node["@id"] is JObject embedded)
        {
            node.Remove("@id");
            node[Embedded] = embedded;
        }

        if (node["@annotation"] is not JContainer annotation)
        {
            return;
        }

        node.Remove("@annotation");
        if (node.ContainsKey("@value"))
        {
            var value = node.DeepClone();
            node.RemoveAll();
            node[Annotated] = value;
        }

        node[Annotation] = annotation;
    }
}
