using System.Buffers.Text;
using System.Security.Cryptography;
using Portolan.Graphs;

namespace Portolan.Sources.Caching;

/// <summary>Names the entries of one source. Requests in another context get other names.</summary>
internal sealed class CacheKeys(string origin)
{
    // Part of every key, so that entries in an older format are never read.
    private const int FormatVersion = 2;

    public string[] OfNeighbours(Visit visit, IReadOnlyList<int> nodes, Step step) =>
        OfNodes(visit, nodes, ["neighbours", step.Direction.ToString()]);

    /// <summary>For a question that each node has its own answer to.</summary>
    public string[] OfNodes(Visit visit, IReadOnlyList<int> nodes, string[] question)
    {
        var prefix = OfQuestion(visit, question, []);
        return
        [
            .. nodes.Select(node =>
                visit.Terms[node] is { IsIri: true } iri
                    ? $"{prefix}<{iri.Value}"
                    : prefix + visit.Terms[node]
            ),
        ];
    }

    /// <summary>A digest, so that no credential is stored, and no question can be made to look like another.</summary>
    public string OfQuestion(Visit visit, string[] question, IEnumerable<int>[] sets)
    {
        var key = new EntryWriter();
        key.Number(FormatVersion);
        key.Texts([origin, visit.ContextKey(), .. question]);
        foreach (var set in sets.Select(visit.Terms.Sort))
        {
            key.Number(set.Length);
            Array.ForEach(set, node => key.Term(node, visit.Terms));
        }

        return Base64Url.EncodeToString(SHA256.HashData(key.Written).AsSpan(0, 15));
    }
}
