using System.Buffers;
using System.IO.Hashing;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;
using Microsoft.Data.Sqlite;

namespace Portolan.Sources.Caching;

/// <summary>One connection to the SQLite file of the disk cache, for one caller at a time.</summary>
internal sealed class CacheDatabase : IDisposable
{
    private readonly SqliteConnection _connection;

    public CacheDatabase(string path)
    {
        CreatePrivateFolder(Path.GetDirectoryName(path)!);
        _connection = new SqliteConnection(
            new SqliteConnectionStringBuilder
            {
                DataSource = path,
                Pooling = false,
                DefaultTimeout = 2,
            }.ToString()
        );
        try
        {
            _connection.Open();

            // A replaced row gets a new rowid, so rowids are in order of age.
            Run(
                """
                PRAGMA journal_mode = WAL;
                PRAGMA synchronous = NORMAL;
                PRAGMA journal_size_limit = 16777216;
                CREATE TABLE IF NOT EXISTS entries (
                    key TEXT NOT NULL UNIQUE, stored INTEGER NOT NULL, checksum INTEGER NOT NULL, value BLOB NOT NULL);
                """
            );
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public static void Delete(string path) =>
        Array.ForEach([path, path + "-wal", path + "-shm"], File.Delete);

    public byte[]?[] Read(IReadOnlyList<string> keys)
    {
        var values = new byte[]?[keys.Count];
        using var command = Command(
            "SELECT wanted.key, checksum, "
                + "entries.value FROM json_each($1) AS wanted CROSS JOIN entries ON entries.key = wanted.value",
            JsonArrayOf(keys)
        );
        using var rows = command.ExecuteReader();
        while (rows.Read())
        {
            // SQLite notices damage to its own structure, but not to a value.
            var index = rows.GetInt32(0);
            values[index] =
                rows.GetValue(2) is byte[] value && rows.GetInt64(1) == Checksum(keys[index], value)
                    ? value
                    : null;
        }

        return values;
    }

    /// <param name="onlyIf">Asked once no other process can write or clear.</param>
    public void Write(IEnumerable<CacheEntry> entries, long now, Func<bool> onlyIf)
    {
        using var transaction = _connection.BeginTransaction(deferred: false);
        if (!onlyIf())
        {
            return;
        }

        using var command = Command(
            "INSERT OR REPLACE INTO entries VALUES ($1, $2, $3, $4)",
            "",
            now,
            0L,
            Array.Empty<byte>()
        );
        foreach (var (key, value) in entries)
        {
            command.Parameters[0].Value = key;
            command.Parameters[2].Value = Checksum(key, value);
            command.Parameters[3].Value = value;
            command.ExecuteNonQuery();
        }

        transaction.Commit();
    }

    /// <summary>Removes what was stored before a time, and then the oldest entries until the rest fit.</summary>
    public void Trim(long storedBefore, long capacityBytes)
    {
        Run(
            "DELETE FROM entries WHERE rowid < (SELECT rowid FROM entries WHERE stored >= $1 ORDER BY rowid LIMIT 1)",
            storedBefore
        );
        const string Used =
            "SELECT (page_count - freelist_count) * page_size FROM pragma_page_count, pragma_freelist_count, pragma_page_size";
        using var used = Command(Used);
        const string DeleteOldestEighth =
            "DELETE FROM entries WHERE rowid <= (7 * (SELECT min(rowid) FROM entries) + (SELECT max(rowid) FROM entries)) / 8";
        while ((long)used.ExecuteScalar()! > capacityBytes)
        {
            if (Run(DeleteOldestEighth) == 0)
            {
                return;
            }
        }
    }

    public void Clear() => Run("DELETE FROM entries");

    public void Dispose() => _connection.Dispose();

    private static void CreatePrivateFolder(string folder)
    {
        if (OperatingSystem.IsWindows())
        {
            Directory.CreateDirectory(folder);
            return;
        }

        Directory.CreateDirectory(
            folder,
            UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute
        );
    }

    private static long Checksum(string key, byte[] value)
    {
        var keyHash = XxHash3.HashToUInt64(MemoryMarshal.AsBytes(key.AsSpan()));
        return (long)XxHash3.HashToUInt64(value, seed: (long)keyHash);
    }

    private static string JsonArrayOf(IReadOnlyList<string> keys)
    {
        var bytes = new ArrayBufferWriter<byte>();
        using (
            var json = new Utf8JsonWriter(
                bytes,
                new JsonWriterOptions
                {
                    Encoder = System.Text.Encodings.Web.JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
                }
            )
        )
        {
            json.WriteStartArray();
            foreach (var key in keys)
            {
                json.WriteStringValue(key);
            }

            json.WriteEndArray();
        }

        return Encoding.UTF8.GetString(bytes.WrittenSpan);
    }

    private int Run(string sql, params object[] values)
    {
        using var command = Command(sql, values);
        return command.ExecuteNonQuery();
    }

    private SqliteCommand Command(string sql, params object[] values)
    {
        var command = _connection.CreateCommand();
        command.CommandText = sql;
        command.Parameters.AddRange(
            values.Select((value, index) => new SqliteParameter($"${index + 1}", value))
        );
        return command;
    }
}
