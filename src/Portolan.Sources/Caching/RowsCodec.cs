using Portolan.Graphs;

namespace Portolan.Sources.Caching;

/// <summary>Reads and writes the entries that hold a table of terms.</summary>
internal static class RowsCodec
{
    public static byte[] Write(IReadOnlyList<int[]> rows, TermTable terms, Freshness freshness)
    {
        var entry = new EntryWriter();
        entry.Number(freshness.Now);
        entry.Number(rows.Count);
        foreach (var row in rows)
        {
            entry.Number(row.Length);
            Array.ForEach(row, cell => entry.Term(cell, terms));
        }

        return entry.Take();
    }

    /// <summary>The rows, or null if the entry is missing, stale or damaged.</summary>
    public static int[][]? Read(byte[]? entry, TermTable terms, Freshness freshness)
    {
        try
        {
            var reader = new EntryReader(entry);
            if (entry is null || !freshness.Admits(reader.Number()))
            {
                return null;
            }

            var rows = new int[reader.Count()][];
            foreach (ref var row in rows.AsSpan())
            {
                row = new int[reader.Count()];
                foreach (ref var cell in row.AsSpan())
                {
                    cell = reader.Term(terms);
                }
            }

            return rows;
        }
        catch (InvalidDataException)
        {
            return null;
        }
    }
}
