using System.Text;
using Portolan.Sparql;

namespace Portolan.Sources.Dialects;

/// <summary>
/// Names many IRIs in one string, which Virtuoso cuts apart as it runs. It spends about 40 µs on compiling each term of a
/// VALUES block, which is half of all its work in a crawl.
/// </summary>
internal static class VirtuosoPacking
{
    // Two small VALUES blocks, multiplied out, give each IRI's place in the string.
    private const int Row = 32;

    /// <summary>Whether the IRIs are many, ASCII, where bytes and characters agree, and of like lengths.</summary>
    public static bool Suits(IReadOnlyList<string> iris) =>
        iris.Count >= 2 * Row
        && iris.All(iri => Ascii.IsValid(iri))
        && (long)Measure(iris).Width * iris.Count <= iris.Sum(iri => 2L * iri.Length);

    public static string Bind(string variable, IReadOnlyList<string> iris)
    {
        var (shared, width) = Measure(iris);

        // The last IRI fills up the last row, since Virtuoso may cut before it filters.
        var height = (iris.Count + Row - 1) / Row;
        var cells = Enumerable
            .Range(0, height * Row)
            .Select(i => iris[Math.Min(i, iris.Count - 1)][shared..].PadRight(width));
        var packed = SparqlText.Quote(string.Concat(cells));
        var rows = string.Join(' ', Enumerable.Range(0, height).Select(row => row * Row * width));
        var columns = string.Join(' ', Enumerable.Range(0, Row).Select(column => column * width));
        var rest = $"bif:rtrim(bif:subseq({packed}, ?pt_row + ?pt_column, ?pt_row + ?pt_column + {width}))";

        // With IRI() in place of iri_to_id it would scan the graph. The 0 keeps it from storing an IRI that it does not know.
        return $"{{ SELECT (bif:iri_to_id(bif:concat({SparqlText.Quote(iris[0][..shared])}, {rest}), 0) AS ?{variable}) WHERE {{ "
            + $"VALUES ?pt_row {{ {rows} }} VALUES ?pt_column {{ {columns} }} }} }}";
    }

    /// <summary>The length of the prefix that all share, and of the longest rest.</summary>
    private static (int Shared, int Width) Measure(IReadOnlyList<string> iris)
    {
        var shared = iris.Min(iri => iri.AsSpan().CommonPrefixLength(iris[0]));
        return (shared, iris.Max(iri => iri.Length) - shared);
    }
}
