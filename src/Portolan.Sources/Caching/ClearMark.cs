namespace Portolan.Sources.Caching;

/// <summary>
/// A small file whose text changes whenever any process clears the disk cache beside it. It can be read without waiting for
/// the database.
/// </summary>
internal sealed class ClearMark
{
    private readonly Lock _gate = new();
    private readonly string _path;
    private string _text;
    private long _generation;

    public ClearMark(string path)
    {
        _path = path;
        _text = ReadText() ?? "";
    }

    /// <summary>A number that grows each time that the mark is found changed.</summary>
    public long ReadGeneration()
    {
        lock (_gate)
        {
            if (ReadText() is { } text && text != _text)
            {
                _text = text;
                _generation++;
            }

            return _generation;
        }
    }

    public void Change()
    {
        lock (_gate)
        {
            _generation++;
            var text = Guid.NewGuid().ToString("N");
            var draft = $"{_path}.{text}";
            try
            {
                // A rename lets no reader see half of the text.
                File.WriteAllText(draft, text);
                File.Move(draft, _path, overwrite: true);
                _text = text;
            }
            catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
            {
                // The database in the same folder fails too, and that is logged.
            }
        }
    }

    private string? ReadText()
    {
        try
        {
            return File.Exists(_path) ? File.ReadAllText(_path) : "";
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }
}
