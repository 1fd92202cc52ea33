using Newtonsoft.Json;
using Newtonsoft.Json.Linq;
using VDS.RDF.JsonLd;

namespace Portolan.Graphs;

/// <summary>The contexts of one JSON-LD document. One that is named by a URL comes from a mapped file or is built in.</summary>
internal sealed class JsonLdContexts(RdfDocument document)
{
    private readonly Dictionary<Uri, JToken> _loaded = [];
    private readonly HashSet<string> _keys = [];

    /// <summary>Why the last context could not be had. The processor hides that in a failure of its own.</summary>
    public PortolanException? Failure { get; private set; }

    public RemoteDocument Load(Uri address)
    {
        try
        {
            if (!_loaded.TryGetValue(address, out var json))
            {
                json = Find(address);
                Inspect(json);
                _loaded[address] = json;
            }

            return new RemoteDocument { Document = json, DocumentUrl = address };
        }
        catch (PortolanException failure)
        {
            Failure = failure;
            throw;
        }
    }

    /// <summary>Prepares for one top-level value of the document.</summary>
    /// <returns>Whether it has any context.</returns>
    public bool Begin(JToken json)
    {
        var known = _keys.Count;
        _keys.UnionWith(MembersIn(json).Select(member => member.Name));
        if (_keys.Count > known)
        {
            _loaded.Clear();
        }

        return Inspect(json);
    }

    private static IEnumerable<JProperty> MembersIn(JToken json) =>
        (json as JContainer)?.Descendants().OfType<JProperty>() ?? [];

    /// <summary>Declares the prefixes of the contexts that stand in the JSON, and checks that they are safe to process.</summary>
    /// <returns>Whether it has any context.</returns>
    private bool Inspect(JToken json)
    {
        var contexts = MembersIn(json)
            .Where(member => member.Name == "@context")
            .Select(member => member.Value)
            .ToList();
        foreach (var context in contexts.SelectMany(JsonLdStar.Items).OfType<JObject>())
        {
            CheckChains(context);
            DeclarePrefixes(context);
        }

        return contexts.Count > 0;
    }

    private static IEnumerable<string> TermsUsedBy(JProperty definition)
    {
        JToken?[] values = definition.Value is JObject details
            ? [details["@id"], details["@type"], details["@reverse"], details["@index"]]
            : [definition.Value];
        return values
            .Where(value => value is { Type: JTokenType.String })
            .Select(value => (string)value!)
            .Append(definition.Name)
            .SelectMany(name => new[] { name, name.Split(':')[0] })
            .Where(name => name != definition.Name);
    }

    private static bool Names(string key, Uri address)
    {
        // A file's relative reference to its context has been resolved against the file's own URL.
        if (!TermSyntax.IsAbsoluteIri(key))
        {
            return address.IsFile
                && address.LocalPath.EndsWith("/" + key.TrimStart('.', '/'), StringComparison.Ordinal);
        }

        return Uri.TryCreate(key, UriKind.Absolute, out var url)
            && url.AbsoluteUri.TrimEnd('/') == address.AbsoluteUri.TrimEnd('/');
    }

    private JObject Find(Uri address)
    {
        foreach (var (key, path) in document.Options.ContextFiles)
        {
            if (Names(key, address))
            {
                return ReadFile(path);
            }
        }

        if (SchemaOrgContext.IsNamedBy(address.AbsoluteUri))
        {
            return SchemaOrgContext.Create(_keys);
        }

        throw document.Fatal(
            $"The context {TermSyntax.Quote(address.OriginalString)} is never loaded. Put its content in the document, "
                + "or save it as a file and give --jsonld-context URL=FILE."
        );
    }

    private JObject ReadFile(string path)
    {
        var file = new RdfDocument(path, baseIri: null, document.Options);
        using var content = RdfReader.Open(path);
        using var text = new DocumentText(content, file);
        if (JsonLdParser.ReadValues(text, file).ToList() is not [JObject json])
        {
            throw file.Fatal("A context must be one JSON object.");
        }

        return json.ContainsKey("@context") ? json : new JObject { ["@context"] = json };
    }

    private void DeclarePrefixes(JObject context)
    {
        foreach (var definition in context.Properties().Where(each => each.Value.Type == JTokenType.String))
        {
            var iri = (string)definition.Value!;
            if (definition.Name == "@vocab")
            {
                document.DeclarePrefix("", iri);
            }
            else if (iri is [.., '/' or '#' or ':'] && !definition.Name.StartsWith('@'))
            {
                document.DeclarePrefix(definition.Name, iri);
            }
        }
    }

    /// <summary>The processor recurses from a term to those that define it, so a long chain would overflow its stack.</summary>
    private void CheckChains(JObject context)
    {
        if (context.Count <= RdfDocument.MaxDepth)
        {
            return;
        }

        var waiting = context
            .Properties()
            .ToDictionary(each => each.Name, each => TermsUsedBy(each).ToList());
        for (var depth = 0; depth < RdfDocument.MaxDepth && waiting.Count > 0; depth++)
        {
            waiting = waiting.Where(each => each.Value.Exists(waiting.ContainsKey)).ToDictionary();
        }

        if (waiting.Count > 0)
        {
            throw document.Fault(
                $"The terms of a context define each other in a circle, or more than {RdfDocument.MaxDepth} deep.",
                ((IJsonLineInfo)context).LineNumber
            );
        }
    }
}
