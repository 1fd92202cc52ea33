using System.IO.Compression;
using System.Text.Json;

namespace Portolan.Sources.Catalog.Keeping;

/// <summary>JSON files that are written whole or not at all. They are gzipped, which gives them a checksum.</summary>
internal static class CheckedFile
{
    /// <returns>Null if the file is missing or damaged.</returns>
    public static T? Read<T>(string path)
        where T : class
    {
        try
        {
            using var json = new GZipStream(File.OpenRead(path), CompressionMode.Decompress);
            return JsonSerializer.Deserialize<T>(json);
        }
        catch (Exception failure)
            when (failure is JsonException or InvalidDataException || CatalogFolder.IsDiskFailure(failure))
        {
            return null;
        }
    }

    public static void Write<T>(string path, T content)
    {
        var unfinished = path + ".tmp";
        using (var json = new GZipStream(File.Create(unfinished), CompressionLevel.Fastest))
        {
            JsonSerializer.Serialize(json, content);
        }

        File.Move(unfinished, path, overwrite: true);
    }
}
