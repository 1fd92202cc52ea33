using System.Security.Cryptography;

namespace Portolan.Graphs;

/// <summary>The graphs that a request reads, as in the SPARQL protocol. With neither list, the source's default.</summary>
public sealed record Dataset(IReadOnlyList<string> DefaultGraphs, IReadOnlyList<string> NamedGraphs)
{
    public static Dataset Default { get; } = new([], []);

    public bool IsDefault => DefaultGraphs.Count == 0 && NamedGraphs.Count == 0;
}

/// <param name="Flag">The setting that gives it, for the message of a time-out.</param>
internal sealed record QueryTimeout(double Seconds, string Flag);

/// <summary>What a source knows of the request that it serves.</summary>
public sealed class Visit(Budget budget)
{
    private string? _contextKey;

    public Budget Budget { get; } = budget;

    /// <summary>The ids of everything that passes between the request and the source. It ends with the request.</summary>
    public TermTable Terms { get; init; } = new();

    public Dataset Dataset { get; init; } = Dataset.Default;

    /// <summary>The client's <c>Authorization</c> header, when it is passed upstream. Caches keep credentials apart.</summary>
    public string? Credentials { get; init; }

    /// <summary>What else of the client's request selects data. It goes with every query, and into every cache key.</summary>
    internal Forwarding Forwarded { get; init; } = Forwarding.None;

    /// <summary>Whether to pass over what is cached, as <c>Cache-Control: no-cache</c> asks.</summary>
    public bool Refresh { get; init; }

    /// <summary>How long each query may take, if not as long as the source's settings say.</summary>
    internal QueryTimeout? QueryTimeout { get; init; }

    /// <summary>The sources that an operation's <c>source</c> parameter may name.</summary>
    public IReadOnlyList<NamedSource> Sources { get; init; } = [];

    /// <summary>The same request, on another budget or dataset.</summary>
    public Visit With(Budget spending, Dataset? dataset = null) =>
        new(spending)
        {
            Terms = Terms,
            Dataset = dataset ?? Dataset,
            Credentials = Credentials,
            Forwarded = Forwarded,
            Refresh = Refresh,
            QueryTimeout = QueryTimeout,
            Sources = Sources,
        };

    /// <summary>
    /// A digest of all that decides which data the visit sees: credentials, dataset and what is forwarded. It is the same in
    /// every process, and fit for a file's name.
    /// </summary>
    internal string ContextKey() => _contextKey ??= DigestContext();

    // Each list and each text is preceded by its length, so no two contexts read alike.
    private string DigestContext()
    {
        using var parts = new MemoryStream();
        using var writer = new BinaryWriter(parts);
        writer.Write(Credentials ?? "");
        foreach (var graphs in new[] { Dataset.DefaultGraphs, Dataset.NamedGraphs })
        {
            writer.Write(graphs.Count);
            foreach (var graph in graphs)
            {
                writer.Write(graph);
            }
        }

        foreach (var pairs in new[] { Forwarded.Headers, Forwarded.Parameters })
        {
            writer.Write(pairs.Count);
            foreach (var (name, value) in pairs)
            {
                writer.Write(name);
                writer.Write(value);
            }
        }

        return Convert.ToHexStringLower(SHA256.HashData(parts.ToArray()), 0, 16);
    }
}
