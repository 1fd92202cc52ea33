using System.IO.Hashing;
using System.Runtime.InteropServices;
using Portolan.Graphs;

namespace Portolan.Sources.Catalog.Index;

/// <summary>The layout of the index: a document for each label, so that the words of two labels never combine.</summary>
internal static class LabelFields
{
    public const string Node = "node";
    public const string Text = "text";
    public const string Language = "language";
    public const string Predicate = "predicate";
    public const string Class = "class";
    public const string Links = "links";
    public const string Word = "word";

    /// <summary>The first letters of each word. So many words share them that expanding such a prefix would be slow.</summary>
    public const string Start = "start";

    /// <summary>A hash of the whole folded label. A hit must be compared with the text.</summary>
    public const string Whole = "whole";

    /// <summary>A number that is higher for a node with more links, and then for a shorter label.</summary>
    public const string Rank = "rank";

    public const int LongestStart = 2;

    private const string BlankPrefix = "_:";
    private const int LengthBits = 9;
    private const int LongestRanked = (1 << LengthBits) - 1;

    public static string HashOf(string folded) =>
        Convert.ToBase64String(XxHash32.Hash(MemoryMarshal.AsBytes(folded.AsSpan().Trim())));

    public static int RankOf(long links, int length)
    {
        var popularity = (int)Math.Min(links, int.MaxValue >> LengthBits);
        return (popularity << LengthBits) + LongestRanked - Math.Min(length, LongestRanked);
    }

    public static string Spell(Term node) => node.IsBlank ? BlankPrefix + node.Value : node.Value;

    public static Term ReadNode(string spelled) =>
        spelled.StartsWith(BlankPrefix, StringComparison.Ordinal)
            ? Term.Blank(spelled[BlankPrefix.Length..])
            : Term.Iri(spelled);
}
