using System.IO.Compression;
using System.Text;
using System.Text.RegularExpressions;

namespace Portolan.Graphs;

/// <summary>The characters of a document, whatever its compression and encoding. It never guesses at a code page.</summary>
internal sealed partial class DocumentText : TextReader
{
    private const int Block = 16 * 1024;

    private readonly RdfDocument _document;
    private readonly long _maxBytes;
    private readonly Stream _content;
    private readonly Encoding _encoding;
    private readonly Decoder _decoder;
    private readonly byte[] _bytes = new byte[Block];
    private readonly char[] _chars = new char[Block + 4];
    private Memory<char> _unread;
    private long _byteCount;
    private int _line = 1;

    public DocumentText(Stream content, RdfDocument document, long maxBytes)
    {
        (_document, _maxBytes, _content) = (document, maxBytes, content);
        var opening = ReadBlock();
        if (opening is [0x1F, 0x8B, ..])
        {
            _content = new GZipStream(
                new ResumedStream(opening.ToArray(), content),
                CompressionMode.Decompress
            );
            _byteCount = 0;
            opening = ReadBlock();
        }

        _encoding = (Encoding)EncodingOf(opening).Clone();
        _encoding.DecoderFallback = DecoderFallback.ExceptionFallback;
        _decoder = _encoding.GetDecoder();
        Decode(opening);
    }

    /// <summary>Skips byte-order marks, and gives the first characters after any white space.</summary>
    public string Opening()
    {
        _unread = _unread.TrimStart('\uFEFF');
        return _unread.Span.TrimStart().ToString();
    }

    public override int Read(char[] buffer, int index, int count) => Read(buffer.AsSpan(index, count));

    public override int Read(Span<char> buffer)
    {
        var count = Peek() < 0 ? 0 : Math.Min(buffer.Length, _unread.Length);
        _unread.Span[..count].CopyTo(buffer);
        _unread = _unread[count..];
        return count;
    }

    public override int Read()
    {
        var next = Peek();
        _unread = next < 0 ? _unread : _unread[1..];
        return next;
    }

    public override int Peek()
    {
        if (_unread.IsEmpty)
        {
            Decode(ReadBlock());
        }

        return _unread.IsEmpty ? -1 : _unread.Span[0];
    }

    protected override void Dispose(bool disposing)
    {
        (_content as GZipStream)?.Dispose();
        base.Dispose(disposing);
    }

    private Span<byte> ReadBlock()
    {
        try
        {
            var count = _content.ReadAtLeast(_bytes, Block, throwOnEndOfStream: false);
            return (_byteCount += count) <= _maxBytes
                ? _bytes.AsSpan(0, count)
                : throw _document.Fault($"The document holds more than {_maxBytes} bytes.");
        }
        catch (InvalidDataException)
        {
            throw _document.Fault("The gzip data is damaged or cut short.");
        }
    }

    private void Decode(ReadOnlySpan<byte> bytes)
    {
        try
        {
            _unread = _chars.AsMemory(0, _decoder.GetChars(bytes, _chars, flush: bytes.Length < Block));
            _line += _unread.Span.Count('\n');
        }
        catch (DecoderFallbackException failure)
        {
            throw _document.Fault(
                $"The bytes {Convert.ToHexString(failure.BytesUnknown ?? [])} are not {_encoding.WebName}. "
                    + "Save the file as UTF-8.",
                _line + bytes[..Math.Clamp(failure.Index, 0, bytes.Length)].Count((byte)'\n')
            );
        }
    }

    // Every syntax opens with an ASCII character, so its zero bytes give a wide encoding away even without a mark.
    private Encoding EncodingOf(ReadOnlySpan<byte> opening) =>
        opening switch
        {
            [0xFF, 0xFE, 0, 0, ..] or [not 0, 0, 0, 0, ..] => Encoding.UTF32,
            [0, 0, 0xFE, 0xFF, ..] or [0, 0, 0, not 0, ..] => new UTF32Encoding(
                bigEndian: true,
                byteOrderMark: false
            ),
            [0xFF, 0xFE, ..] or [not 0, 0, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] or [0, not 0, ..] => Encoding.BigEndianUnicode,
            [0x50, 0x4B, 3, 4, ..]
            or [0x42, 0x5A, 0x68, _, 0x31, 0x41, ..]
            or [0xFD, 0x37, 0x7A, ..]
            or [0x28, 0xB5, 0x2F, 0xFD, ..] => throw _document.Fault(
                "This is a zip, bzip2, xz or zstd archive. Unpack it, or compress it with gzip."
            ),
            _ => Declared(
                XmlDeclaration()
                    .Match(Encoding.Latin1.GetString(opening[..Math.Min(200, opening.Length)]))
                    .Groups[1]
                    .Value
            ),
        };

    private Encoding Declared(string name)
    {
        try
        {
            return name is "" || name.StartsWith("utf", StringComparison.OrdinalIgnoreCase)
                ? Encoding.UTF8
                : CodePagesEncodingProvider.Instance.GetEncoding(name) ?? Encoding.GetEncoding(name);
        }
        catch (ArgumentException)
        {
            throw _document.Fault($"The encoding {name} is unknown. Save the file as UTF-8.", line: 1);
        }
    }

    [GeneratedRegex("""\A\s*<\?xml[^>]*\sencoding\s*=\s*["']([\w.-]+)""")]
    private static partial Regex XmlDeclaration();
}
