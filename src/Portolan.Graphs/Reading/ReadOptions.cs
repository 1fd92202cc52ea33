namespace Portolan.Graphs;

/// <summary>How documents are read, and who hears of what they hold besides statements.</summary>
internal sealed record ReadOptions
{
    /// <summary>The most bytes in one document, packed or not.</summary>
    public long MaxDocumentBytes { get; init; } = long.MaxValue;

    /// <summary>The most bytes that an archive or compressed file may unpack to.</summary>
    public long MaxUnpackedBytes { get; init; } = long.MaxValue;

    /// <summary>What an error calls <see cref="MaxUnpackedBytes"/>, if a setting gives it.</summary>
    public string? UnpackLimitName { get; init; }

    /// <summary>Whether a statement of the Turtle family that cannot be read is skipped.</summary>
    public bool SkipsBadLines { get; init; }

    /// <summary>For the URL of a JSON-LD context, the path of the file that holds it.</summary>
    public IReadOnlyDictionary<string, string> ContextFiles { get; init; } = new Dictionary<string, string>();

    public IReadListener? Listener { get; init; }
}
