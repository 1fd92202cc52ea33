using System.Diagnostics.CodeAnalysis;
using System.IO.Hashing;
using System.Text;
using System.Text.Json;

namespace Portolan.Sources.Catalog.Reading;

/// <param name="Rows">The lexical form of each cell, which is empty where it is unbound.</param>
/// <param name="IsWhole">Whether these are all the rows of the query.</param>
internal sealed record TextRows(List<string[]> Rows, bool IsWhole);

/// <summary>The replies that a count has had. After an interruption it starts over, and sends only the other queries.</summary>
/// <remarks>Each reply is a line of the file, after its checksum. A line that was cut short or damaged is passed over.</remarks>
internal sealed class QueryJournal
{
    private readonly string? _path;
    private readonly Dictionary<string, TextRows> _replies = [];

    /// <param name="path">Null to keep nothing.</param>
    public QueryJournal(string? path)
    {
        _path = path;
        if (!File.Exists(path))
        {
            return;
        }

        foreach (var line in File.ReadLines(path))
        {
            if (line.Split(' ', 2) is [var checksum, var json] && checksum == Hash(json))
            {
                var entry = JsonSerializer.Deserialize<Entry>(json)!;
                _replies[entry.Query] = entry.Reply;
            }
        }
    }

    public static QueryJournal None { get; } = new(null);

    public bool TryRecall(string query, [NotNullWhen(true)] out TextRows? reply) =>
        _replies.TryGetValue(Hash(query), out reply);

    public void Record(string query, TextRows reply)
    {
        if (_path is not null)
        {
            var json = JsonSerializer.Serialize(new Entry(Hash(query), reply));
            File.AppendAllText(_path, $"\n{Hash(json)} {json}");
        }
    }

    private static string Hash(string text) =>
        Convert.ToHexString(XxHash128.Hash(Encoding.UTF8.GetBytes(text)));

    private sealed record Entry(string Query, TextRows Reply);
}
