namespace Portolan.Sources.Catalog.Reading;

/// <summary>A range of the first six hexadecimal digits of MD5. It splits rows evenly on any engine, with no OFFSET.</summary>
internal sealed record HashRange(int Start, int End)
{
    private const int Count = 1 << 24;

    public static HashRange All { get; } = new(0, Count);

    public bool CanSplit => End - Start > 1;

    public IEnumerable<HashRange> Split(int parts)
    {
        var size = Math.Max(1, (End - Start + parts - 1) / parts);
        for (var start = Start; start < End; start += size)
        {
            yield return new HashRange(start, Math.Min(start + size, End));
        }
    }

    /// <summary>A FILTER that keeps the solutions in which the hash of a string expression is in the range.</summary>
    public string Filter(string text)
    {
        // Any text that starts with a letter after f is past the last hash.
        var end = End == Count ? "g" : $"{End:x6}";
        return $"FILTER(MD5({text}) >= \"{Start:x6}\" && MD5({text}) < \"{end}\")";
    }
}
