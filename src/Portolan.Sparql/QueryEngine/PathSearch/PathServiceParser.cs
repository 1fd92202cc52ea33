using Portolan.Graphs;
using Portolan.Sparql.QueryEngine.Syntax;

namespace Portolan.Sparql.QueryEngine.PathSearch;

/// <summary>Reads the block of a vendor's path search: triples that are its options, and the pattern of an edge.</summary>
internal static class PathServiceParser
{
    /// <summary>Whether the query could have such a block. It costs any other query next to nothing.</summary>
    public static bool MayBeIn(string query) =>
        query.Contains(GraphDbSyntax.Namespace, StringComparison.Ordinal)
        || query.Contains(QLeverSyntax.Service, StringComparison.Ordinal);

    /// <summary>The engines whose path search the query calls. None, if its declarations cannot be read.</summary>
    public static HashSet<Engine> VendorsIn(string query, Prefixes prefixes)
    {
        var reader = new TokenReader(query, prefixes);
        HashSet<Engine> vendors = [];
        try
        {
            QueryParser.ReadPrologue(reader);
        }
        catch (PortolanException error) when (error.Fault == Fault.BadRequest)
        {
            return vendors;
        }

        while (!reader.AtEnd)
        {
            if (!reader.Take("SERVICE", "SILENT") && !reader.Take("SERVICE"))
            {
                reader.Index++;
            }
            else if (VendorAt(reader) is { } vendor)
            {
                vendors.Add(vendor);
            }
        }

        return vendors;
    }

    /// <summary>The engine whose path search has the IRI that comes next, if any.</summary>
    public static Engine? VendorAt(TokenReader reader) =>
        (reader.AtIri ? reader.PeekIri() : null) switch
        {
            GraphDbSyntax.Service => Engine.GraphDb,
            QLeverSyntax.Service => Engine.QLever,
            _ => null,
        };

    /// <summary>Reads from the service's IRI to the end of its block.</summary>
    public static PathService Read(TokenReader reader, Engine vendor, bool silent)
    {
        reader.ReadIri();
        reader.Expect("{");
        List<TriplePattern> options = [];
        Group? edges = null;
        while (!reader.Take("}"))
        {
            if (reader.IsAny("SERVICE", "{"))
            {
                edges = edges is null
                    ? ReadEdges(reader)
                    : throw Unsupported("a second pattern for its edges");
            }
            else
            {
                options.AddRange(ReadOptions(reader));
            }

            reader.Take(".");
        }

        var service =
            vendor == Engine.GraphDb ? GraphDbSyntax.Read(options, edges) : QLeverSyntax.Read(options, edges);
        return service with { Silent = silent, QueryVariables = reader.Variables };
    }

    /// <summary>GraphDB puts the pattern in a nested SERVICE, whose IRI is only a name.</summary>
    private static Group ReadEdges(TokenReader reader)
    {
        if (reader.Take("SERVICE"))
        {
            reader.ReadIri();
        }

        return new PatternParser(reader).ReadGroup();
    }

    private static IEnumerable<TriplePattern> ReadOptions(TokenReader reader)
    {
        if (reader.IsAny("FILTER", "OPTIONAL", "MINUS", "BIND", "GRAPH", "VALUES", "UNION"))
        {
            throw Unsupported(
                $"{reader.PeekText()} beside its options. Put it in the pattern of an edge, or outside the SERVICE"
            );
        }

        return TriplesParser
            .ReadSameSubject(reader)
            .Select(option => option as TriplePattern ?? throw Unsupported("a path among its options"));
    }

    private static PortolanException Unsupported(string what) =>
        PortolanException.BadRequest($"A path search cannot have {what}.");
}
