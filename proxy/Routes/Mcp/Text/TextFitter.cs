using System.Text;

namespace Portolan.Proxy.Routes.Mcp.Text;

/// <summary>Fits an answer to a size: first by shortening its lists, then by dropping its last lines. It says when it has.</summary>
internal static class TextFitter
{
    private static readonly int[] ListLengths = [200, 50, 10, 3];

    public static string Fit(Layout layout, Speller speller, int size)
    {
        var text = new StringBuilder();
        if (TryWrite(layout, speller.Restarted(int.MaxValue), size, text))
        {
            return text.ToString();
        }

        var shortened =
            $"\nCUT to {Speller.Number(size)} characters: lists are shortened. {layout.Narrowing}".TrimEnd();
        var dropped =
            $"\nCUT to {Speller.Number(size)} characters: more lines follow. {layout.Narrowing}".TrimEnd();
        var room = size - Math.Max(shortened.Length, dropped.Length);
        foreach (var length in ListLengths)
        {
            if (TryWrite(layout, speller.Restarted(length), room, text))
            {
                return text + shortened;
            }
        }

        return text + dropped;
    }

    /// <returns>Whether all lines fit. If not, the text holds those that did.</returns>
    private static bool TryWrite(Layout layout, Speller speller, int room, StringBuilder text)
    {
        text.Clear();
        var lines = layout.Preface is { } preface
            ? layout.Lines(speller).Prepend(preface)
            : layout.Lines(speller);
        foreach (var line in lines)
        {
            var separator = text.Length > 0 ? "\n" : "";
            var left = room - text.Length - separator.Length;
            if (line.Length <= left)
            {
                text.Append(separator).Append(line);
                continue;
            }

            // The start of a huge line is better than an answer that is mostly empty.
            if (left > room / 2)
            {
                text.Append(separator).Append(Speller.Start(line, left - 1)).Append('…');
            }

            return false;
        }

        return true;
    }
}
