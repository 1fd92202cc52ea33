namespace Portolan.Graphs;

/// <summary>
/// Sorts texts in ordinal order, four characters at a time. IRIs share long prefixes and lie all over the heap, so reading
/// each a few times is far quicker than comparing them in pairs.
/// </summary>
internal static class OrdinalSort
{
    private const int Stride = sizeof(ulong) / sizeof(char);

    /// <summary>The positions of the texts, from that of the first in order to that of the last.</summary>
    public static int[] Order(string[] texts)
    {
        int[] order = [.. Enumerable.Range(0, texts.Length)];
        var keys = new ulong[texts.Length];

        // The texts of a run agree in their first Depth characters, if those that are shorter are padded with zeros.
        var runs = new Stack<(int Start, int Length, int Depth)>([(0, texts.Length, 0)]);
        while (runs.TryPop(out var run))
        {
            var own = order.AsSpan(run.Start, run.Length);
            var depth = FirstDifference(texts, own, run.Depth);
            var remains = false;
            for (var i = 0; i < own.Length; i++)
            {
                remains |= texts[own[i]].Length > depth;
                keys[i] = KeyOf(texts[own[i]], depth);
            }

            if (!remains)
            {
                own.Sort((left, right) => texts[left].Length - texts[right].Length);
                continue;
            }

            keys.AsSpan(0, own.Length).Sort(own);
            for (int start = 0, end = 1; end <= own.Length; end++)
            {
                if (end == own.Length || keys[end] != keys[start])
                {
                    if (end - start > 1)
                    {
                        runs.Push((run.Start + start, end - start, depth + Stride));
                    }

                    start = end;
                }
            }
        }

        return order;
    }

    private static int FirstDifference(string[] texts, Span<int> run, int depth)
    {
        var shared = run.IsEmpty ? [] : Rest(texts[run[0]], depth);
        for (var i = 1; i < run.Length && !shared.IsEmpty; i++)
        {
            shared = shared[..shared.CommonPrefixLength(Rest(texts[run[i]], depth))];
        }

        return depth + shared.Length;
    }

    private static ulong KeyOf(string text, int depth)
    {
        var key = 0UL;
        for (var at = depth; at < depth + Stride; at++)
        {
            key = (key << 16) | (at < text.Length ? text[at] : 0UL);
        }

        return key;
    }

    private static ReadOnlySpan<char> Rest(string text, int depth) =>
        text.AsSpan(Math.Min(depth, text.Length));
}
